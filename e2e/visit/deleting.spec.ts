// A deleted visit stays deleted, wherever a copy of it was.

import type { Page } from "@playwright/test";
import { holdClock, press } from "../count/steps";
import { answerDialog, download, expectStored, quotaOf, restore, stored } from "../records/steps";
import { expect, setHidden, test } from "../support";
import { children, countTaps } from "./steps";

test.beforeEach(async ({ page }) => {
  await holdClock(page);
  await page.goto("?age_months=6");
});

async function expectNoRecords(page: Page): Promise<void> {
  await page.goto("supervisor/#history");
  await expect(page.getByText("No records")).toBeVisible();
  expect(await stored(page)).toEqual([]);
}

test("it closes in another tab, and a backup brings it back only if she asks", async ({ page, context }) => {
  await countTaps(page, 60);
  await expectStored(page, '"tap"');
  const other = await context.newPage();
  await other.goto("supervisor/#backup");
  const backup = await download(other, "Make backup", /backup/);
  await other.goto("supervisor/#history");
  await other.getByText("Details").tap();
  await press(other, "Delete");
  await answerDialog(other, "Delete");

  await expect(page.locator(".home")).toBeVisible();
  await expect(children(page)).toHaveCount(0);
  await other.goto("supervisor/#backup");
  await restore(other, backup);
  await expect(other.getByText("Left out, because they were deleted on this phone: 1.")).toBeVisible();
  await expectNoRecords(page);
  await press(other, "Restore those too");
  await expect(other.getByText("Restored: 1.")).toBeVisible();
  await page.reload();
  await expect(page.getByTestId("record")).toHaveCount(1);
});

test("it leaves the supervisor's phone with the next backup, but never the phone that made it", async ({
  page,
  context,
  ownServer,
}) => {
  const deleteNewest = async (phone: Page, site: string): Promise<Buffer> => {
    await phone.goto(`${site}supervisor/#history`);
    await phone.getByText("Details").first().tap();
    await press(phone, "Delete");
    await answerDialog(phone, "Delete");
    await expect(phone.getByText("No records")).toBeVisible();
    await phone.goto(`${site}supervisor/#backup`);
    return download(phone, "Make backup", /backup/);
  };
  await countTaps(page, 60);
  await expectStored(page, '"tap"');
  const [worker, supervisor] = [await context.newPage(), await context.newPage()];
  await worker.goto("supervisor/#backup");
  const first = await download(worker, "Make backup", /backup/);

  // Another port is another site, with a store of its own.
  await supervisor.goto(`${ownServer.url}supervisor/#backup`);
  await restore(supervisor, first);
  await expect(supervisor.getByText("Restored: 1.")).toBeVisible();
  await restore(worker, await deleteNewest(supervisor, ownServer.url));
  await expect(worker.getByText("Restored: 0.")).toBeVisible();
  expect(await stored(worker)).toHaveLength(1);

  await restore(supervisor, first);
  await press(supervisor, "Restore those too");
  await expect(supervisor.getByText("Restored: 1.")).toBeVisible();
  await restore(supervisor, await deleteNewest(worker, ""));
  await expect(supervisor.getByText("another phone has deleted them: 1.")).toBeVisible();
  await restore(supervisor, first);
  await expect(supervisor.getByText("Left out")).toBeVisible();
  expect(await stored(supervisor)).toEqual([]);
});

test("on a full phone a waiting visit is in both histories and the backup, until all is deleted", async ({
  page,
  context,
}) => {
  const setQuota = await quotaOf(page);
  await setQuota(1);
  await countTaps(page, 60);
  await expect(page.getByRole("alert")).toContainText("the phone is full");
  await press(page, "Next child", "History");
  await expect(children(page)).toContainText(["60: Fast"]);

  const other = await context.newPage();
  await other.goto("supervisor/#history");
  await expect(other.getByTestId("record").getByRole("heading")).toHaveText(["60: Fast"]);
  await other.goto("supervisor/#backup");
  const [, line] = String(await download(other, "Make backup", /backup/)).split("\n");
  expect(JSON.parse(line).record.counts).toMatchObject([{ method: "tap", verdict: "fast" }]);
  await press(other, "Delete all records");
  await answerDialog(other, "Delete");
  await expect(other.getByText("Deleted: 1.")).toBeVisible();

  // With room again, the first tab would save what it still held.
  await setQuota();
  await setHidden(page, false);
  await expect(children(page)).toHaveCount(0);
  await page.reload();
  await expect(page.getByText("No records")).toBeVisible();
  await expectNoRecords(page);
});
