import type { Page } from "@playwright/test";
import { checkScreen, detectorOf, expect, test } from "../support";
import { plugIn } from "./board";
import { lines, mask, temperature } from "./signals";
import { choose, expectRate, start } from "./steps";

/** Plays the published mask, which sends a greeting and then bare numbers at 9600 baud, until the count ends. */
async function countBareMask(page: Page, { hz, rate, months }: Record<"hz" | "rate" | "months", number>) {
  // Bare numbers are timed as they arrive, so the test keeps the page's clock.
  await page.clock.install();
  const board = await plugIn(page, { baud: 9600 });
  await choose(page, "mask", months);
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 60_000));
  await page.getByTestId("connect-serial").click();
  await board.send("MCP9808 demo\r\n28.00\r\n");
  await page.getByTestId("start").click();
  await expect(page.locator(".live-count")).toBeVisible();
  await board.repeat(
    lines(hz, 0, 100, (timeS) => temperature(rate, timeS)),
    1000 / hz,
  );
  for (let timeS = 0; timeS < 100 && (await page.locator(".live-count").isVisible()); timeS += 5) {
    await page.clock.runFor(5000);
    // The detector keeps real time, and must not be left behind by this clock.
    await detectorOf(page);
  }
}

test("the published mask reaches a child's verdict at 10 readings a second", async ({ page }) => {
  await countBareMask(page, { hz: 10, rate: 64, months: 6 });
  await expectRate(page, 64, "fast");
});

test("at 2 readings a second it counts an adult", async ({ page }) => {
  await countBareMask(page, { hz: 2, rate: 18, months: 300 });
  await expectRate(page, 18, "none");
});

test("at 2 readings a second it refuses a child's 92 a minute, which looks like 28", async ({ page }) => {
  await countBareMask(page, { hz: 2, rate: 92, months: 6 });
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "slow-sampling");
});

for (const microBit of [false, true]) {
  test(`a mask over Bluetooth reaches a verdict${microBit ? " on a micro:bit" : ""}`, async ({ page }) => {
    const board = await plugIn(page, { microBit, apis: ["bluetooth"] });
    await choose(page, "mask");
    await expect(page.getByTestId("connect-serial")).toHaveCount(0);
    await start(page, board, "bluetooth", mask(62, 0, 0.1));
    await board.play(mask(62, 0, 70));
    await expectRate(page, 62, "fast");
  });
}

test("a count outlasts an overrun and a restart of the board, and the next needs no new connection", async ({
  page,
}) => {
  const board = await plugIn(page);
  await choose(page, "mask");
  await start(page, board, "serial", mask(30, 100, 100.1));
  await board.play(mask(30, 100, 104));
  await board.overrun();
  await board.play(`Mask ready\r\n${mask(30, 20, 100)}`);
  await expectRate(page, 30, "not-fast");

  await page.goBack();
  await page.getByRole("button", { name: "2 to 11 months", exact: true }).click();
  await page.getByTestId("start").click();
  await expect(page.locator(".live-count")).toBeVisible();
  await board.play(mask(70, 20, 90));
  await expectRate(page, 70, "fast");
});

test("the screens on the way to a count are accessible and fit", async ({ page }) => {
  const board = await plugIn(page);
  await page.goto("sensors/?age_months=6");
  await expect(page.locator(".sources")).toBeVisible();
  await checkScreen(page, "sensors-choice");
  await page.locator(".sources .tile").first().click();
  await expect(page.getByTestId("connect-serial")).toBeVisible();
  await checkScreen(page, "sensors-connect");
  await page.getByTestId("connect-serial").click();
  await board.play(mask(40, 0, 1));
  await expect(page.getByTestId("start")).toBeVisible();
  await checkScreen(page, "sensors-start");
});
