import { checkScreen, expect, test } from "../support";
import { blow, file, fill, open, result, startTest } from "./spirometer";

test("the blows name their person, whose details can be put right, in the store too", async ({ page }) => {
  await page.goto("spirometry/");
  await startTest(page, { code: "K-7" });
  await open(page, file(blow(3.4)));
  await expect(page.getByTestId("who")).toContainText("K-7Female, 30 years, 165 cm");
  await expect(page.getByTestId("fvc-grade")).toHaveText("E");
  await checkScreen(page, "spiro-whose");
  await page.getByTestId("report").click();
  const predicted = (await result(page, "FVC (L)"))[3] ?? NaN;

  await page.getByTestId("correct").click();
  await fill(page, { height: "156" });
  await page.getByTestId("next").click();
  await expect(page.locator('[name="temperature"]')).toHaveValue("20");
  await fill(page, { temperature: "37" });
  await page.getByTestId("next").click();
  await expect(page.getByTestId("facts")).toContainText("156.0 cm");
  await page.reload();
  await expect(page.getByTestId("facts")).toContainText(/K-7.*156.0 cm.*58.0 kg.*Has stopped.*37 °C/);
  expect((await result(page, "FVC (L)"))[0]).toBeCloseTo(3.4, 1);
  expect((await result(page, "FVC (L)"))[3]).toBeLessThan(predicted - 0.3);

  await page.setViewportSize({ width: 320, height: 568 });
  await expect(page.getByRole("columnheader", { name: "% of predicted" })).toBeInViewport({ ratio: 1 });
});

test("Back from a saved report never leads to its blows, and after an hour it takes none", async ({
  page,
}) => {
  await page.clock.install();
  await page.goto("spirometry/");
  await startTest(page, { code: "K-7" });
  await open(page, file(blow(3.4)));
  await expect(page.getByTestId("fvc-grade")).toHaveText("E");
  await page.goto("supervisor/#history");
  await page.getByTestId("record").getByRole("link").click();
  await expect(page.getByTestId("results")).toBeVisible();
  await page.getByRole("button", { name: "Back" }).click();
  await expect(page.getByTestId("new-test")).toBeVisible();
  await expect(page.getByTestId("who")).toContainText("K-7");

  await page.getByRole("button", { name: "Go on with the test" }).click();
  await expect(page.getByTestId("start")).toBeVisible();
  await page.clock.fastForward("20:00:00");
  await expect(page.getByText("takes no more blows")).toBeVisible();
  await expect(page.getByTestId("start")).toBeHidden();
  await expect(page.getByTestId("open-file")).toHaveCount(0);
});

test("two tabs add to one test, and neither undoes the other", async ({ page, context }) => {
  await page.goto("spirometry/");
  await startTest(page);
  await open(page, file(blow(3.4)));
  await expect(page).toHaveURL(/report=/);
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByRole("button", { name: "Back" }).click();
  await other.getByRole("button", { name: "Go on with the test" }).click();

  await open(page, [file(blow(3.35)), file(blow(3.3))]);
  await expect(page.getByTestId("fvc-grade")).toHaveText("A");
  await open(other, file(blow(3.38)));
  await expect(other.getByTestId("blows").locator("tbody tr")).toHaveCount(4);
  await page.getByLabel("Air leaked").check();
  await expect(page.getByTestId("blows").locator("tbody tr")).toHaveCount(4);
  await other.reload();
  await expect(other.getByTestId("blows").locator("tbody tr").nth(2)).toContainText("Leak");
});
