import { checkScreen, expect, test } from "../support";
import { plugIn } from "./board";
import { lines, temperature } from "./signals";
import { choose, expectRate } from "./steps";

/** A pulse of 96 and breathing at 30, under these names. */
const both = (pulse: string, breath: string, toS: number): string =>
  lines(
    25,
    0,
    toS,
    (t) => `ms=${Math.round(1000 * t)} ${pulse}=${temperature(96, t)} ${breath}=${temperature(30, t)}`,
  );

test("the channel that is named as breathing is counted, and the screen says which", async ({ page }) => {
  const board = await plugIn(page);
  await choose(page, "mask");
  await page.getByTestId("connect-serial").click();
  await board.play(both("pulse", "thorax", 1));
  await expect(page.getByTestId("channel")).toHaveText("Breathing signal: thorax");
  await checkScreen(page, "sensors-channel");
  await page.getByTestId("start").click();
  await expect(page.locator(".live-count")).toBeVisible();
  await board.play(both("pulse", "thorax", 70));
  await expectRate(page, 30, "not-fast");
});

test("where the names leave it open she is asked, and nothing can start before", async ({ page }) => {
  const board = await plugIn(page);
  await choose(page, "mask");
  await page.getByTestId("connect-serial").click();
  await board.play(both("a0", "a1", 1));
  await expect(page.getByTestId("question")).toContainText("Which one is the breathing?");
  await expect(page.getByTestId("start")).toBeHidden();
  await checkScreen(page, "sensors-which-channel");
  await page.getByRole("button", { name: "a1" }).click();
  await page.getByTestId("start").click();
  await expect(page.locator(".live-count")).toBeVisible();
  await board.play(both("a0", "a1", 70));
  await expectRate(page, 30, "not-fast");
});
