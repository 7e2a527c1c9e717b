import type { Page } from "@playwright/test";
import { checkScreen, expect, test } from "../support";
import { plugIn } from "./board";
import { glove } from "./signals";
import { choose, expectRate, start } from "./steps";

async function startGlove(page: Page, link: "serial" | "bluetooth") {
  const board = await plugIn(page, { baud: 115_200 });
  await choose(page, "glove");
  await start(page, board, link, glove({ rate: 60 }, 0, 0.04));
  return board;
}

test("a glove shows both rates and fuses them, above the 45 a minute that a 0.75 Hz filter would pass", async ({
  page,
}) => {
  const board = await startGlove(page, "bluetooth");
  await board.play(glove({ rate: 64 }, 0, 80));
  await expectRate(page, 64, "fast");
  await expect(page.getByTestId("part-rate")).toHaveText(["64", "64"]);
  await expect(page.locator(".glove-parts .trace")).toHaveCount(2);
  await checkScreen(page, "glove-result");
});

test("a glove whose two sensors disagree gives no rate", async ({ page }) => {
  const board = await startGlove(page, "serial");
  await board.play(glove({ rate: 30, movementRate: 66 }, 0, 80));
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "sensors-disagree", {
    timeout: 60_000,
  });
  await expect(page.getByTestId("part-rate")).toHaveText(["30", "66"]);
  await expect(page.getByTestId("rate")).toHaveCount(0);
  await checkScreen(page, "glove-disagree");
});

test("lost contact gets a sound and a picture, and nothing is counted meanwhile", async ({ page }) => {
  await page.addInitScript(() => {
    const play = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (when) {
      document.documentElement.dataset.sounded = "yes";
      play.call(this, when);
    };
  });
  const board = await startGlove(page, "serial");
  await board.play(glove({ rate: 36 }, 0, 16));
  await expect(page.getByRole("status")).toHaveText("Counting breaths");
  await expect(page.locator("html")).not.toHaveAttribute("data-sounded");

  // In the air the hand swings at another rate, which must not reach the count.
  await board.play(glove({ rate: 36, movementRate: 80, lifted: true }, 16, 24));
  await expect(page.locator('.ring [data-picture*="lost-contact"]')).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-sounded", "yes");
  await checkScreen(page, "glove-lost");

  await board.play(glove({ rate: 36 }, 24, 100));
  await expectRate(page, 36, "not-fast");
  await expect(page.getByTestId("part-rate")).toHaveText(["36", "36"]);
});

test("a glove that sends no acceleration is not counted from its impedance alone", async ({ page }) => {
  const board = await plugIn(page, { baud: 115_200 });
  await choose(page, "glove");
  await page.getByTestId("connect-serial").click();
  await board.repeat("impedance=500\r\n", 100);
  await page.getByTestId("start").click();
  await expect(page.getByTestId("refusal")).toContainText("runs the right program");
});
