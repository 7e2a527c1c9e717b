import { setTimeout as sleep } from "node:timers/promises";
import { expect, pumzi, tapAt, test } from "../support";
import { ALERT_NOTES, watchPhone } from "./phone";
import { button, expectRefusal, expectResult, holdClock, press, start, steady, tapAfter } from "./steps";

const CARRY_ON = "To be sure, keep tapping to a full minute";

test("five real touches give a rate, timed at contact", async ({ page }) => {
  await start(page, 6, "tap");
  await tapAt(page, 75);
  await expectResult(page, 75, "fast");
  await expect(button(page, CARRY_ON)).toHaveCount(0);
});

test("a second finger, a bounce and a pinch add no tap", async ({ page }) => {
  await start(page, 6, "tap");
  await page.getByTestId("tap-pad").waitFor();
  const session = await page.context().newCDPSession(page);
  const first = Date.now() / 1000;
  const touch = async (type: "touchStart" | "touchMove" | "touchEnd", at: number, ...ys: number[]) => {
    await sleep(Math.max(0, (first + at) * 1000 - Date.now()));
    await session.send("Input.dispatchTouchEvent", {
      type,
      timestamp: first + at,
      touchPoints: ys.map((y, id) => ({ x: 180, y, id })),
    });
  };
  for (const at of [0, 0.75, 1.5, 2.25]) {
    await touch("touchStart", at, 300);
    await touch("touchEnd", at + 0.02);
    await touch("touchStart", at + 0.06, 300);
    await touch("touchStart", at + 0.3, 300, 350);
    await touch("touchMove", at + 0.4, 150, 550);
    await touch("touchEnd", at + 0.5);
  }
  await expect(page.getByRole("img", { name: "Taps: 4" })).toBeVisible();
  await touch("touchStart", 3, 300);
  await touch("touchEnd", 3.02);
  await expectResult(page, 80, "fast");
  expect(await page.evaluate(() => visualViewport?.scale)).toBe(1);
});

test.describe("with the clock held", () => {
  test.beforeEach(({ page }) => holdClock(page));

  test("uneven taps are shown as such, and the command gives the same rate for them", async ({ page }) => {
    const times = [0, 1, 2.9, 4.4, 6, 7.55, 9];
    await start(page, 24, "tap");
    await tapAfter(page, [1, 1.9, 1.5]);
    await expect(page.locator(".beats .uneven")).toHaveCount(2);
    await page.clock.fastForward(1600);
    await tapAfter(page, [1.55, 1.45]);
    await expectResult(page, 39, "not-fast");
    const answer = pumzi("taps", ...times.map(String), "--age-months", "24", "--json");
    expect(JSON.parse(answer.stdout)).toMatchObject({ rate: expect.closeTo(39.34, 1), verdict: "not-fast" });
  });

  for (const [reason, intervals, wait] of [
    ["uneven-taps", [1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1], 0],
    ["taps-too-fast", steady(150), 0],
    ["too-few-taps", [1, 1], 61],
  ] as const) {
    test(`${reason} is refused`, async ({ page }) => {
      await start(page, 6, "tap");
      await tapAfter(page, [...intervals]);
      await page.clock.fastForward(wait * 1000);
      await expectRefusal(page, reason);
    });
  }

  test("near the cut-off, the taps so far carry on to a full minute", async ({ page }) => {
    await start(page, 24, "tap");
    await tapAfter(page, steady(40));
    await expectResult(page, 40, "fast");
    await page.clock.fastForward(30_000);
    await press(page, CARRY_ON);
    await expect(page.getByTestId("tally")).toHaveText("5");
    // The first of these takes the place of the fifth, at 6 s, and the last falls at 58 s.
    await tapAfter(page, steady(30, 27));
    await page.clock.fastForward(2100);
    await expectResult(page, 31, "not-fast");
    await expect(button(page, CARRY_ON)).toHaveCount(0);
  });

  test("a very slow rate is shown with the alert and a call to look at the child", async ({ page }) => {
    const log = await watchPhone(page);
    await start(page, 6, "tap");
    await tapAfter(page, steady(10));
    await expectResult(page, 10, "not-fast");
    await expect(page.getByRole("alert")).toContainText("Breathing is very slow");
    await expect.poll(log).toMatchObject({ notes: ALERT_NOTES });
  });

  test("one tap too many presses nothing on the result", async ({ page }) => {
    await start(page, 6, "tap");
    await tapAfter(page, steady(60, 4));
    await page.clock.fastForward(1000);
    // A shield is timed by an animation, so that clock is held too.
    const session = await page.context().newCDPSession(page);
    await session.send("Animation.setPlaybackRate", { playbackRate: 0 });
    // Low on the pad, where the result will have its "No".
    await page.touchscreen.tap(80, 595);
    await expect(button(page, "No")).toBeVisible();
    await page.touchscreen.tap(80, 595);
    await session.send("Animation.setPlaybackRate", { playbackRate: 1 });
    await press(page, "Yes", "None of these");
    await expectResult(page, 60, "fast");
  });

  test("the space bar taps too", async ({ page }) => {
    await start(page, 72, "tap");
    for (let tap = 0; tap < 5; tap++) {
      await page.getByTestId("tap-pad").press("Space");
      await page.clock.fastForward(3000);
    }
    await expectResult(page, 20, "none");
  });
});
