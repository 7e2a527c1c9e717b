import { checkScreen, expect, test } from "../support";
import { countId, madeUpVisit, store } from "./made-up.mjs";
import { button, exportedCounts, fact, FIXTURE, restoreFixture } from "./steps";

test("the history shows each trace, sums up, and filters", async ({ page }) => {
  await restoreFixture(page);
  await button(page, "Back").click();
  await checkScreen(page, "supervisor");
  await button(page, "History").click();
  const [summary, records] = [page.getByTestId("summary"), page.getByTestId("record")];
  await expect(records).toHaveCount(7);
  await expect(fact(summary, "Visits")).toHaveText("6");
  await expect(fact(summary, "Counts")).toHaveText("8");
  await expect(fact(summary, "Children breathing fast")).toHaveText("60% (3 of 5)");
  await expect(fact(summary, "Refused counts")).toHaveText("13% (1 of 8)");
  await summary.getByText("Refused, by method and reason").click();
  await expect(fact(summary, "Too dark")).toHaveText("100% (1 of 1)");
  await expect(fact(summary, "Timer")).toHaveText("0% (0 of 4)");
  await expect(records.first().getByRole("link")).toHaveAttribute(
    "href",
    /spirometry\/\?report=019cc2e95ec0-/,
  );
  await expect(records.last().locator(".trace .line")).toHaveAttribute("d", /^M.{500}/);
  await page.getByText("Filter", { exact: true }).click();
  await records.last().getByText("Details").click();
  await checkScreen(page, "history");

  await page.getByLabel("Method").selectOption({ label: "Timer" });
  await expect(records).toHaveCount(3);
  await page.getByLabel("Result").selectOption({ label: "Fast" });
  await expect(records.getByRole("heading")).toHaveText(["70: Fast", "64: Fast"]);
  await expect(fact(summary, "Counts")).toHaveText("2");
  await page.getByLabel("Until").fill("2026-03-04");
  await expect(page.getByText("No records")).toBeVisible();

  await page.goBack();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("For supervisors");
});

test("more records than are read at once all come through, in order", async ({ page }) => {
  const many = Array.from({ length: 1001 }, (_, index) => madeUpVisit(index, { trace: null }));
  await page.goto("supervisor/");
  await store(page, many);
  await button(page, "History").click();
  await expect(fact(page, "Counts")).toHaveText("1001");
  await expect(page.getByTestId("record")).toHaveCount(20);
  await button(page, "Show more").click();
  await expect(page.locator(".code").last()).toHaveText("K-961");
  expect((await exportedCounts(page)).map((row) => row.id)).toEqual(many.map((_, index) => countId(index)));
});

test.describe("in Arabic", () => {
  test.use({ locale: "ar-EG" });

  test("the history and the agreement fit, in the user's digits", async ({ page }) => {
    await page.goto("supervisor/#backup");
    await page.getByTestId("open-file").setInputFiles(FIXTURE);
    await expect(page.getByRole("status")).toContainText("٧");
    await page.goto("supervisor/#history");
    await expect(page.getByTestId("summary")).toContainText("٦٠");
    const oldest = page.getByTestId("record").last();
    await expect(oldest.getByRole("heading")).toContainText("٥٢");
    await oldest.locator("summary").click();
    await checkScreen(page, "history");
    await page.goto("supervisor/#agreement");
    await expect(page.locator(".plot circle")).toHaveCount(2);
    await checkScreen(page, "agreement");
  });
});
