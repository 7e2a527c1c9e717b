// The supervisor's manual from end to end, and a month of 400 workers.

import { readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { button, holdClock, press, tapMeant, useRealTimeouts } from "../count/steps";
import { madeUpVisit, store } from "../records/made-up.mjs";
import { download, fact, restoreFixture, rows } from "../records/steps";
import { checkScreen, expect, pumzi, test } from "../support";
import { PHONE } from "../support/browser.mjs";
import { children, countTaps, DAY_MS } from "../visit/steps";
import { EXAMPLE, host, scan } from "./steps";

const START = Date.UTC(2031, 0, 10, 9);

async function see(page: Page, age: string, rate: number, ...ending: string[]): Promise<void> {
  await press(page, age);
  await countTaps(page, rate);
  await press(page, "Yes", ...ending);
}

test("from setting up three phones to the month's DHIS2 file, the totals equal a count by hand", async ({
  page,
  browser,
  ownServer,
}, info) => {
  test.slow();
  host(ownServer, EXAMPLE);
  await page.clock.setFixedTime(START + 5 * DAY_MS);
  await page.goto(`${ownServer.url}supervisor/`);
  await checkScreen(page, "supervisor");
  await tapMeant(page.getByRole("button", { name: "Set up a phone" }));

  const backups: string[] = [];
  async function worker(code: string, unit: string, work: (phone: Page) => Promise<void>): Promise<void> {
    await page.getByLabel("Worker's code").fill(code);
    await page.getByLabel("Unit").selectOption(unit);
    const context = await browser.newContext({ ...PHONE, serviceWorkers: "block" });
    const phone = await context.newPage();
    await phone.clock.install({ time: START });
    await phone.clock.pauseAt(START + 3_600_000);
    await phone.goto(await scan(page));
    await expect(fact(phone, "Worker's code")).toHaveText(code);
    await press(phone, "Yes");
    await phone.getByRole("heading", { name: "Phone check" }).waitFor();
    await phone.goto(ownServer.url);
    await press(phone, "Skip");
    await work(phone);
    await phone.goto(`${ownServer.url}supervisor/#backup`);
    await phone.clock.resume();
    backups.push(info.outputPath(`${code}.txt`));
    writeFileSync(info.outputPath(`${code}.txt`), await download(phone, "Make backup", /backup/));
    await context.close();
  }
  await worker("A1", "Mlimani", async (phone) => {
    await see(phone, "2 to 11 months", 60, "None of these", "Treated", "Next child");
    await see(phone, "1 to 4 years", 30, "None of these", "Next child");
    await phone.clock.fastForward(2 * DAY_MS);
    await phone.reload();
    await tapMeant(children(phone).filter({ hasText: "Today" }));
    await see(phone, "2 to 11 months", 40, "None of these", "Next child");
  });
  await worker("B2", "Mlimani", async (phone) => {
    await see(phone, "1 to 4 years", 50, "None of these", "Next child");
    await see(phone, "1 to 4 years", 60, "None of these", "Next child");
  });
  await worker("C3", "Ziwani", (phone) => see(phone, "Under 2 months", 75, "Feeds poorly", "Refer now"));
  await checkScreen(page, "set-up-a-phone");

  await page.goto(`${ownServer.url}supervisor/#team`);
  await page.getByLabel("Choose a backup").setInputFiles([...backups, backups[0]]);
  const team = page.getByTestId("worker");
  await expect(team.getByRole("link")).toHaveText(["B2", "A1", "C3"]);
  await expect(team.first().locator(".concern")).toContainText("100% (2 of 2)");
  await checkScreen(page, "team");

  await page.goto(`${ownServer.url}supervisor/#month`);
  const report = page.getByTestId("report");
  await expect(report.getByRole("row", { name: /^All/ }).getByRole("cell")).toHaveText([
    "6",
    "6",
    "4",
    "1",
    "1",
  ]);
  await checkScreen(page, "month");
  expect(
    decodeURIComponent((await page.getByRole("link", { name: "SMS" }).getAttribute("href")) ?? ""),
  ).toContain("2031-01\nSeen 6, Counted 6, Fast 4, Referred 1, Followed up 1");
  expect(rows(await download(page, "Make CSV", /report-2031-01/)).at(-1)).toMatchObject({
    name: "C3",
    fast: "1",
  });
  const file = String(await download(page, "Make DHIS2 file", /dhis2-2031-01/));
  const values: Record<string, string>[] = JSON.parse(file).dataValues;
  const of = (unit: string) => values.filter(({ orgUnit }) => orgUnit === unit).map(({ value }) => value);
  // Seen, fast under 2 months, fast and older, referred, followed up.
  expect([of("ExampleOrg1"), of("ExampleOrg2")]).toEqual([[..."50301"], [..."11010"]]);
  const own = info.outputPath("dhis2.json");
  pumzi("report", ...backups, "--month", "2031-01", "--programme", "examples/programme.toml", "--dhis2", own);
  expect(readFileSync(own, "utf8")).toBe(file);

  await page.goto(`${ownServer.url}supervisor/#team`);
  await expect(team).toHaveCount(3);
  await expect(page.getByTestId("filter")).toHaveCount(0);

  // Their children are not the supervisor's to follow up.
  await page.goto(ownServer.url);
  await press(page, "Skip", "History");
  await expect(page.getByText("No records")).toBeVisible();
});

test("one filter holds from screen to screen, says so, and is in the names of files", async ({ page }) => {
  await page.goto("supervisor/");
  await store(
    page,
    [0, 1, 2, 800].map((index) => madeUpVisit(index, { reference: 40 }, { worker: `W${index % 2}` })),
  );
  await button(page, "Team").click();
  await tapMeant(page.getByRole("link", { name: "W0" }));
  await expect(page.getByTestId("record")).toHaveCount(3);
  await page.getByLabel("Month").selectOption("2026-01");
  await expect(page.getByTestId("record")).toHaveCount(2);
  for (const [screen, shown] of [
    ["team", page.getByTestId("worker")],
    ["agreement", fact(page, "Pairs").getByText("2")],
    ["month", page.getByRole("row", { name: "All 2 2 0 0 0" })],
    ["export", button(page, "Make CSV")],
  ] as const) {
    await page.goto(`supervisor/#${screen}`);
    await expect(shown).toHaveCount(1);
    await expect(page.getByTestId("filter")).toContainText("2026-01, Worker W0");
  }
  expect(rows(await download(page, "Make CSV", /visits-filtered/)).map(({ code }) => code)).toEqual([
    "K-0",
    "K-2",
  ]);
  await press(page, "Show all");
  await expect(page.getByLabel("Worker")).toHaveValue("");
  expect(rows(await download(page, "Make CSV", /visits-\d/))).toHaveLength(4);
});

test("the report prints on one page for up to 400 workers", async ({ page }) => {
  await page.goto("supervisor/");
  for (const workers of [24, 80, 400]) {
    await store(
      page,
      Array.from({ length: workers }, (_, index) => madeUpVisit(index, {}, { worker: `CHW-${index}` })),
    );
    await page.goto("supervisor/#month");
    await page.reload();
    await expect(page.getByTestId("report").locator(".workers tbody tr")).toHaveCount(workers);
    const path = process.env.PUMZI_SHOTS && `${process.env.PUMZI_SHOTS}/report-${workers}.pdf`;
    expect(
      String(await page.pdf({ format: "A4", path })).match(/\/Type \/Page\b/g),
      `${workers}`,
    ).toHaveLength(1);
  }
  await page.goto("supervisor/#team");
  await expect(page.getByTestId("worker")).toHaveCount(400);
});

test("a worker who restores her own backup on a new phone gets her children back with one touch", async ({
  page,
}) => {
  await holdClock(page);
  await useRealTimeouts(page);
  await page.goto("?age_months=6&method=tap");
  await countTaps(page, 60);
  await page.goto("supervisor/#backup");
  const buffer = await download(page, "Make backup", /backup/);
  await page.evaluate(() => {
    localStorage.clear();
    indexedDB.deleteDatabase("pumzi");
  });
  await page.reload();
  await page.getByLabel("Choose a backup").setInputFiles({ name: "b.txt", mimeType: "text/plain", buffer });
  await press(page, "That was my phone: show them");
  await page.goto("");
  await press(page, "Skip");
  await expect(children(page)).toHaveCount(1);
});

test("the children of a backup that names no phone stay off the first screen too", async ({ page }) => {
  await page.clock.setFixedTime(Date.UTC(2026, 2, 7));
  await restoreFixture(page);
  await page.goto("");
  await press(page, "Skip", "History");
  await expect(page.getByText("No records")).toBeVisible();
  await page.goto("supervisor/#backup");
  await press(page, "That was my phone: show them");
  await page.goto("");
  await expect(children(page)).toHaveCount(3);
});
