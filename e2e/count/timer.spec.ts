import { expect, setHidden, test } from "../support";
import { ALERT_NOTES, CHIME_NOTES, watchPhone } from "./phone";
import {
  button,
  expectRefusal,
  expectResult,
  expectTitle,
  holdClock,
  press,
  start,
  steady,
  tapAfter,
} from "./steps";

test.beforeEach(({ page }) => holdClock(page));

test("it is silent for 60 s, then sounds and takes a number, twice in a row", async ({ page }) => {
  const log = await watchPhone(page);
  await start(page, 6, "timer");
  for (const round of [1, 2]) {
    await page.getByTestId("tap-pad").waitFor();
    await page.clock.runFor(30_000);
    await expect(page.getByRole("progressbar")).toHaveAttribute("aria-valuenow", "50");
    await page.clock.fastForward(29_800);
    expect(await log()).toMatchObject({ notes: (round - 1) * CHIME_NOTES, vibrations: round - 1 });
    await page.clock.runFor(300);
    await expect(page.getByText("The minute is over")).toBeVisible();
    await expect(button(page, "Done")).toBeDisabled();
    await press(page, "5", "7", "Delete the last digit", "0", "Done");
    await expectResult(page, 50, "fast");
    await expect.poll(log).toMatchObject({ notes: round * CHIME_NOTES, wakeLocksAsked: round });
    await press(page, "No", "Start");
  }
});

test("it counts taps, less those undone", async ({ page }) => {
  await start(page, 24, "timer");
  await tapAfter(page, steady(24, 24));
  await press(page, "Undo a tap");
  await expect(page.getByTestId("tally")).toHaveText("23");
  await page.clock.fastForward(2600);
  await expectResult(page, 23, "not-fast");
});

test("stray touches neither cancel it nor become the count", async ({ page }) => {
  await start(page, 6, "timer");
  await tapAfter(page, [1]);
  await press(page, "Back", "Back");
  await expect(button(page, "Stop the timer")).toBeVisible();
  await page.clock.runFor(5000);
  await expect(button(page, "Stop the timer")).toBeHidden();
  await page.clock.fastForward(55_000);
  await expect(page.locator("output")).toBeEmpty();
  await press(page, "4", "9", "Done");
  await expectResult(page, 49, "not-fast");
});

test("the phone's own Back only asks, however often, if it is not repeated at once", async ({ page }) => {
  await start(page, 6, "timer");
  for (const percent of ["10", "20"]) {
    await page.getByTestId("tap-pad").waitFor();
    await page.goBack();
    await expect(button(page, "Stop the timer")).toBeVisible();
    await page.clock.runFor(6150);
    await expect(page.getByRole("progressbar")).toHaveAttribute("aria-valuenow", percent);
  }
  await page.goBack();
  await press(page, "Stop the timer");
  await expect(page.getByTestId("start")).toBeVisible();
});

test("it can be stopped on purpose", async ({ page }) => {
  await start(page, 6, "timer");
  await page.getByTestId("tap-pad").waitFor();
  await press(page, "Back", "Stop the timer");
  await expect(page.getByTestId("start")).toBeVisible();
});

test("setting the phone's clock does not move it", async ({ page }) => {
  await start(page, 6, "timer");
  await page.getByTestId("tap-pad").waitFor();
  for (const [date, percent] of [
    ["2030-01-01", "10"],
    ["2020-01-01", "20"],
  ]) {
    await page.clock.setSystemTime(date);
    await page.clock.runFor(6150);
    await expect(page.getByRole("progressbar")).toHaveAttribute("aria-valuenow", percent);
  }
});

test("a hidden page voids the minute, but not the number being entered", async ({ page }) => {
  await start(page, 6, "timer");
  await setHidden(page, true);
  await setHidden(page, false);
  await expectRefusal(page, "interrupted");
  await press(page, "Try again", "Start");
  await page.clock.fastForward(60_100);
  await setHidden(page, true);
  await setHidden(page, false);
  await expectTitle(page, "How many breaths?");
});

test("a number below the range is asked about, and then sounds the alert", async ({ page }) => {
  const log = await watchPhone(page);
  await start(page, 6, "timer");
  await page.clock.fastForward(60_100);
  await press(page, "8", "Done");
  await expectTitle(page, "Is this number right?");
  await press(page, "Yes");
  await expectRefusal(page, "too-slow");
  await expect.poll(log).toMatchObject({ notes: CHIME_NOTES + ALERT_NOTES });
});

test("a digit too few or too many is caught before it is a result", async ({ page }) => {
  await start(page, 6, "timer");
  await page.clock.fastForward(60_100);
  await press(page, "4", "4", "2", "Done");
  await expectTitle(page, "Nobody breathes this fast");
  await expect(button(page, "Yes")).toHaveCount(0);
  await press(page, "Change the number", "2", "Done");
  await expectTitle(page, "Is this number right?");
  await press(page, "Change the number", "4", "2", "Done");
  await expectResult(page, 42, "not-fast");
});

test("the time before a late first tap is left out, and a gap in the taps is asked about", async ({
  page,
}) => {
  await start(page, 24, "timer");
  await page.getByTestId("tap-pad").waitFor();
  await page.clock.fastForward(8500);
  await tapAfter(page, steady(44, 38));
  await page.clock.fastForward(1200);
  await expectResult(page, 44, "fast");

  await press(page, "No", "Start");
  await tapAfter(page, [...steady(30, 12), 12, ...steady(30, 13)]);
  await page.clock.fastForward(2100);
  await expect(page.getByText("Seconds with no tap: 10")).toBeVisible();
  await press(page, "I missed breaths");
  await expectResult(page, 30, "not-fast");
});

test("it works with no audio, no storage and a refused wake lock", async ({ page }) => {
  await page.addInitScript(() => {
    const refuse = () => Promise.reject(new DOMException("", "NotAllowedError"));
    Object.defineProperty(navigator, "wakeLock", { value: { request: refuse } });
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("", "SecurityError");
      },
    });
    for (const name of ["AudioContext", "speechSynthesis"]) Reflect.deleteProperty(window, name);
    Reflect.deleteProperty(Navigator.prototype, "vibrate");
  });
  await start(page, 6, "timer");
  await page.clock.fastForward(60_100);
  await press(page, "3", "3", "Done");
  await expectResult(page, 33, "not-fast");
  await press(page, "No");
  await expect(page.getByText("The screen must stay on")).toBeVisible();
});

test("an installed iPhone app is told to lengthen auto-lock, and sounds past the silent switch", async ({
  page,
}) => {
  await page.addInitScript(() =>
    Object.assign(navigator, { standalone: true, audioSession: { type: "auto" } }),
  );
  await page.goto("?age_months=6&method=timer");
  await expect(page.getByText("auto-lock")).toBeVisible();
  await press(page, "Start");
  expect(await page.evaluate("navigator.audioSession.type")).toBe("playback");
});
