// What fingers, browsers and clocks do to a visit. The rules themselves are tested natively, in pumzi-visit.

import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "@playwright/test";
import { expectStored, exportedCounts } from "../records/steps";
import { checkScreen, expect, middleOf, setHidden, test } from "../support";
import { answerPermission, silenceSensors } from "./phone";
import { button, expectRefusal, expectResult, expectTitle, holdClock, press, start } from "./steps";
import { steady, tapAfter, useRealTimeouts } from "./steps";

/** Two touches on one spot, the second as soon as the next screen is there. */
async function doubleTouch(page: Page, target: Locator, next: Locator): Promise<void> {
  const { x, y } = await middleOf(target);
  // A shield is timed by an animation, so a busy machine must not let it run out.
  const session = await page.context().newCDPSession(page);
  await session.send("Animation.setPlaybackRate", { playbackRate: 0 });
  await page.touchscreen.tap(x, y);
  await next.waitFor();
  await page.touchscreen.tap(x, y);
  await session.send("Animation.setPlaybackRate", { playbackRate: 1 });
}

for (const [place, x] of [
  ["beside the pad", 3],
  ["on the pad", 30],
] as const) {
  test(`a thumb that rests ${place} hides no tap`, async ({ page }) => {
    await start(page, 6, "timer");
    await page.getByTestId("tap-pad").waitFor();
    const session = await page.context().newCDPSession(page);
    const [thumb, finger] = [
      { x, y: 300, id: 0 },
      { x: 200, y: 350, id: 1 },
    ];
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [thumb] });
    for (let tap = 0; tap < 6; tap++) {
      await sleep(500);
      await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [thumb, finger] });
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [finger] });
    }
    // A thumb's own landing on the pad cannot be told from a tap.
    await expect(page.getByTestId("tally")).toHaveText(x === 3 ? "6" : "7");
  });
}

test.describe("with the clock held", () => {
  test.beforeEach(({ page }) => holdClock(page));

  test("a double touch skips no screen, and takes back no sign or count", async ({ page }) => {
    await start(page, 1, "tap");
    await tapAfter(page, steady(75));
    await doubleTouch(page, button(page, "Yes"), page.locator(".look-for-signs"));
    await doubleTouch(page, button(page, "None of these"), button(page, "Cannot count again"));
    await expectResult(page, 75, "count-again");
    await press(page, "Count again", "Start");
    await tapAfter(page, steady(45));
    await doubleTouch(page, button(page, "No"), page.locator(".start"));
    await page.reload();
    await expectTitle(page, "Second count");

    await press(page, "Danger signs");
    await doubleTouch(page, button(page, "Fits in this illness"), button(page, "Refer now"));
    await doubleTouch(page, button(page, "Refer now"), page.locator(".referral"));
    await expectResult(page, 75, "fast");
  });

  test("the phone's Back asks on the keypad and in a minute of taps, and the count goes on", async ({
    page,
  }) => {
    await start(page, 6, "timer");
    await page.clock.fastForward(60_100);
    await press(page, "5", "2");
    await page.goBack();
    await expect(button(page, "Stop the count")).toBeVisible();
    await press(page, "Done");
    await expectResult(page, 52, "fast");

    await press(page, "No", "Tap");
    await page.getByRole("switch", { name: "Full minute" }).tap();
    await press(page, "Start");
    await tapAfter(page, steady(20, 18));
    await page.goBack();
    await expect(button(page, "Stop the count")).toBeVisible();
    await page.clock.fastForward(3000);
    await tapAfter(page, [3]);
    await page.clock.fastForward(3100);
    await expectResult(page, 20, "not-fast");
  });

  test("taps that stop after a result leave it in the history", async ({ page }) => {
    await start(page, 6, "tap");
    await tapAfter(page, steady(53));
    await press(page, "To be sure, keep tapping to a full minute");
    await tapAfter(page, [1.1]);
    await page.clock.fastForward(21_000);
    await expectRefusal(page, "breathing-stopped");
    await expectStored(page, "breathing-stopped");
    expect(await exportedCounts(page)).toMatchObject([{ rate: "53", verdict: "fast" }, { rate: "" }]);
  });

  test("Back from a danger sign on the first screen still refers", async ({ page }) => {
    await page.goto("");
    await press(page, "Skip", "Danger signs", "Fits in this illness");
    await page.goBack();
    await expect(page.getByRole("heading", { name: "Refer now" })).toBeVisible();
  });

  test("hiding the camera's example saves nothing", async ({ page }) => {
    await page.goto("?age_months=6&method=camera");
    await press(page, "Try an example");
    await page.locator(".viewfinder").waitFor();
    await setHidden(page, true);
    await setHidden(page, false);
    await expect(page.getByTestId("refusal")).toBeVisible();
    await expect(page.getByText("Example: not a real child")).toBeVisible();
    await press(page, "Count by tapping");
    await tapAfter(page, steady(30));
    await expectStored(page, '"tap"');
    expect(await exportedCounts(page)).toMatchObject([{ method: "tap" }]);
  });

  test("the page asks not to be translated, and the keypad outlasts a translator that does", async ({
    page,
  }) => {
    await start(page, 6, "timer");
    await page.clock.fastForward(60_100);
    await press(page, "5");
    await expect(page.locator("output")).toHaveJSProperty("translate", false);
    await page.locator("output").evaluate((output) => {
      output.replaceChildren(
        Object.assign(document.createElement("font"), { textContent: output.textContent }),
      );
    });
    await press(page, "2");
    await expect(page.locator("output")).toHaveText("52");
  });

  test("a refused wake lock is mentioned in the count that it threatens", async ({ page }) => {
    await useRealTimeouts(page);
    await page.addInitScript(() => {
      const request = () => Promise.reject(new DOMException("", "NotAllowedError"));
      Object.defineProperty(navigator, "wakeLock", { value: { request } });
    });
    await start(page, 6, "timer");
    await page.getByTestId("tap-pad").waitFor();
    await expect(page.getByText("The screen must stay on")).toBeInViewport({ ratio: 1 });
    await checkScreen(page, "may-sleep");
  });

  test("Brave's silent block is named as such", async ({ page }) => {
    await silenceSensors(page);
    await page.addInitScript(() => Object.assign(navigator, { brave: {} }));
    await start(page, 6, "motion");
    await page.getByRole("progressbar").waitFor();
    await page.clock.runFor(3000);
    await expectRefusal(page, "permission-motion");
    await expect(page.getByTestId("refusal")).toContainText("Settings, Site settings, Motion sensors");
  });
});

test.describe("on an iPhone", () => {
  test.use({ userAgent: "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Version/17.5 Safari/604.1" });

  test("denied motion sends the worker to no setting, since there is none", async ({ page }) => {
    await answerPermission(page, "denied");
    await start(page, 6, "motion");
    await expect(page.getByTestId("refusal")).toContainText("swipe this app closed");
    await checkScreen(page, "denied-on-iphone");
  });
});
