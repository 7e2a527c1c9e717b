// What goes with a rate or a refusal: the margin, warnings, advice and "finish now".

import { fhirFaults } from "../records/fhir";
import { download, expectStored, exportedCounts } from "../records/steps";
import { checkScreen, expect, test } from "../support";
import { ALERT_NOTES, CHIME_NOTES, replay, silenceSensors, watchPhone } from "./phone";
import { button, expectRefusal, expectResult, expectResultNear, expectTitle, holdClock } from "./steps";
import { press, start, steady, tapAfter, useRealTimeouts } from "./steps";

test.beforeEach(async ({ page }) => {
  await holdClock(page);
  await useRealTimeouts(page);
  await silenceSensors(page);
});

test("a newborn at 16 a minute gets the alert, and its warning is in the history and exports", async ({
  page,
}) => {
  const log = await watchPhone(page);
  await start(page, 1, "tap");
  await tapAfter(page, steady(16));
  await expectResult(page, 16, "not-fast");
  await expectTitle(page, "Look at the child now");
  await expect(page.getByTestId("warning")).toHaveAttribute("data-warning", "too-slow");
  await expect.poll(log).toMatchObject({ notes: ALERT_NOTES });
  await checkScreen(page, "too-slow");
  await press(page, "Yes", "None of these");
  await expect(page.getByTestId("warning")).toBeVisible();
  await expect(page.locator(".rate-card.not-fast")).toHaveCount(0);
  await expectStored(page, '"signs":[]');

  expect(await exportedCounts(page)).toMatchObject([{ rate: "16", warning: "too-slow", margin: "" }]);
  const bundle = JSON.parse(String(await download(page, "Make FHIR file", /\.json$/)));
  expect(bundle.entry[0].resource.note).toEqual([{ text: "too-slow" }]);
  expect(fhirFaults(bundle.entry[0].resource)).toEqual([]);
  await page.goto("supervisor/#history");
  await expect(page.getByTestId("warning")).toHaveText("Breathing is very slow");
});

test("an adult's pace is no result until taps agree, and taps that do not agree decide", async ({ page }) => {
  const log = await watchPhone(page);
  for (const [tapped, shown] of [
    [21, 19],
    [30, 30],
  ]) {
    await start(page, 24, "motion");
    await replay(page, { rate: 19, seconds: 70 });
    await page.clock.runFor(200);
    await expect(page.getByTestId("warning")).toHaveAttribute("data-warning", "adult-pace");
    await expect(
      page.getByTestId("rate").or(page.getByTestId("verdict")).or(button(page, "Yes")),
    ).toHaveCount(0);
    await expect.poll(log).toMatchObject({ notes: CHIME_NOTES });
    if (tapped !== shown) await checkScreen(page, "adult-pace");
    await press(page, "Count by tapping");
    await tapAfter(page, steady(tapped));
    await expectResult(page, shown, "not-fast");
  }
});

test("a count can be finished once its class is beyond doubt, and shows its seconds and margin", async ({
  page,
}) => {
  await page.goto("?age_months=6&method=motion");
  await page.getByRole("switch", { name: "Full minute" }).tap();
  await press(page, "Start");
  await replay(page, { rate: 75, seconds: 4 });
  await page.clock.runFor(200);
  await expect(button(page, "Finish now")).toBeHidden();
  await replay(page, { rate: 75, from: 4, seconds: 35 });
  await page.clock.runFor(200);
  await checkScreen(page, "may-finish");
  await press(page, "Finish now");
  await page.clock.runFor(200);
  await expectResultNear(page, 75, "fast");
  await expect(page.getByTestId("counted")).toHaveText(/^3[0-5] s$/);
  await expect(page.locator(".rate-scale .margin")).toHaveAttribute("d", /^M/);
  await expect(page.getByTestId("warning")).toHaveCount(0);
  await expectStored(page, '"margin"');
  const [{ margin }] = await exportedCounts(page);
  expect(Number(margin)).toBeGreaterThan(0);
});

test("a lap is shown as a position, and movement gets a picture of what would help", async ({ page }) => {
  await page.goto("?age_months=6&method=motion");
  await expect(page.locator('[data-picture="safety-lap"]')).toBeInViewport({ ratio: 1 });
  await press(page, "Start");
  await replay(page, { rate: 50, seconds: 9 });
  await replay(page, { rate: 97, from: 9, seconds: 11, depth: 40 });
  await page.clock.runFor(200);
  await expect(page.locator('.ring [data-picture^="advice-"]')).toBeVisible();
  await checkScreen(page, "advice");
});

test("a refusal offers each other method", async ({ page }) => {
  await start(page, 6, "tap");
  await tapAfter(page, steady(200));
  await expectRefusal(page, "taps-too-fast");
  await expect(page.getByRole("navigation").getByRole("button")).toHaveText(["Belly", "Camera", "Timer"]);
  await press(page, "Belly", "Start");
  await page.getByRole("progressbar").waitFor();
  await page.clock.runFor(3000);
  await expectRefusal(page, "no-sensor");
  await expect(page.getByRole("navigation").getByRole("button")).toHaveText(["Camera", "Timer"]);
  await expect(button(page, "Count by tapping")).toBeVisible();
});
