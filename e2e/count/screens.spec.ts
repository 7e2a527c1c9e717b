import type { Page } from "@playwright/test";
import { checkScreen, expect, test } from "../support";
import { DAY_MS } from "../visit/steps";
import { replay, silenceSensors, watchPhone } from "./phone";
import {
  button,
  expectResult,
  expectTitle,
  holdClock,
  press,
  start,
  steady,
  tapAfter,
  tapMeant,
  useRealTimeouts,
} from "./steps";

/** Touches a button by its picture or icon, as someone who cannot read does. */
async function touch(page: Page, ...signs: string[]) {
  for (const sign of signs)
    await tapMeant(page.locator(`button:has([data-icon="${sign}"], [data-picture="${sign}"])`).last());
}

/** Goes through every screen without reading a word, and calls `visit` on each. */
async function tour(page: Page, visit: (name: string) => Promise<void>) {
  const at = async (name: string, selector: string) => {
    await page.locator(selector).first().waitFor();
    await visit(name);
  };
  await page.goto("");
  await at("guide", ".guide");
  await touch(page, "next", "next", "next", "next");
  await at("guide-end", '[data-picture="guide-signs"]');
  await touch(page, "yes");
  await at("age", ".ages");
  await touch(page, "history");
  await at("no-children", ".seen");
  await touch(page, "back", "calendar");
  await at("birth-date", ".birth-date");
  await touch(page, "back", "warning");
  await at("signs-first", ".signs");
  await touch(page, "sign-fever-or-cold", "warning");
  await at("refer-first", ".referral");
  await touch(page, "note");
  await at("note-uncounted", ".slip");
  await touch(page, "edit");
  await at("age-of-child", ".visit .ages");
  await touch(page, "next-child", "example");
  await at("example", ".example-mark");
  await touch(page, "back", "language");
  await at("language", ".languages");
  await touch(page, "yes", "more");
  await at("more", ".menu");
  await touch(page, "info");
  await at("about", '[data-testid="version"]');
  await touch(page, "back");
  await page.locator(".menu").waitFor();
  await touch(page, "back", "age-2-11-months");
  await at("motion-start", ".cautions");
  await touch(page, "play");
  await page.getByRole("progressbar").waitFor();
  await page.clock.runFor(3000);
  await at("no-sensor", '[data-reason="no-sensor"]');
  await touch(page, "again", "play");
  await replay(page, { rate: 57, seconds: 11 });
  await page.clock.runFor(200);
  await at("counting", ".live-count");
  await page.clock.runFor(3000);
  await at("refusal", '[data-testid="refusal"]');
  await touch(page, "again", "play");
  await replay(page, { rate: 57, seconds: 70 });
  await page.clock.runFor(200);
  await at("result", ".result");
  await touch(page, "yes", "sign-chest-indrawing");
  await at("signs", ".signs");
  await touch(page, "warning");
  await at("refer", ".referral");
  await touch(page, "note");
  await at("note", ".slip");
  await touch(page, "next-child");
  await page.locator(".ages").waitFor();
  await page.goto("?age_months=1&method=tap");
  await at("tap-start", ".how");
  await touch(page, "play");
  await tapAfter(page, [0.8, 0.8]);
  await at("tap-pad", ".beats");
  await page.clock.fastForward(800);
  await tapAfter(page, [0.8]);
  await at("tap-result", ".result");
  await touch(page, "yes", "next");
  await at("count-again", ".notice.warning");
  await touch(page, "again", "method-timer");
  await at("timer-start", '.how [data-picture="method-timer"]');
  await touch(page, "play");
  await tapAfter(page, [10, 10]);
  await touch(page, "back");
  await at("timer", ".stop-question");
  await page.clock.fastForward(40_100);
  await at("keypad", ".keypad");
  await page.locator(".keypad button").nth(2).tap();
  await touch(page, "yes");
  await at("doubt", ".doubt");
  await touch(page, "yes");
  await at("urgent", ".urgent");
  await touch(page, "next-child");
  await at("children", ".children");
  await touch(page, "history");
  await at("history", ".seen .child");
  await page.goto("?age_months=6&method=timer");
  await touch(page, "play");
  await tapAfter(page, [...steady(20, 8), 15, ...steady(20, 8)]);
  await page.clock.fastForward(3100);
  await at("gaps", '[data-picture="timer-missed"]');
  await touch(page, "timer-missed");
  await page.getByTestId("whose").tap();
  await at("details", ".details");
  await page.goto("?age_months=72&method=tap");
  await touch(page, "play");
  await tapAfter(page, steady(20));
  await touch(page, "yes", "next");
  await at("summary", ".rate-card.none + .notice");
  await touch(page, "next-child", "age-unknown", "play");
  await tapAfter(page, steady(45));
  await at("unknown-age", ".band");
  await touch(page, "next-child", "age-2-11-months", "play");
  await tapAfter(page, steady(60));
  await touch(page, "yes", "next", "done-treated");
  await at("fast", '[data-picture="follow-up"]');
  await touch(page, "next-child");
  await page.clock.fastForward(3 * DAY_MS);
  await page.goto("?method=tap");
  await touch(page, "back");
  await at("due", ".child.due");
  await page.locator(".child.due").first().tap();
  await touch(page, "age-2-11-months", "play");
  await tapAfter(page, steady(75));
  await at("follow-up", ".trend");
}

