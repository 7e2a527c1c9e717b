// A page whose processor is a cheap phone's, and what its threads do during a count.

import { PHONE } from "../../e2e/support/browser.mjs";
import { middleOf } from "../../e2e/support/touch.mjs";

/** A cheap phone's processor against this computer's. Chromium slows the page's own thread, and no worker's. */
const SLOWDOWN = 4;
/** The trace's events that run the page's own code. They may nest. */
const SCRIPTS = ["FunctionCall", "RunMicrotasks"];
const CATEGORIES = [
  "devtools.timeline",
  "disabled-by-default-devtools.timeline",
  "v8.execute",
  "blink.user_timing",
];
/** A start is over by then, and so are a result's drawing and saving. */
const MOMENT_MS = 1000;

/** @typedef {{ name: string, pid: number, tid: number, ts: number, dur?: number }} TraceEvent */

/** @param {import("@playwright/test").Browser} browser */
export async function openSlowPhone(browser) {
  const page = await (await browser.newContext(PHONE)).newPage();
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });
  return { page, session };
}

/**
 * Touches Start, and traces the count until its result is saved. The browser's own long-task entries begin at 50 ms, so
 * they cannot show how much room is left. Times are in milliseconds.
 * @param {import("@playwright/test").Browser} browser
 * @param {import("@playwright/test").Page} page
 */
export async function traceCount(browser, page) {
  // She looks at the pictures first.
  await page.waitForTimeout(MOMENT_MS);
  const { x, y } = await middleOf(page.getByTestId("start"));
  await browser.startTracing(page, { categories: CATEGORIES });
  await page.evaluate(markStartAndEnd, MOMENT_MS);
  const saved = page.waitForEvent("console", {
    predicate: (said) => said.text() === "saved",
    timeout: 150_000,
  });
  await page.touchscreen.tap(x, y);
  await saved;
  /** @type {TraceEvent[]} */
  const events = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const [start, end] = ["touched", "ended"].map((mark) => events.find(({ name }) => name === mark));
  if (!start || !end || !(await page.getByTestId("rate").count()))
    throw new Error("The count gave no rate, so it may have been cut short.");

  const own = events.filter(({ pid, tid }) => pid === end.pid && tid === end.tid).sort((a, b) => a.ts - b.ts);
  /** @type {(from: number, to: number, names?: string[]) => TraceEvent[]} */
  const ending = (from, to, names = ["RunTask"]) =>
    own.filter(({ name, ts, dur = 0 }) => names.includes(name) && ts + dur >= from && ts + dur < to);
  const started = start.ts + 1000 * MOMENT_MS;
  return {
    longestAtStart: longest(ending(start.ts, started)),
    longestCounting: longest(ending(started, end.ts)),
    longestAfter: longest(ending(end.ts, Infinity)),
    seconds: (end.ts - started) / 1e6,
    busy: covered(ending(started, end.ts)),
    script: covered(ending(started, end.ts, SCRIPTS)),
  };
}

/**
 * Runs in the page. Waiting by a selector would poll on the page's own thread.
 * @param {number} savingMs
 */
function markStartAndEnd(savingMs) {
  addEventListener("pointerdown", () => performance.mark("touched"), { once: true, capture: true });
  const watch = new MutationObserver(() => {
    if (!document.querySelector("[data-testid=rate], [data-testid=refusal]")) return;
    watch.disconnect();
    performance.mark("ended");
    setTimeout(() => console.log("saved"), savingMs);
  });
  watch.observe(document.body, { childList: true, subtree: true });
}

/** @param {TraceEvent[]} events */
function longest(events) {
  return events.reduce((most, { dur = 0 }) => Math.max(most, dur), 0) / 1000;
}

/** @param {TraceEvent[]} events In order of their starts. */
function covered(events) {
  let [sum, reached] = [0, 0];
  for (const { ts, dur = 0 } of events) {
    sum += Math.max(0, ts + dur - Math.max(ts, reached));
    reached = Math.max(reached, ts + dur);
  }
  return sum / 1000;
}
