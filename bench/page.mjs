// The counter's budgets in Chromium: download, start, longest task, the drawn baby and memory. Needs the release build in dist/.

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { countMany, FAKE_CAMERA, measureHeld, trackResources } from "../e2e/platform/endurance.mjs";
import { launch, PHONE } from "../e2e/support/browser.mjs";
import { detectorOf } from "../e2e/support/detector.mjs";
import { breathing, emulateMotion } from "../e2e/support/motion.mjs";
import { serve } from "../e2e/support/server.mjs";
import { tapAt } from "../e2e/support/touch.mjs";
import { report } from "./support/report.mjs";
import { openSlowPhone, traceCount } from "./support/slow-phone.mjs";

/** 1.6 Mbit/s, with the round trip that Lighthouse gives such a link. */
const SLOW_LINK = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 93_750 };
const STARTS = 5;
const BABY_S = 10;

const site = mkdtempSync(join(tmpdir(), "pumzi-bench-"));
const sizes = compress(process.env.PUMZI_DIST ?? "dist", site);
const server = await serve(site, { gzip: true });
const browser = await launch(FAKE_CAMERA);
try {
  await reportDownload();
  await reportStart();
  await reportLongestTask();
  await reportBaby();
  await reportMemory();
} finally {
  await browser.close();
  await server.stop();
  rmSync(site, { recursive: true });
}

/** Sums what a browser asks the host for, in the language that weighs most. */
async function reportDownload() {
  const words = [...sizes.keys()].filter((path) => path.startsWith("words/counter-"));
  const locale = words.toSorted((a, b) => kilobytes([b]) - kilobytes([a]))[0].split("-")[1];
  const needed = [...(await requestsOfVisit(locale, "block")), "service-worker.js", "manifest.webmanifest"];
  /** @param {RegExp} kind */
  const share = (kind) => kilobytes(needed.filter((path) => kind.test(path)));
  report(`download needed to count, all methods, in "${locale}"`, kilobytes(needed), "KB gzip", 320);
  report("  of which the page's program", share(/^counter.*\.wasm/), "KB gzip");
  report("  of which the detector", share(/^detector/), "KB gzip");
  report("  of which pictures", share(/^pictures-/), "KB gzip");
  report("  of which the language", share(/^words\//), "KB gzip");
  report("whole first visit", kilobytes(await requestsOfVisit(locale, "allow")), "KB gzip", 750);
}

/**
 * @param {string} locale
 * @param {"allow" | "block"} serviceWorkers
 */
async function requestsOfVisit(locale, serviceWorkers) {
  const page = await browser.newPage({ ...PHONE, locale, serviceWorkers });
  const before = server.requests.length;
  await page.goto(server.url, { waitUntil: "networkidle" });
  await page.locator("[data-state=running] button").first().waitFor();
  await detectorOf(page);
  if (serviceWorkers === "allow") await page.getByTestId("offline-ready").waitFor({ state: "attached" });
  await page.context().close();
  return server.requests.slice(before);
}

/** @param {string[]} paths One that is asked for twice counts twice. */
function kilobytes(paths) {
  return paths.reduce((sum, path) => sum + (sizes.get(path || "index.html") ?? 0), 0) / 1000;
}

async function reportStart() {
  const [first, cached] = /** @type {[number[], number[]]} */ ([[], []]);
  for (let start = 0; start < STARTS; start++) {
    const { page, session } = await openSlowPhone(browser);
    await page.addInitScript(sayWhenUsable);
    await session.send("Network.enable");
    await session.send("Network.emulateNetworkConditions", SLOW_LINK);
    for (const times of [first, cached]) {
      // Waiting by a selector would load Playwright's own script into the page, in the midst of its start.
      const said = page.waitForEvent("console", (message) => message.text().startsWith("usable "));
      await page.goto(server.url);
      times.push(Number((await said).text().split(" ")[1]) / 1000);
      await page.getByTestId("offline-ready").waitFor({ timeout: 120_000 });
      await page.goto("about:blank");
    }
    await page.context().close();
  }
  report(`first screen at 1.6 Mbit/s, CPU slowed 4x, median of ${STARTS}`, median(first), "s", 1.5);
  report(`first screen from cache, CPU slowed 4x, median of ${STARTS}`, median(cached), "s", 0.35);
}

/** Runs in the page. The first screen is usable once the program has drawn a button. */
function sayWhenUsable() {
  if (document.querySelector("[data-state=running] button")) {
    requestAnimationFrame(() => setTimeout(() => console.log(`usable ${performance.now()}`)));
  } else {
    requestAnimationFrame(sayWhenUsable);
  }
}

/** A rate on the cut-off keeps the count going for the whole minute, and its last reviews are the heaviest. */
async function reportLongestTask() {
  const { page } = await openSlowPhone(browser);
  const sensors = await emulateMotion(page, breathing(50));
  await page.goto(`${server.url}?age_months=6&method=motion`);
  await page.getByTestId("offline-ready").waitFor({ timeout: 120_000 });
  const { longestAtStart, longestCounting, longestAfter } = await traceCount(browser, page);
  await sensors.stop();
  report("longest task while counting by motion, CPU slowed 4x", longestCounting, "ms", 50);
  report("  before that, to start it and draw its screen", longestAtStart, "ms", 50);
  report("  and once the count is over, to draw and save its result", longestAfter, "ms", 50);
  await page.context().close();
}

/** All of the browser's processes, which here draw with no graphics chip. */
async function reportBaby() {
  const page = await browser.newPage(PHONE);
  await page.goto(`${server.url}?age_months=6&method=tap`);
  await page.getByTestId("offline-ready").waitFor();
  await page.getByTestId("start").click();
  await tapAt(page, 80);
  await page.locator(".baby").waitFor();
  const session = await browser.newBrowserCDPSession();
  const usedS = async () =>
    (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce(
      (sum, { cpuTime }) => sum + cpuTime,
      0,
    );
  // The chime and the saving are over by then.
  await page.waitForTimeout(2000);
  const before = await usedS();
  await page.waitForTimeout(1000 * BABY_S);
  report("the drawn baby on a result", (100 * ((await usedS()) - before)) / BABY_S, "% of a core", 15);
  await page.context().close();
}

async function reportMemory() {
  const page = await browser.newPage(PHONE);
  await trackResources(page);
  await page.goto(server.url);
  await page.getByRole("button", { name: "Skip" }).click();
  await countMany(page, 10);
  const early = (await measureHeld(page)).wasmBytes;
  await countMany(page, 40);
  const late = (await measureHeld(page)).wasmBytes;
  report("wasm heaps of the page and the detector after 50 counts", late / 1e6, "MB", 16);
  report("  growth from the 10th count to the 50th", (late - early) / 1e6, "MB", 0.5);
}

/**
 * Copies a site with `FILE.gz` beside each file, as a host would send it.
 * @param {string} from
 * @param {string} to
 * @returns {Map<string, number>} The compressed sizes by path.
 */
function compress(from, to) {
  cpSync(from, to, { recursive: true });
  const paths = readdirSync(to, { recursive: true, encoding: "utf8" }).filter((path) =>
    statSync(join(to, path)).isFile(),
  );
  return new Map(
    paths.map((path) => {
      const compressed = gzipSync(readFileSync(join(to, path)), { level: 9 });
      writeFileSync(join(to, `${path}.gz`), compressed);
      return [path, compressed.length];
    }),
  );
}

/** @param {number[]} values An odd number of them. */
function median(values) {
  return values.toSorted((a, b) => a - b)[(values.length - 1) / 2];
}
