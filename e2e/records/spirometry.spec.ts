import { expect, test } from "../support";
import { blow, file, open, result, startTest } from "../spirometry/spirometer";
import { button, download, expectStored, fact, restore, restoreFixture, rows } from "./steps";

test("a spirometry test joins older records in history, CSV and backup, and its curves reach another phone", async ({
  page,
  ownServer,
}) => {
  const code = '=<b>"किरण"</b>';
  await restoreFixture(page);
  await page.goto("spirometry/");
  await startTest(page, { code, site: "Ward 3" });
  await open(page, [file(blow(3.4)), file(blow(3.35))]);
  await expectStored(page, '"blows":2');
  await page.getByTestId("report").click();
  const [fev1] = await result(page, "FEV1 (L)");
  const drawn = (): Promise<(string | null)[]> =>
    page.locator("main svg path").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  const curves = await drawn();
  expect(curves.join().length).toBeGreaterThan(1000);

  await page.goto("supervisor/#export");
  const tests = rows(await download(page, "Make CSV", /spirometry/));
  expect(tests).toHaveLength(2);
  const row = tests.find((each) => each.site === "Ward 3");
  expect(row).toMatchObject({ code: `'${code}`, smoking: "former", blows: "2", fvc_grade: "B" });
  expect(tests.map((each) => each.from_file)).toEqual(["no", "yes"]);
  expect(Math.abs(Number(row?.fev1_l) - fev1)).toBeLessThan(0.006);

  await page.goto("supervisor/#backup");
  const backup = await download(page, "Make backup", /backup/);
  await page.goto(`${ownServer.url}supervisor/#backup`);
  await restore(page, backup);
  await expect(page.getByText("Restored: 8.")).toBeVisible();
  await button(page, "Back").click();
  await button(page, "History").click();
  await expect(fact(page, "Counts")).toHaveText("8");
  const record = page.getByTestId("record").filter({ hasText: code });
  await expect(fact(record, "FEV1")).toHaveText(/^\d\.\d\d L \(B\)$/);
  await expect(record).toContainText("From a file");
  await record.getByRole("link", { name: "Report" }).click();
  await expect(page.getByText("From a file")).toBeVisible();
  expect((await result(page, "FEV1 (L)"))[0]).toBe(fev1);
  expect(await drawn()).toEqual(curves);
});
