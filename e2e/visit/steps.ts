// The parts of a visit that these specs share. Those that count need the clock held.

import type { Locator, Page } from "@playwright/test";
import { press, steady, tapAfter } from "../count/steps";
import { expect } from "../support";

export const DAY_MS = 86_400_000;

/** From any method's start screen, to the result of five taps. */
export async function countTaps(page: Page, rate: number): Promise<void> {
  await press(page, "Tap", "Start");
  await tapAfter(page, steady(rate));
  await expect(page.getByTestId("rate")).toHaveText(String(rate));
}

/** The same for a minute counted in her head. */
export async function countMinute(page: Page, breaths: number): Promise<void> {
  await press(page, "Timer", "Start");
  await page.getByTestId("tap-pad").waitFor();
  await page.clock.fastForward(60_100);
  await press(page, ...String(breaths), "Done");
}

/** Closes the app and opens it again, with nothing but what the phone has stored. */
export async function restart(page: Page): Promise<Page> {
  const again = await page.context().newPage();
  await page.close();
  await again.goto("");
  return again;
}

/** The children on the first screen, or in her history. */
export function children(page: Page): Locator {
  return page.getByTestId("child");
}

/** The open visit's short code, such as "#123". */
export async function shortCode(page: Page): Promise<string> {
  const name = page.getByTestId("whose").locator("bdi");
  await expect(name).toHaveText(/^#\d{3}/);
  return (await name.innerText()).slice(0, 4);
}
