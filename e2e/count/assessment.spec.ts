import type { Page } from "@playwright/test";
import { expect, test } from "../support";
import { button, expectResult, expectTitle, holdClock, press, start, steady, tapAfter } from "./steps";

test.beforeEach(({ page }) => holdClock(page));

async function fastFirstCount(page: Page) {
  await start(page, 1, "tap");
  await tapAfter(page, steady(75));
  await expectResult(page, 75, "count-again");
  await press(page, "Yes");
}

test("a young infant's second count decides, and a reload does not lose the first", async ({ page }) => {
  await fastFirstCount(page);
  await press(page, "None of these", "Count again");
  await expectTitle(page, "Second count");
  await page.reload();
  await press(page, "Start");
  await tapAfter(page, steady(50));
  await expectResult(page, 50, "not-fast");
  await expect(page.getByText("First count: 75")).toBeVisible();
});

test("if there can be no second count, the first stands", async ({ page }) => {
  await fastFirstCount(page);
  await press(page, "None of these", "Cannot count again");
  await expectResult(page, 75, "fast");
});

test("a danger sign waives the second count", async ({ page }) => {
  await fastFirstCount(page);
  await expect(button(page, "Vomits everything")).toHaveCount(0);
  await press(page, "Fever, or cold body", "Refer now");
  await expect(page.getByRole("heading", { name: "Refer now" })).toBeVisible();
  await expectResult(page, 75, "fast");
  await expect(page.locator("footer button")).toHaveText(["Referral note"]);
});

test("each danger sign means referral though the rate is not fast, and none passes to the next child", async ({
  page,
}) => {
  await start(page, 24, "tap");
  await tapAfter(page, steady(25));
  await press(page, "Yes");
  const signs = page.locator(".signs").getByRole("button");
  await expect(signs).toHaveCount(7);
  for (const sign of await signs.all()) {
    await sign.tap();
    await expect(button(page, "Refer now")).toBeVisible();
    await sign.tap();
    await expect(button(page, "None of these")).toBeVisible();
  }
  await press(page, "Fits in this illness", "Refer now");
  await expect(page.getByRole("alert")).toContainText("Refer now");
  await expectResult(page, 25, "not-fast");

  await press(page, "Next child", "2 to 11 months", "Start");
  await tapAfter(page, steady(40));
  await expectResult(page, 40, "not-fast");
  await press(page, "Yes");
  await expect(button(page, "None of these")).toBeVisible();
});

test("the drawn baby breathes at the rate, and a rate that the worker rejects is not a first count", async ({
  page,
}) => {
  await start(page, 1, "tap");
  await tapAfter(page, steady(75));
  const breath = page.getByRole("img", { name: "A drawn baby" }).locator("[dur]");
  expect(parseFloat((await breath.getAttribute("dur")) ?? "")).toBeCloseTo(60 / 75, 2);
  await press(page, "No", "Start");
  await tapAfter(page, steady(80));
  await expectResult(page, 80, "count-again");
});
