// What a worker does, and what she sees.

import type { Locator, Page } from "@playwright/test";
import { expect, middleOf } from "../support";

export function button(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

/** Touches something on purpose. The time for which a stray touch would be kept out is skipped, and not waited for. */
export async function tapMeant(target: Locator): Promise<void> {
  await target.evaluate(() => {
    for (const shield of document.querySelectorAll(".shield"))
      for (const wait of shield.getAnimations()) wait.finish();
  });
  await target.tap();
}

/** Touches these buttons, one after another. */
export async function press(page: Page, ...names: string[]): Promise<void> {
  for (const name of names) await tapMeant(button(page, name));
}

export async function expectTitle(page: Page, title: string): Promise<void> {
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
}

/** Follows a link to a method, and starts its count. */
export async function start(page: Page, ageMonths: number, method: string): Promise<void> {
  await page.goto(`?age_months=${ageMonths}&method=${method}`);
  await page.getByTestId("start").tap();
}

export async function expectResult(page: Page, rate: number, verdict: string): Promise<void> {
  await expect(page.getByTestId("rate")).toHaveText(String(rate));
  await expect(page.getByTestId("verdict")).toHaveAttribute("data-verdict", verdict);
}

/** Waits for a sensor's count, which may take its full minute, and expects it within 2 a minute. */
export async function expectResultNear(page: Page, rate: number, verdict: string): Promise<void> {
  await page.getByTestId("rate").or(page.getByTestId("refusal")).waitFor({ timeout: 90_000 });
  expect(await page.getByTestId("refusal").allTextContents()).toEqual([]);
  expect(Math.abs(Number(await page.getByTestId("rate").textContent()) - rate)).toBeLessThanOrEqual(2);
  await expect(page.getByTestId("verdict")).toHaveAttribute("data-verdict", verdict);
}

export async function expectRefusal(page: Page, reason: string | RegExp, timeout?: number): Promise<void> {
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", reason, { timeout });
  await expect(page.getByTestId("rate")).toHaveCount(0);
}

/** Puts the page's clock in the test's hands, so that a minute need not take one. Call it before `goto`. */
export async function holdClock(page: Page): Promise<void> {
  const now = Date.now();
  await page.clock.install({ time: now });
  // The clock runs until it is paused, and cannot be paused in its past: leave a slow machine an hour.
  await page.clock.pauseAt(now + 3_600_000);
}

/** With the clock held: axe-core needs timeouts that run, and a count needs intervals that do not. */
export async function useRealTimeouts(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const { setTimeout, clearTimeout } = (Reflect.get(window, "__pwClock") as { builtins: Window }).builtins;
    Object.assign(window, { setTimeout, clearTimeout });
  });
}

/** With the clock held: taps the pad, then again after each of these intervals, in seconds. */
export async function tapAfter(page: Page, intervals: number[]): Promise<void> {
  const { x, y } = await middleOf(page.getByTestId("tap-pad"));
  for (const seconds of [0, ...intervals]) {
    await page.clock.fastForward(Math.round(seconds * 1000));
    await page.touchscreen.tap(x, y);
  }
}

/** The intervals between so many taps at this rate. */
export function steady(rate: number, taps = 5): number[] {
  return Array.from({ length: taps - 1 }, () => 60 / rate);
}
