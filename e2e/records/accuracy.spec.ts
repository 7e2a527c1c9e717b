import { writeFile } from "node:fs/promises";
import { unzipSync } from "fflate";
import { checkScreen, expect, pumzi, tapAt, test } from "../support";
import { madeUpVisit, store } from "./made-up.mjs";
import { countSamples } from "./samples";
import { button, download, enter, expectStored, exportedCounts, fact, rows, stored, tap } from "./steps";

test("a paired count stays hidden until the reference is in, which then goes with its raw signal", async ({
  page,
}) => {
  await page.goto("supervisor/#paired");
  await page.getByLabel("Ask for the supervisor's count first").check();
  await page.getByLabel("Keep raw signals").check();
  await checkScreen(page, "paired");

  await page.goto("./?age_months=6&method=motion");
  await countSamples(page, { rate: 30 });
  const question = page.getByRole("heading", { name: "Supervisor's count" });
  await expect(question).toBeVisible({ timeout: 90_000 });
  await expectStored(page, '"motion"');
  await page.reload();
  await expect(question).toBeVisible();
  await expect(page.getByTestId("rate")).toHaveCount(0);
  await checkScreen(page, "reference");
  await enter(page, 32);
  const shown = await page.getByTestId("rate").textContent();
  await expectStored(page, '"reference":32');

  await page.goto("supervisor/#export");
  const files = unzipSync(await download(page, "Make zip file", /replay/));
  const [row] = rows(files["manifest.csv"]);
  expect(row).toMatchObject({ reference: "32", rate: shown });
  expect(rows(files[row.file])[0]).toMatchObject({ az: expect.stringMatching(/^9\./) });
});

test("no raw signal is kept unless that is switched on", async ({ page }) => {
  await page.goto("./?age_months=6&method=motion");
  await countSamples(page, { rate: 30 });
  await expect(page.getByTestId("rate")).toBeVisible({ timeout: 90_000 });
  await expectStored(page, '"motion"');
  await page.goto("supervisor/#backup");
  const [, line] = String(await download(page, "Make backup", /backup/)).split("\n");
  expect(Object.keys(JSON.parse(line))).toEqual(["record", "crc32"]);
  await page.goto("supervisor/#history");
  await expect(page.locator(".trace .line")).toHaveAttribute("d", /^M.{500}/);
});

test("the supervisor can skip, and an emergency never waits for her", async ({ page }) => {
  await page.goto("supervisor/#paired");
  await page.getByLabel("Ask for the supervisor's count first").check();
  await page.goto("./?age_months=6&method=tap");
  await tap(page, 100);
  await button(page, "Skip").click();
  await button(page, "No").click();
  await tap(page, 130);
  await expect(page.getByText("Breathing is very fast")).toBeVisible();
  await expect.poll(async () => JSON.parse((await stored(page))[0]).counts).toHaveLength(2);
  expect(await exportedCounts(page)).toMatchObject([
    { rate: "100", reference: "", matches_child: "no" },
    { rate: "130", reference: "" },
  ]);
});

test("the agreement page and `pumzi agree` give the same figures", async ({ page }, info) => {
  await page.goto("supervisor/#agreement");
  await expect(page.getByText("There are no paired counts yet.")).toBeVisible();
  // Rates from 34 to 65, too high by -2, 0, 1 and 5 in turn: 1 on average, and three in four within 2.
  const pairs = Array.from({ length: 32 }, (_, index) => {
    const [rate, error] = [34 + index, [-2, 0, 1, 5][index % 4]];
    return madeUpVisit(index, { rate, reference: rate - error, method: error === 5 ? "camera" : "motion" });
  });
  const refused = madeUpVisit(40, {
    reference: 44,
    outcome: { refused: "unclear" },
    verdict: "none",
    standing: "refused",
  });
  await store(page, [...pairs, refused, madeUpVisit(41)]);
  await page.reload();
  await expect(fact(page, "Pairs")).toHaveText("32");
  await expect(fact(page, "Refused counts")).toHaveText("3% (1 of 33)");
  await expect(fact(page, "Bias")).toHaveText("1.0 (0.1 to 1.9)");
  await expect(fact(page, "Within 2 a minute")).toHaveText("75% (58% to 87%)");
  await expect(page.getByRole("img", { name: "Bland-Altman plot" }).locator("circle")).toHaveCount(32);
  await expect(page.getByText("Too few pairs")).toHaveCount(0);
  await checkScreen(page, "agreement");
  const onPage = await Promise.all(
    ["Upper limit of agreement", "Kappa"].map((name) => fact(page, name).textContent()),
  );

  await page.getByLabel("Method").selectOption({ label: "Camera (8)" });
  await expect(fact(page, "Bias")).toContainText("5.0");
  await expect(page.getByText("Too few pairs")).toBeVisible();

  await page.goto("supervisor/#export");
  await writeFile(info.outputPath("counts.csv"), await download(page, "Make CSV", /counts/));
  const found = JSON.parse(pumzi("agree", info.outputPath("counts.csv"), "--json").stdout);
  const written = (name: string, places: number): string => {
    const [value, low, high] = [found[name], ...found[`${name}_ci`]].map((figure) => figure.toFixed(places));
    return `${value} (${low} to ${high})`;
  };
  expect(onPage).toEqual([written("loa_high", 1), written("kappa", 2)]);
  expect(found.by_method.camera).toMatchObject({ pairs: 8, bias: 5, too_few: true });
});

test("practice tells how close the count was, by taps or by the minute, and saves nothing", async ({
  page,
}) => {
  const hiddenRate = async (): Promise<number> =>
    Math.round(60 / parseFloat((await page.locator(".baby animate[dur]").getAttribute("dur")) ?? ""));
  await page.goto("supervisor/#practice");
  await checkScreen(page, "practice");
  await button(page, "Tap").click();
  const first = await hiddenRate();
  await expect(page.locator("main")).not.toContainText(String(first));
  await checkScreen(page, "practice-tapping");
  await tapAt(page, 100);
  await expect(fact(page, "True rate")).toHaveText(String(first));
  await expect(page.getByText(`Too high by ${100 - first}.`)).toBeVisible();
  await checkScreen(page, "practice-result");

  // The made-up clock must also stop the timer that already draws the baby.
  const stopReal = await page.evaluateHandle(() => clearInterval.bind(window));
  await page.clock.install();
  await stopReal.evaluate((real) => {
    const madeUp = clearInterval;
    window.clearInterval = (id) => [madeUp, real].forEach((stop) => stop(id));
  });
  await button(page, "Timer").click();
  const second = await hiddenRate();
  await checkScreen(page, "practice-timing");
  await page.clock.fastForward(60_000);
  await enter(page, second - 2);
  await expect(page.getByText("Well counted")).toBeVisible();
  await expect(fact(page, "Within 2 a minute")).toHaveText("50% (1 of 2)");

  await page.goto("supervisor/#history");
  await expect(page.getByText("No records")).toBeVisible();
});
