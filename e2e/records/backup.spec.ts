import { readFile, truncate, writeFile } from "node:fs/promises";
import { checkScreen, expect, test } from "../support";
import { countId, format1Count, madeUpVisit, store } from "./made-up.mjs";
import { answerDialog, button, download, exportedCounts, FIXTURE, FIXTURE_COUNTS } from "./steps";
import { expectStored, quotaOf, restore, restoreFixture, rows, stored, tap } from "./steps";

/** The lines after the first, which names the phone and the time. */
const lines = (file: Buffer | string): string[] => String(file).split("\n").slice(1);

test("a backup restores on another phone, whole, and twice makes no doubles", async ({ page, ownServer }) => {
  await restoreFixture(page);
  const backup = await download(page, "Make backup", /^pumzi-backup-[\d-]{10}-\d{6}-\d{6}\.txt$/);
  expect(String(backup)).toMatch(/^([ -~]+,"crc32":"[0-9a-f]{8}"}\n){8}$/);
  await checkScreen(page, "backup");

  // Another port is another site, with a store of its own.
  await page.goto(`${ownServer.url}supervisor/#backup`);
  await restore(page, backup);
  await expect(page.getByText("Restored: 7. Already here: 0.")).toBeVisible();
  await restore(page, backup);
  await expect(page.getByText("Restored: 0. Already here: 7.")).toBeVisible();
  const again = await download(page, "Make backup", /backup/);
  expect(lines(again)).toEqual(lines(backup));
  const phone = (file: Buffer): string => JSON.parse(String(file).split("\n")[0]).backup.slice(-6);
  expect(phone(again)).not.toBe(phone(backup));

  const [signal] = lines(await readFile(FIXTURE)).map((line) => line && JSON.parse(line).attachment);
  expect(await stored(page, "attachments")).toEqual([signal]);
  await page.goto(`${ownServer.url}supervisor/#export`);
  expect(rows(await download(page, "Make CSV", /counts/))).toEqual(rows(await readFile(FIXTURE_COUNTS)));
});

test("a file that is too large, newer, no backup or without room changes nothing", async ({ page }, info) => {
  await page.goto("supervisor/#backup");
  const fixture = await readFile(FIXTURE, "utf8");
  const large = info.outputPath("large.txt");
  await writeFile(large, fixture);
  await truncate(large, 50_000_001);
  const files: [string | Buffer, string][] = [
    [large, "The file is larger than 50 MB."],
    [Buffer.from(fixture.replace('"pumzi_backup":1', '"pumzi_backup":3')), "from a newer Pumzi"],
    [Buffer.from("reference,measured\n40,41\n"), "not a Pumzi backup"],
    [Buffer.from(`${fixture}{"record":{"format":3}}\n`), "from a newer Pumzi"],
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

test("a backup that an editor saved as UTF-16 restores, and a line that was altered does not", async ({
  page,
  ownServer,
}) => {
  await restoreFixture(page);
  const backup = String(await download(page, "Make backup", /backup/));
  await page.goto(`${ownServer.url}supervisor/#backup`);
  await restore(page, Buffer.from(backup.replace('"code":"p-17"', '"code":"p-18"')));
  await expect(page.getByText("Restored: 6. Already here: 0.")).toBeVisible();
  await expect(page.getByText("Damaged or missing in the file: 1.")).toBeVisible();
  await restore(page, Buffer.from(`\ufeff${backup}`, "utf16le"));
  await expect(page.getByText("Restored: 1. Already here: 6.")).toBeVisible();
  expect(lines(await download(page, "Make backup", /backup/))).toEqual(lines(backup));
});

test("a backup in two parts says so, and which one is still missing", async ({ page, ownServer }, info) => {
  await page.goto("supervisor/#backup");
  await store(page, [madeUpVisit(0), madeUpVisit(1)]);
  // Two raw signals that together are more than one file may hold.
  await store(
    page,
    [0, 1].map((index) => [countId(index), "0.0,0.1,9.8,".repeat(2_100_000)]),
    "attachments",
  );
  const [first, second] = [info.outputPath("1.txt"), info.outputPath("2.txt")];
  await writeFile(first, await download(page, "Make backup", /^pumzi-backup-[\d-]+-part-1-of-2\.txt$/));
  await writeFile(second, await download(page, "Make backup", /-part-2-of-2\.txt$/));
  await expect(page.getByText("This backup comes in several files: 2.")).toBeVisible();

  await page.goto(`${ownServer.url}supervisor/#backup`);
  await restore(page, second);
  await expect(page.getByRole("alert")).toContainText("not whole yet. Also restore its part: 1 (of 2).");
  await checkScreen(page, "backup-part-missing");
  await page.reload();
  await restore(page, first);
  await expect(page.getByText("Restored: 1. Already here: 0.")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a backup of many lots restores whole, or not at all if its last line is newer", async ({
  page,
  ownServer,
}) => {
  await page.goto("supervisor/#backup");
  await store(
    page,
    Array.from({ length: 1500 }, (_, index) => madeUpVisit(index)),
  );
  const backup = String(await download(page, "Make backup", /backup/));
  await page.goto(`${ownServer.url}supervisor/#backup`);
  const old = lines(backup).map((line) => line.replace(/,"crc32":"\w+"/, ""));
  await restore(page, Buffer.from(['{"pumzi_backup":1}', ...old, '{"record":{"format":3}}'].join("\r")));
  await expect(page.getByRole("alert")).toContainText("from a newer Pumzi");
  expect(await stored(page)).toEqual([]);
  await restore(page, Buffer.from(backup));
  await expect(page.getByText("Restored: 1500. Already here: 0.")).toBeVisible();
  expect(await stored(page)).toHaveLength(1500);
});

test("a record from a phone whose clock is a year ahead leaves this phone's clock in peace", async ({
  page,
}) => {
  const hours = Math.round((Date.now() - Date.UTC(2026, 0, 1)) / 3_600_000) + 365 * 24;
  await page.goto("supervisor/#backup");
  await restore(page, Buffer.from(`{"pumzi_backup":1}\n{"record":${format1Count(hours)[1]}}`));
  await expect(page.getByText("Restored: 1.")).toBeVisible();
  await page.goto("?age_months=6&method=tap");
  await tap(page, 80);
  await expectStored(page, '"tap"');
  await expect(page.getByTestId("clock-behind")).toHaveCount(0);
});

test("damaged records hide none of the rest, and a restore mends them", async ({ page }) => {
  await page.goto("supervisor/");
  const [id, text] = format1Count(1);
  await store(page, [madeUpVisit(0), [id, text.slice(0, 200)], madeUpVisit(2), ["odd", { not: "text" }]]);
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
  await button(newest, "Delete").click();
  await answerDialog(page, "Cancel");
  await button(newest, "Delete").click();
  await expect(page.getByTestId("record")).toHaveCount(7);
  await answerDialog(page, "Delete");
  await expect(page.getByTestId("record")).toHaveCount(6);

  await page.goto("supervisor/#backup");
  await button(page, "Delete all records").click();
  await expect(page.getByRole("alert")).toContainText("Delete all records (6)?");
  await checkScreen(page, "delete-all");
  await store(page, [madeUpVisit(5)]);
  await answerDialog(page, "Delete");
  await expect(page.getByText("Deleted: 6.")).toBeVisible();
  expect(await exportedCounts(page)).toMatchObject([{ code: "K-5" }]);
  await button(page, "Make zip file").click();
  await expect(page.getByText("There is nothing for this file yet.")).toBeVisible();
});
