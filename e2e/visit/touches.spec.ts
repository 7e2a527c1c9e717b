// Stray touches, made at real times on whatever is there. A locator would wait for the shield to go.

import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Locator, Page } from "@playwright/test";
import { button, expectResult, expectTitle, holdClock, press, start, steady, tapAfter } from "../count/steps";
import { answerDialog, expectStored, restoreFixture, stored } from "../records/steps";
import { expectTally, fill, setUp, test as withServer } from "../send/steps";
import { expect, middleOf, test, touchAt } from "../support";
import { load, pack } from "../voice/packs";

type Place = { x: number; y: number };

/** A toddler's, whose breath is longer than any delay that a keypad could bear. */
const RATE = 36;
const CARRY_ON = "To be sure, keep tapping to a full minute";

async function touchTwice(page: Page, target: Locator, apartMs = 150): Promise<void> {
  const middle = await middleOf(target);
  await touchAt(
    page,
    [0, apartMs].map((ms) => ({ ...middle, ms })),
  );
}

/** Where a button will be after a toddler's taps. A page with its clock held finds that out at once. */
async function placeAfterTaps(browser: Browser, name: string, isPaired: boolean): Promise<Place> {
  const page = await browser.newPage();
  await holdClock(page);
  await startTaps(page, isPaired);
  await tapAfter(page, steady(RATE));
  const box = await button(page, name).boundingBox();
  await page.close();
  if (!box) throw new Error(`There is no "${name}".`);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

async function startTaps(page: Page, isPaired: boolean): Promise<void> {
  if (isPaired) {
    await page.goto("supervisor/#paired");
    await page.getByLabel("Ask for the supervisor's count first").check();
  }
  await start(page, 24, "tap");
}

/** Five taps that make a count and two too many, all on the place where this button appears. */
async function tapSeven(page: Page, browser: Browser, name: string, isPaired = false): Promise<Place> {
  const place = await placeAfterTaps(browser, name, isPaired);
  await startTaps(page, isPaired);
  const isOnPad = ({ x, y }: Place) => !!document.elementFromPoint(x, y)?.closest(".tap-pad");
  await expect.poll(() => page.evaluate(isOnPad, place)).toBe(true);
  await touchAt(
    page,
    [0, 1, 2, 3, 4, 5, 6].map((beat) => ({ ...place, ms: (beat * 60_000) / RATE })),
  );
  return place;
}

/** Touches a button at once, with no wait for any shield. */
async function touchNow(page: Page, target: Locator, ...times: number[]): Promise<void> {
  const box = await target.boundingBox();
  if (!box) throw new Error("The target is not on the screen.");
  await touchAt(
    page,
    times.map((ms) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2, ms })),
  );
}

for (const name of ["No", "Yes", CARRY_ON]) {
  test(`a sixth and a seventh tap do not press "${name}", and a touch elsewhere is taken at once`, async ({
    page,
    browser,
  }) => {
    await tapSeven(page, browser, name);
    await expectResult(page, RATE, "not-fast");
    await touchNow(page, page.getByTestId("whose"), 0);
    await expect(page.getByTestId("count")).toHaveAttribute("data-standing", "decided");
    await expectStored(page, '"matches_child":null');
  });
}

test("in a paired count they type nothing, and that key works once she has stopped", async ({
  page,
  browser,
}) => {
  await tapSeven(page, browser, "5", true);
  await expectTitle(page, "Supervisor's count");
  await expect(page.locator("output")).toBeEmpty();
  for (const key of ["5", "0", "Done"]) await button(page, key).tap();
  await expectStored(page, '"reference":50');
});

test("the keypad takes a digit half a second after the minute, and the same one again", async ({ page }) => {
  await holdClock(page);
  await start(page, 6, "timer");
  await page.getByTestId("tap-pad").waitFor();
  await page.clock.fastForward(60_100);
  await touchNow(page, button(page, "4"), 500, 650);
  await touchNow(page, button(page, "Done"), 0);
  await expectResult(page, 44, "not-fast");
});

test("a double touch deletes no record and no voice, however slow it is", async ({ page }) => {
  const tryBoth = async (target: Locator): Promise<void> => {
    for (const apartMs of [150, 1000]) {
      await touchTwice(page, target, apartMs);
      await answerDialog(page, "Cancel");
    }
  };
  await restoreFixture(page);
  await tryBoth(button(page, "Delete all records"));
  await page.goto("supervisor/#history");
  await page.getByText("Details").first().tap();
  await tryBoth(button(page, "Delete"));
  expect(await stored(page)).toHaveLength(7);

  await page.goto("voice/");
  await load(page, pack(["s1", "s4"]));
  await tryBoth(button(page, "Delete"));
  await page.reload();
  await expect(page.getByTestId("recorded")).toHaveText(/: 2 of/);
});

test("a double touch on Skip or an age opens one screen, and changes nothing on it", async ({ page }) => {
  await page.goto("");
  await touchTwice(page, button(page, "Skip"));
  for (const age of ["Under 2 months", "2 to 11 months", "1 to 4 years", "Older or unknown"]) {
    await expectTitle(page, "Pumzi");
    await touchTwice(page, button(page, age));
    await expect(page.getByTestId("start")).toBeVisible();
    await expect(page.getByRole("navigation").getByRole("button").first()).toHaveAttribute(
      "aria-pressed",
      "true",
    );
    await expect(page.getByRole("switch", { checked: true })).toHaveCount(0);
    await press(page, "Next child");
  }
});

withServer("a double touch on Send does not press Stop", async ({ page, target }) => {
  await fill(page, 130);
  await setUp(page, target.token);
  await expectTally(page, 0, 130);
  target.api.spoil((serve) => sleep(500).then(serve));
  await touchTwice(page, button(page, "Send"));
  await expectTally(page, 130, 0);
});