test.beforeEach(async ({ page }) => {
  await holdClock(page);
  await silenceSensors(page);
});

for (const locale of ["en-GB", "ar-EG"]) {
  test.describe(locale, () => {
    test.use({ locale });

    test("every screen is accessible, whole when narrow or large, and reached by pictures alone", async ({
      page,
    }) => {
      test.slow();
      await watchPhone(page, [{ lang: locale, localService: true }]);
      await useRealTimeouts(page);
      await tour(page, async (name) => {
        await checkScreen(page, name);
        const flaws = await page.evaluate(() => [
          ...[...document.querySelectorAll(".picture:empty, .icon:empty")].map(({ outerHTML }) => outerHTML),
          ...[...document.querySelectorAll<HTMLElement>("main button, main a")]
            .filter(
              (target) => target.checkVisibility() && Math.min(target.offsetWidth, target.offsetHeight) < 48,
            )
            .map((target) => target.outerHTML),
        ]);
        expect(flaws, `missing pictures and small targets on "${name}"`).toEqual([]);
      });
    });
  });
}

test("a reload stays on every screen that is not a count", async ({ page }) => {
  await tour(page, async (name) => {
    if (["example", "no-sensor", "counting", "tap-pad", "timer"].includes(name)) return;
    const words = page.locator("main").locator("h1, h2, .rate-card, [aria-pressed=true]");
    const before = await words.allTextContents();
    await page.reload();
    await expect(words, name).toHaveText(before);
  });
});

test("the drawn baby is wholly in view with its question, upright or on its side", async ({ page }) => {
  // A warning makes the longest result.
  for (const rate of [53, 130]) {
    await start(page, 6, "tap");
    await tapAfter(page, steady(rate));
    for (const [width, height] of [
      [320, 568],
      [568, 320],
    ]) {
      await page.setViewportSize({ width, height });
      const baby = page.getByRole("img", { name: "A drawn baby" });
      for (const part of [baby, page.getByText("Same as the child's breathing?"), button(page, "Yes")])
        await expect(part).toBeInViewport({ ratio: 1 });
    }
  }
});

