import { checkScreen, expect, test } from "../support";
import { blow, file, open, result, startTest } from "./spirometer";

for (const locale of ["en", "fr", "hi", "ar"]) {
  test.describe(locale, () => {
    test.use({ locale });

    test("the longest report prints on one page", async ({ page }) => {
      await page.goto("spirometry/");
      await startTest(page, { code: "W".repeat(64), site: "Kituo cha afya ".repeat(4) });
      const blows = Array.from({ length: 9 }, (_, i) => file(blow(3.4 - i / 20, 0.9)));
      await open(page, blows);
      await expect(page.getByTestId("blows").locator("tbody tr")).toHaveCount(8);
      await expect(page.getByTestId("start")).toBeHidden();
      await page.getByTestId("report").click();
      await expect(page.getByTestId("results")).toBeVisible();
      for (const format of ["A4", "Letter"]) {
        const folder = process.env.PUMZI_SHOTS;
        const pdf = await page.pdf({ format, ...(folder && { path: `${folder}/${locale}-${format}.pdf` }) });
        expect(pdf.toString("latin1").match(/\/Type\s*\/Page\b/g), format).toHaveLength(1);
      }
      if (locale === "en" || locale === "ar") await checkScreen(page, "spiro-report");
    });
  });
}

test("a test joins the history, which opens its report", async ({ page }) => {
  const code = '=<b>"किरण"</b>';
  await page.goto("spirometry/");
  await startTest(page, { code, site: "Ward 3" });
  await open(page, [file(blow(3.4)), file(blow(3.35))]);
  await expect(page.getByTestId("fvc-grade")).toHaveText("B");
  await page.getByTestId("report").click();
  const fev1 = await result(page, "FEV1 (L)");

  await page.goto("supervisor/#history");
  await expect(page.getByTestId("record")).toContainText(code);
  await page.getByTestId("record").getByRole("link").click();
  expect(await result(page, "FEV1 (L)")).toEqual(fev1);
  await expect(page.getByTestId("facts")).toContainText(code);
  await expect(page.getByTestId("facts")).toContainText("Has stopped");
});

test("a link to a test that is not here says so", async ({ page }) => {
  await page.goto("spirometry/?report=nothing");
  await expect(page.getByRole("alert")).toContainText("not on this device");
});

test("the example shows it all with no device, and is not saved", async ({ page }) => {
  await page.goto("spirometry/");
  await page.getByTestId("example").click();
  await expect(page.getByText("Example: not a real person")).toBeVisible();
  await expect(page.getByTestId("advice")).toHaveAttribute("data-reason", "good", { timeout: 40_000 });
  await page.getByTestId("report").click();
  await expect(page.getByTestId("reading")).toHaveAttribute("data-reading", "within-limits");
  await expect(page.getByTestId("blows")).toContainText("Cough");
  await expect(page.getByTestId("fev1-grade")).toHaveText("A");
  await expect(page.getByText("Example: not a real person")).toBeVisible();
  expect(await page.evaluate(() => indexedDB.databases())).toEqual([]);
});
