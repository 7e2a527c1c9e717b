// The paths that must work on any phone, in the two other browser engines.

import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import { serve } from "../support/server.mjs";
import { DIST } from "../support";
import { ENGINES, type Tab } from "./engines";
import { TAP_LINK } from "./steps";

/** Taps this slow stay even when a busy machine delays one. */
const TAP_INTERVAL_MS = 3000;
const PATIENT = { timeout: 90_000 };

for (const engine of ENGINES) {
  test(`${engine.name} counts by taps, by the timer and with the detector, with the server stopped`, async () => {
    test.skip(!engine.isInstalled, `${engine.name} is not installed.`);
    test.slow();
    const server = await serve(DIST);
    const tab = await engine.open();
    try {
      console.log(`${engine.name}: ${tab.version}`);
      await tab.goto(server.url);
      await expect.poll(() => tab.evaluate(`${hook("offline-ready")} !== null`), PATIENT).toBe(true);
      const ofThePage = server.requests.slice(0, server.requests.indexOf("service-worker.js"));
      expect(ofThePage.filter((path) => path.includes(".wasm"))).toHaveLength(2);
      await server.stop();

      await tab.goto(server.url + TAP_LINK);
      await countByTaps(tab);
      await tab.goto(`${server.url}?age_months=6&method=timer`);
      await countByTimer(tab);
      for (const method of ["motion", "camera"]) {
        await tab.goto(`${server.url}?age_months=6&method=${method}`);
        await countExample(tab);
      }
    } finally {
      await tab.close();
      await server.stop();
    }
  });
}

async function countByTaps(tab: Tab): Promise<void> {
  await press(tab, hook("start"));
  await tab.evaluate(
    `void (window.taps = [], addEventListener("pointerdown", (e) => taps.push(e.timeStamp), true))`,
  );
  const pad = await middleOf(tab, hook("tap-pad"));
  for (let due = Date.now(); await tab.evaluate(`${hook("tap-pad")} !== null`);) {
    await tab.press(...pad);
    due += TAP_INTERVAL_MS;
    await sleep(Math.max(0, due - Date.now()));
  }

  // RRate's rule, on the taps as this browser timed them.
  const taps = (await tab.evaluate<number[]>("taps")).slice(-5);
  const intervals = taps.slice(1).map((time, index) => time - taps[index]);
  const [, lower, upper] = intervals.sort((a, b) => a - b);
  await expectResult(tab, Math.round(120_000 / (lower + upper)), "not-fast");
}

async function countByTimer(tab: Tab): Promise<void> {
  const started = Date.now();
  await press(tab, hook("start"));
  await press(tab, button("5"));
  expect(Date.now() - started).toBeGreaterThanOrEqual(60_000);
  await press(tab, button("0"));
  await press(tab, button("Done"));
  await expectResult(tab, 50, "fast");
}

async function countExample(tab: Tab): Promise<void> {
  await press(tab, button("Try an example"));
  await expect.poll(() => tab.evaluate(`${hook("verdict")}?.dataset.verdict ?? ""`), PATIENT).toBe("fast");
}

async function expectResult(tab: Tab, rate: number, verdict: string): Promise<void> {
  const shown = `[${hook("rate")}?.textContent, ${hook("verdict")}?.dataset.verdict]`;
  await expect.poll(() => tab.evaluate(shown)).toEqual([String(rate), verdict]);
}

function button(name: string): string {
  return `[...document.querySelectorAll("button")].find((b) => b.innerText.trim() === "${name}")`;
}

function hook(name: string): string {
  return `document.querySelector("[data-testid=${name}]")`;
}

async function press(tab: Tab, element: string): Promise<void> {
  await tab.press(...(await middleOf(tab, element)));
}

/** Waits until an element, given as an expression, is there and can be touched. */
async function middleOf(tab: Tab, element: string): Promise<[number, number]> {
  const find = `((element) => {
    if (!element) return [];
    element.scrollIntoView({ block: "center" });
    const { x, y, width, height } = element.getBoundingClientRect();
    const middle = [Math.round(x + width / 2), Math.round(y + height / 2)];
    return element.contains(document.elementFromPoint(...middle)) ? middle : [];
  })(${element})`;
  let middle: number[] = [];
  await expect.poll(async () => (middle = await tab.evaluate(find)), PATIENT).toHaveLength(2);
  return [middle[0], middle[1]];
}
