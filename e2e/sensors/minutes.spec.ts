import type { Page } from "@playwright/test";
import { checkScreen, expect, test } from "../support";
import { type Board, plugIn } from "./board";
import { glove, lines, mask } from "./signals";
import { choose, expectRate } from "./steps";

async function keepCounting(page: Page, source: "mask" | "glove", reading: string): Promise<Board> {
  const board = await plugIn(page, { baud: source === "glove" ? 115200 : 9600 });
  await choose(page, source);
  await page.getByTestId("connect-serial").click();
  await board.play(`Ready\r\n${reading}`);
  await page.getByRole("switch", { name: "Keep counting" }).click();
  await page.getByTestId("start").click();
  await expect(page.getByTestId("finish-now")).toBeDisabled();
  return board;
}

test("a rate comes each minute, and they are saved as one visit", async ({ page }) => {
  const board = await keepCounting(page, "mask", mask(40, 0, 0.1));
  await board.play(mask(40, 0, 60) + mask(62, 60, 190));
  await expect(page.getByTestId("trend").locator("circle")).toHaveCount(3, { timeout: 60_000 });
  await expect(page.getByTestId("minute-rate")).toHaveText("62");
  await checkScreen(page, "sensors-keep-counting");
  await page.getByTestId("finish-now").click();
  await expectRate(page, 62, "fast");
  await expect(page.getByTestId("trend").locator("circle")).toHaveCount(3);
  await checkScreen(page, "sensors-minutes-result");
  await page.goto("supervisor/#history");
  await expect(page.getByTestId("record")).toHaveCount(1);
});

test("breathing that stops across the end of a minute raises the alert within the next", async ({ page }) => {
  const board = await keepCounting(page, "mask", mask(40, 0, 0.1));
  await board.play(mask(40, 0, 108) + lines(10, 108, 136, (t) => `ms=${Math.round(1000 * t)} temp=31.00`));
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "breathing-stopped", {
    timeout: 60_000,
  });
  await expect(page.getByTestId("trend").locator(".alert")).toHaveCount(1);
});

test("a glove keeps counting without settling again", async ({ page }) => {
  const board = await keepCounting(page, "glove", glove({ rate: 56 }, 0, 0.04));
  await board.play(glove({ rate: 56 }, 0, 125));
  await expect(page.getByTestId("trend").locator("circle")).toHaveCount(2, { timeout: 60_000 });
  await expect(page.getByTestId("minute-rate")).toHaveText("56");
});
