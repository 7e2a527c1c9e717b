// What a reviewer does, step by step.

import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { button } from "../records/steps";
import { expect } from "../support";

export const LAPTOP = { viewport: { width: 1280, height: 720 }, hasTouch: false, isMobile: false };

export async function sayName(page: Page, name: string): Promise<void> {
  await page.getByLabel("Your name").fill(name);
  await page.keyboard.press("Enter");
}

export async function pressAt(page: Page, key: string, ...times: number[]): Promise<void> {
  for (const time of times) {
    await page.getByRole("slider").fill(String(time));
    await page.keyboard.press(key);
  }
}

/** Presses a key once the screen has a button for it. */
export async function press(page: Page, key: string): Promise<void> {
  await expect(page.locator(`[data-key="${key}"]`)).toBeVisible();
  await page.keyboard.press(key.length === 1 ? key.toLowerCase() : key);
}

/** The text of the file that a button saves under this name. */
export async function saved(page: Page, label: string, name = label): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  expect(file.suggestedFilename()).toBe(name);
  return readFile(await file.path(), "utf8");
}