for (const method of ["motion", "tap", "timer"]) {
  test(`Back or a reload ends a ${method} count, and leaves nothing running`, async ({ page }) => {
    const log = await watchPhone(page);
    await page.goto(`?age_months=6&method=${method}`);
    await page.getByTestId("start").waitFor();
    const { timers } = await log();
    const back = async () => {
      await page.goBack();
      if (method !== "timer") return;
      await page.getByRole("button", { name: "Stop the timer" }).waitFor();
      await page.goBack();
    };
    for (const leave of [back, () => page.reload()]) {
      await press(page, "Start");
      // A second one watches over the detector.
      await expect
        .poll(log)
        .toMatchObject({ timers: timers + (method === "motion" ? 2 : 1), wakeLocksHeld: 1 });
      await leave();
      await expect(page.getByTestId("start")).toBeVisible();
      await expect.poll(log).toMatchObject({ timers, wakeLocksHeld: 0, motionListeners: 0 });
    }
  });
}

test("Back retraces the steps, Forward or a card loses nothing, and Back from the first screen leaves", async ({
  page,
}) => {
  await page.goto("");
  await press(page, "Next");
  await page.goBack();
  await expect(page.getByText("Calm the child")).toBeVisible();
  await press(page, "Skip");
  for (const path of [["Language"], ["How to use Pumzi"], ["More", "About Pumzi"]]) {
    await press(page, ...path);
    for (let steps = path.length; steps > 0; steps--) await page.goBack();
    await expectTitle(page, "Pumzi");
  }

  await press(page, "1 to 4 years", "Tap", "Start");
  await tapAfter(page, steady(60));
  await press(page, "Yes", "Fits in this illness", "Refer now");
  for (const selector of [".signs [aria-pressed=true]", ".result"]) {
    await page.goBack();
    await expect(page.locator(selector)).toBeVisible();
  }
  await page.goForward();
  await expect(page.locator(".signs [aria-pressed=true]")).toBeVisible();
  for (const selector of [".result", ".home"]) {
    await page.goBack();
    await expect(page.locator(selector)).toBeVisible();
  }
  await page.getByTestId("child").tap();
  await expectResult(page, 60, "fast");
  await expect(page.getByRole("heading", { name: "Refer now" })).toBeVisible();
  await press(page, "Next child");
  await expectTitle(page, "Pumzi");
  await page.goBack();
  expect(page.url()).toBe("about:blank");
});

test("on a first visit, a link opens each method one touch from counting", async ({ page }) => {
  for (const [method, name] of Object.entries({
    motion: "Belly",
    camera: "Camera",
    tap: "Tap",
    timer: "Timer",
  })) {
    await page.goto(`?age_months=1&method=${method}`);
    await expect(page.getByTestId("start")).toBeInViewport({ ratio: 1 });
    await expect(page.getByRole("button", { name, pressed: true })).toBeVisible();
  }
});

test("a link skips the guide and leaves the address, and one with a bad age asks for it", async ({
  page,
}) => {
  await start(page, 12, "tap");
  await tapAfter(page, steady(40));
  await expectResult(page, 40, "fast");
  expect(new URL(page.url()).search).toBe("");

  await page.goto("?age_months=%3Cb%3Esix&method=timer");
  await press(page, "Under 2 months");
  await expect(page.getByRole("button", { name: "Timer", pressed: true })).toBeVisible();
});

test("the same link opened again is a new child, and never shows the last one's result", async ({ page }) => {
  for (const rate of [75, 80]) {
    await start(page, 1, "tap");
    await tapAfter(page, steady(rate));
    await expectResult(page, rate, "count-again");
  }
});

test("the guide shows once and is found again, and the other pages are behind More", async ({ page }) => {
  await page.goto("");
  await press(page, "Skip");
  await page.goto("?again");
  await press(page, "How to use Pumzi", "Next", "Skip", "More");
  for (const folder of ["sensors", "spirometry", "supervisor"])
    await expect(page.locator(`a[href="./${folder}/"]`)).toBeVisible();
  await press(page, "About Pumzi");
  await expect(page.getByText("has not been validated on children")).toBeVisible();
  await expect(page.getByTestId("version")).toHaveText(/^\d+\.\d+\.\d+/);
});
