// Real touches at exact times.

import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 30_000;

/**
 * The middle of an element, once it is in view and no shield covers it. Nothing is touched to find that out.
 * @param {import("@playwright/test").Locator} target
 * @returns {Promise<{ x: number, y: number }>}
 */
export async function middleOf(target) {
  for (const giveUp = Date.now() + PATIENCE_MS; Date.now() < giveUp; await sleep(50)) {
    const middle = await target.evaluate((element) => {
      const free = () => {
        const { left, top, width, height } = element.getBoundingClientRect();
        const [x, y] = [left + width / 2, top + height / 2];
        return element.contains(document.elementFromPoint(x, y)) ? { x, y } : undefined;
      };
      if (!free()) element.scrollIntoView({ block: "center" });
      return free();
    });
    if (middle) return middle;
  }
  throw new Error(`Something covers ${target}.`);
}

/**
 * Touches the tap pad `count` times at `rate` a minute. Each touch carries its own timestamp, so the page sees
 * exact intervals however late a busy machine delivers it.
 * @param {import("@playwright/test").Page} page
 * @param {number} rate
 * @param {number} [count]
 * @returns {Promise<void>}
 */
export async function tapAt(page, rate, count = 5) {
  const middle = await middleOf(page.getByTestId("tap-pad"));
  await touchAt(
    page,
    Array.from({ length: count }, (_, tap) => ({ ...middle, ms: (tap * 60_000) / rate })),
  );
}

/**
 * Touches these places at these times from now, whatever is there. A locator would wait for a shield to go.
 * @param {import("@playwright/test").Page} page
 * @param {{ x: number, y: number, ms: number }[]} touches
 * @returns {Promise<void>}
 */
export async function touchAt(page, touches) {
  const session = await page.context().newCDPSession(page);
  const first = Date.now();
  for (const { x, y, ms } of touches) {
    await sleep(Math.max(0, first + ms - Date.now()));
    const timestamp = (first + ms) / 1000;
    await session.send("Input.dispatchTouchEvent", {
      type: "touchStart",
      touchPoints: [{ x, y }],
      timestamp,
    });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [], timestamp });
  }
  await session.detach();
}
