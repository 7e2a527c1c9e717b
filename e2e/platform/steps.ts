// Steps that the specs in this folder share.

import { readdirSync } from "node:fs";
import type { Page } from "@playwright/test";
import { DIST, expect, tapAt } from "../support";

export const TAP_LINK = "?age_months=6&method=tap";
export const LANGUAGES = readdirSync("locales").flatMap((file) => file.match(/^(.+)\.toml$/)?.[1] ?? []);
/** The pages besides the counter, as far as they have been built. */
export const OTHER_PAGES = readdirSync("pages").filter((name) => readdirSync(DIST).includes(name));
/** Those that are not fetched until they are opened. */
export const LATER_PAGES = OTHER_PAGES.filter((name) => name !== "supervisor");

/** A first visit, past the picture guide to the choice of age. */
export async function openHome(page: Page, url = "./"): Promise<void> {
  await page.goto(url);
  await page.getByRole("button", { name: "Skip" }).click();
  await expect(page.locator(".home")).toBeVisible();
}

export async function expectRunning(page: Page): Promise<void> {
  await expect(page.locator("html")).toHaveAttribute("data-state", "running");
  await expect(page.getByRole("heading").first()).toBeAttached();
}

export async function expectCached(page: Page): Promise<void> {
  await expect(page.getByTestId("offline-ready")).toBeVisible({ timeout: 60_000 });
}

export async function expectPicturesLoaded(page: Page): Promise<void> {
  const broken = () => Array.from(document.images).flatMap((image) => (image.naturalWidth ? [] : image.src));
  await expect.poll(() => page.evaluate(broken)).toEqual([]);
  await expect(page.locator(".picture:empty, .icon:empty")).toHaveCount(0);
}

/** From the tap method's start screen for a child of 6 months, to a result. */
export async function countByTaps(page: Page): Promise<void> {
  await page.getByTestId("start").click();
  await tapAt(page, 80);
  await expect(page.getByTestId("verdict")).toHaveAttribute("data-verdict", "fast");
}

export function versionOf(page: Page): Promise<string | null> {
  return page.locator("html").getAttribute("data-version");
}

export function cacheNames(page: Page): Promise<string[]> {
  return page.evaluate(() => caches.keys());
}
