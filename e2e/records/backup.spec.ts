import { readFile, truncate, writeFile } from "node:fs/promises";
import { checkScreen, expect, test } from "../support";
import { madeUpCount, store } from "./made-up.mjs";
import { button, download, exportedCounts, FIXTURE, quotaOf, restore, restoreFixture } from "./steps";

const lines = (file: Buffer): string[] => String(file).split("\n").sort();

test("a backup restores on another phone, whole, and twice makes no doubles", async ({ page, ownServer }) => {
  await restoreFixture(page);
  const backup = await download(page, "Make backup", /^pumzi-backup-[\d-]+\.txt$/);
  expect(lines(backup)).toEqual(lines(await readFile(FIXTURE)));
  await checkScreen(page, "backup");

  // Another port is another site, with a store of its own.
  await page.goto(`${ownServer.url}supervisor/#backup`);
  await restore(page, backup);
  await expect(page.getByText("Restored: 9. Already here: 0.")).toBeVisible();
  await restore(page, backup);
  await expect(page.getByText("Restored: 0. Already here: 9.")).toBeVisible();
  expect(await download(page, "Make backup", /backup/)).toEqual(backup);
});

test("a file that is too large, newer, no backup or without room changes nothing", async ({ page }, info) => {
  await page.goto("supervisor/#backup");
  const fixture = await readFile(FIXTURE, "utf8");
  const large = info.outputPath("large.txt");
  await writeFile(large, fixture);
  await truncate(large, 50_000_001);
  const files: [string | Buffer, string][] = [
    [large, "The file is larger than 50 MB."],
    [Buffer.from(fixture.replace('"pumzi_backup":1', '"pumzi_backup":2')), "from a newer Pumzi"],
    [Buffer.from("reference,measured\n40,41\n"), "not a Pumzi backup"],
    [Buffer.from(`${fixture}{"record":{"format":2}}\n`), "from a newer Pumzi"],
    [FIXTURE, "The phone is full."],
  ];
  const setQuota = await quotaOf(page);
  await setQuota(1);
  for (const [file, reason] of files) {
    await restore(page, file);
    await expect(page.getByRole("alert")).toContainText(reason);
    await expect(page.getByRole("alert")).toContainText("Nothing was changed.");
  }
  await setQuota();
  await restoreFixture(page);
});

test("question marks in an older backup's codes are restored only if she typed them", async ({ page }) => {
  const backup = Buffer.from(
    (await readFile(FIXTURE, "utf8")).replace(/"code":"p-17"/g, '"code":"???"').replace(/[^\0-\x7f]/g, "x"),
  );
  await page.goto("supervisor/#backup");
  await restore(page, backup);
  await expect(page.getByRole("listitem")).toHaveText(["???"]);
  await checkScreen(page, "backup-question-marks");
  await button(page, "No").click();
  await expect(page.getByRole("alert")).toContainText("ANSI");
  await restore(page, backup);
  await button(page, "Yes").click();
  await expect(page.getByText("Restored: 9. Already here: 0.")).toBeVisible();
});

test("damaged records hide none of the rest, and a restore mends them", async ({ page }) => {
  await page.goto("supervisor/");
  const [id, text] = madeUpCount(1);
  await store(page, [madeUpCount(0), [id, text.slice(0, 200)], madeUpCount(2), ["odd", { not: "text" }]]);
  await button(page, "History").click();
  await expect(page.getByText("cannot be read, and are left out: 2")).toBeVisible();
  await expect(page.getByTestId("record")).toHaveCount(2);

  await page.goto("supervisor/#backup");
  await restore(page, Buffer.from(`{"pumzi_backup":1,"records":2}\n{"record":${text}}\n{"record":{"form`));
  await expect(page.getByText("Restored: 1.")).toBeVisible();
  await expect(page.getByText("Damaged or missing in the file: 1.")).toBeVisible();
  expect(await exportedCounts(page)).toMatchObject([{ code: "K-0" }, { code: "K-1" }, { code: "K-2" }]);
});

test("deleting asks first, and spares what was saved after the question", async ({ page }) => {
  await restoreFixture(page);
  await page.goto("supervisor/#history");
  const newest = page.getByTestId("record").first();
  await newest.getByText("Details").click();
  for (const name of ["Delete", "Cancel", "Delete"]) await button(newest, name).click();
  await expect(page.getByTestId("record")).toHaveCount(9);
  await button(newest, "Delete").click();
  await expect(page.getByTestId("record")).toHaveCount(8);

  await page.goto("supervisor/#backup");
  await button(page, "Delete all records").click();
  await expect(page.getByRole("alert")).toContainText("Delete all records (8)?");
  await checkScreen(page, "delete-all");
  await store(page, [madeUpCount(5)]);
  await button(page, "Delete").click();
  await expect(page.getByText("Deleted: 8.")).toBeVisible();
  expect(await exportedCounts(page)).toMatchObject([{ code: "K-5" }]);
  await button(page, "Make zip file").click();
  await expect(page.getByText("There is nothing for this file yet.")).toBeVisible();
});
