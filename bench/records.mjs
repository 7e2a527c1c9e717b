// How the supervisor's screens and files grow with the visits of 400 workers, and how long the history takes while format 1
// migrates.

import { launch, PHONE } from "../e2e/support/browser.mjs";
import { serve } from "../e2e/support/server.mjs";
import { report } from "./support/report.mjs";
import { format1Count, madeUpVisit, store } from "../e2e/records/made-up.mjs";

const [FEW, MANY] = [1_000, 20_000];
const WORKERS = 400;
const FORMAT_1_COUNTS = 10_000;
/** The best of a few runs leaves out what else the computer was doing. */
const RUNS = 3;

/** Each job's screen, the button that starts it, and what appears when it is done. */
const JOBS = {
  "history, first screen": ["history", "", '[data-testid="record"]'],
  "history, summary": ["history", "", '[data-testid="summary"][aria-busy="false"]'],
  "team table": ["team", "", '[data-testid="worker"]'],
  "monthly report": ["month", "", '[data-testid="report"]'],
  "CSV export": ["export", "Make CSV", ".ready"],
  "FHIR export": ["export", "Make FHIR file", ".ready"],
  backup: ["backup", "Make backup", ".ready"],
};

/**
 * Milliseconds by the page's own clock: from the touch, or with no button from the start of loading the page.
 * @param {import("@playwright/test").BrowserContext} context
 * @param {string} url
 * @param {string[]} job
 * @returns {Promise<number>}
 */
async function time(context, url, [screen, button, done]) {
  const page = await context.newPage();
  await page.addInitScript((done) => {
    let start = 0;
    addEventListener("click", (event) => (start = event.timeStamp), true);
    new MutationObserver((_, observer) => {
      if (!document.querySelector(done)) return;
      observer.disconnect();
      requestAnimationFrame(
        () => (document.documentElement.dataset.took = String(performance.now() - start)),
      );
    }).observe(document, { subtree: true, childList: true, attributes: true });
  }, done);
  await page.goto(`${url}supervisor/#${screen}`);
  if (button) await page.getByRole("button", { name: button }).click();
  const took = await page.locator("html[data-took]").getAttribute("data-took", { timeout: 120_000 });
  await page.close();
  return Number(took);
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {string} url
 * @param {[id: string, text: string][]} records
 */
async function phoneWith(browser, url, records) {
  const context = await browser.newContext({ ...PHONE, serviceWorkers: "block" });
  const page = await context.newPage();
  await page.goto(`${url}supervisor/`);
  await store(page, records);
  return context;
}

/**
 * A store migrates when it is first read, behind the history.
 * @param {import("@playwright/test").Browser} browser
 * @param {string} url
 * @returns {Promise<number>}
 */
async function timeMigration(browser, url) {
  const counts = Array.from({ length: FORMAT_1_COUNTS }, (_, index) => format1Count(index));
  const context = await phoneWith(browser, url, counts);
  const took = await time(context, url, JOBS["history, first screen"]);
  await context.close();
  return took;
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {string} url
 * @param {number} visits
 * @returns {Promise<Record<string, number>>}
 */
async function timeAll(browser, url, visits) {
  const context = await phoneWith(
    browser,
    url,
    Array.from({ length: visits }, (_, index) => madeUpVisit(index, {}, { worker: `W${index % WORKERS}` })),
  );
  /** @type {Record<string, number>} */
  const best = {};
  for (const [name, job] of Object.entries(JOBS)) {
    for (let run = 0; run < RUNS; run++)
      best[name] = Math.min(best[name] ?? Infinity, await time(context, url, job));
  }
  await context.close();
  return best;
}

const [server, browser] = await Promise.all([serve(process.env.PUMZI_DIST), launch()]);
try {
  const [few, many] = [await timeAll(browser, server.url, FEW), await timeAll(browser, server.url, MANY)];
  for (const name of Object.keys(JOBS)) {
    const budget = JOBS[/** @type {keyof JOBS} */ (name)][1] ? undefined : 1000;
    report(`${name}, ${FEW} visits`, Math.round(few[name]), "ms", budget);
    report(`${name}, ${MANY} visits`, Math.round(many[name]), "ms", budget);
    const growth = Number((many[name] / few[name]).toFixed(1));
    report(`${name}, growth`, growth, "times", MANY / FEW);
  }
  const migration = Math.round(await timeMigration(browser, server.url));
  report(`history, first screen, once: migrating ${FORMAT_1_COUNTS} format 1 counts`, migration, "ms");
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
