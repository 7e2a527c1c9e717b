// Several children on one phone: none is lost, and none is taken for another.

import { button, expectResult, expectTitle, holdClock, press } from "../count/steps";
import { openHome } from "../platform/steps";
import { expectStored, exportedVisits, fact } from "../records/steps";
import { expect, test } from "../support";
import { children, countMinute, countTaps, DAY_MS, restart, shortCode } from "./steps";

test.beforeEach(async ({ page }) => {
  await holdClock(page);
  await openHome(page);
});

test("a newborn is set aside for another child, outlasts the app, and gets its second count", async ({
  page,
}) => {
  await press(page, "Under 2 months");
  await countTaps(page, 75);
  await page.getByLabel("Child code").fill("N-1");
  const newborn = await shortCode(page);
  await press(page, "Yes", "None of these", "Next child", "1 to 4 years");
  expect(await shortCode(page)).not.toBe(newborn);
  await countTaps(page, 30);
  await expect(page.getByLabel("Child code")).toBeEmpty();
  await press(page, "Yes", "Cough for 14 days or more");
  await expect(page.getByTestId("whose")).toContainText("Refer now");

  page = await restart(page);
  await children(page).filter({ hasText: "Waiting" }).tap();
  await expect(page.getByTestId("whose")).toHaveText(`${newborn} N-1Under 2 months`);
  await press(page, "Count again");
  await expectTitle(page, "Second count");
  await countTaps(page, 50);
  await expect(page.getByText("First count: 75")).toBeVisible();
  await expectStored(page, '"replaced"');
  expect(await exportedVisits(page)).toMatchObject([
    { code: "N-1", counts: "2", rate: "50", verdict: "not-fast", action: "" },
    { code: "", counts: "1", rate: "30", danger_signs: "long-cough", action: "referred" },
  ]);
});

test("a fast child is due in 3 days, is compared with itself, and is one child in the summary", async ({
  page,
}) => {
  await press(page, "2 to 11 months");
  await countMinute(page, 56);
  await press(page, "Yes", "None of these", "Treated");
  const code = await shortCode(page);
  await expect(page.getByText("Come back in 3 days")).toContainText(code);

  await page.clock.fastForward(3 * DAY_MS);
  page = await restart(page);
  await expect(children(page)).toHaveText([RegExp(`^${code}.*Today$`)]);
  await children(page).tap();
  await press(page, "2 to 11 months");
  await expectTitle(page, "Follow-up");
  expect(await shortCode(page)).toBe(code);
  await countMinute(page, 64);
  await expect(page.getByTestId("trend")).toHaveText("56, now 64: faster");
  await expectStored(page, '"rate":64');

  const [first, second] = await exportedVisits(page);
  expect(first).toMatchObject({ rate: "56", action: "treated", follows: "" });
  expect(second).toMatchObject({ rate: "64", child: first.child, follows: first.visit });
  await page.goto("supervisor/#history");
  await expect(fact(page, "Visits")).toHaveText("2");
  await expect(fact(page, "Children")).toHaveText("1");
  await expect(fact(page, "Children breathing fast")).toHaveText("100% (1 of 1)");
});

test("the age, a keyed number, a reference and the code are put right, and the class follows", async ({
  page,
}) => {
  await page.goto("supervisor/#paired");
  await page.getByLabel("Ask for the supervisor's count first").check();
  await page.goto("?age_months=6");
  await countMinute(page, 54);
  await expectTitle(page, "Supervisor's count");
  await press(page, "6", "4", "Done");
  await expectResult(page, 54, "fast");

  await page.getByTestId("whose").tap();
  const count = page.getByTestId("count");
  await press(page, "Change the number", "4", "5", "Done");
  await expect(count).toContainText(/45: Not fast.*This count decided.*Corrected from 54/);
  await page.getByTestId("change-age").tap();
  await press(page, "1 to 4 years");
  await expect(count).toContainText("45: Fast");
  await press(page, "Supervisor's count: 64", "4", "6", "Done");
  await expect(button(page, "Supervisor's count: 46")).toBeVisible();
  await page.getByLabel("Child code").fill("K-2");
  await press(page, "Done");
  await expectResult(page, 45, "fast");

  await expectStored(page, '"K-2"');
  await page.goto("supervisor/#history");
  const record = page.getByTestId("record");
  await expect(record).toContainText(/^45: Fast.*K-2.*1 to 4 years/);
  await record.getByText("Details").tap();
  await expect(fact(record, "45: Fast")).toHaveText("This count decided");
  await expect(fact(record, "Supervisor's count")).toHaveText("46");
});

test("a birth date gives the band to the day, and is itself kept nowhere", async ({ page }) => {
  await page.clock.setSystemTime("2031-06-17T12:00");
  await press(page, "Date of birth");
  const date = page.getByRole("textbox", { name: "Date of birth" });
  await date.fill("2031-06-18");
  await expect(page.getByText("Choose today, or a day before it.")).toBeVisible();
  await expect(button(page, "Next")).toBeDisabled();
  for (const [born, band] of [
    ["2030-06-18", "2-11-months"],
    ["2030-06-17", "12-59-months"],
  ]) {
    await date.fill(born);
    await expect(page.getByRole("status").locator(`[data-picture="age-${band}"]`)).toBeVisible();
  }
  await press(page, "Next");
  await countTaps(page, 45);
  await expectResult(page, 45, "fast");
  await expectStored(page, '"age":{"months":12}');

  const stores = JSON.stringify(await page.context().storageState({ indexedDB: true }));
  const tab = await page.evaluate(() => {
    const readable = (_: string, value: unknown) =>
      value instanceof Uint8Array ? new TextDecoder().decode(value) : value;
    return JSON.stringify([sessionStorage, history.state, location.href], readable);
  });
  for (const kept of [stores, tab]) {
    expect(kept).toContain("2031-06-17");
    expect(kept).not.toContain("2030-06");
  }
});
