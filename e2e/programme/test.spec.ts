// The workers' test.

import type { Page } from "@playwright/test";
import { holdClock, press, tapMeant, useRealTimeouts } from "../count/steps";
import { download } from "../records/steps";
import { checkScreen, expect, test } from "../support";

const CUT_OFFS = { "Under 2 months": 60, "2 to 11 months": 50, "1 to 4 years": 40 };

/** How often the drawn belly comes to a top. */
async function breathsDrawn(page: Page): Promise<number> {
  const poses = ((await page.locator(".baby animate").getAttribute("values")) ?? "").split(";");
  const heights = poses
    .map((path) => -Number(path.split(" ")[7]))
    .filter((height, at, all) => height !== all[at - 1]);
  return heights.filter((height, at) => height > heights[at - 1] && height > heights[at + 1]).length;
}

test("she can leave halfway, and her dated result shows her habit and reaches the team table", async ({
  page,
}) => {
  await holdClock(page);
  await useRealTimeouts(page);
  await page.goto("supervisor/#test");
  await page.getByLabel("Worker's code").fill("A1");
  await checkScreen(page, "test");
  await press(page, "Start");
  for (let place = 1; place <= 10; place++) {
    if (place === 4) {
      await page.reload();
      await press(page, "Go on: A1. Child 4 of 10");
    }
    await page.getByRole("heading", { name: `Child ${place} of 10` }).waitFor();
    const age = (await page.locator("figcaption").first().innerText()) as keyof typeof CUT_OFFS;
    await press(page, "Start");
    const rate = (await breathsDrawn(page)) - (place <= 4 ? 0 : 9);
    if (place === 1) await checkScreen(page, "test-case");
    await page.clock.fastForward(60_100);
    await press(page, ...String(rate), "Done", rate >= CUT_OFFS[age] ? "Fast" : "Not fast");
    if (place === 1) await checkScreen(page, "test-class");
    await press(page, "Next");
  }
  await expect(page.getByTestId("score")).toHaveText("A1. Not passed: 4 of 10");
  await expect(page.getByText(/^Too low by (8|9|10)\./)).toBeVisible();
  await expect(page.getByText("The result is saved.")).toBeVisible();
  await checkScreen(page, "test-result");

  await press(page, "Done", "Backup");
  expect(String(await download(page, "Make backup", /backup/))).toContain('"kind":"worker-test"');
  await page.goto("supervisor/#team");
  await expect(page.locator(".concern")).toContainText(/Not passed: 4 of 10\d{4}-\d\d-\d\d/);
  await tapMeant(page.getByRole("link", { name: "A1" }));
  await expect(page.getByTestId("record")).toContainText("Not passed: 4 of 10");
});
