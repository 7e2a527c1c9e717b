// The referral note: the way to it from the first screen, and the ways to hand it on.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Page } from "@playwright/test";
import { replay, replayFile, silenceSensors } from "../count/phone";
import { expectResultNear, holdClock, press, start, steady, tapAfter } from "../count/steps";
import { openHome } from "../platform/steps";
import { store } from "../records/made-up.mjs";
import { FIXTURE, stored } from "../records/steps";
import { expect, test } from "../support";
import { children, restart, shortCode } from "./steps";

/** A child of 6 months at 55.9 a minute. It is no part of the project. */
const RECORDING = resolve(process.env.SHARED ?? "../shared", "data/mixed/001_cheap-phone.csv");

const SOURCES: [name: string, isThere: boolean, feed: (page: Page) => Promise<void>][] = [
  ["a recording", existsSync(RECORDING), (page) => replayFile(page, RECORDING)],
  ["made-up motion", true, (page) => replay(page, { rate: 56, seconds: 70 })],
];

test.beforeEach(({ page }) => holdClock(page));

for (const [name, isThere, feed] of SOURCES) {
  test(`${name} leads to a note, and after a restart the visit is beside format 1's`, async ({ page }) => {
    test.skip(!isThere, `There is no ${RECORDING}.`);
    await silenceSensors(page);
    await page.goto("supervisor/");
    const lines = readFileSync(FIXTURE, "utf8").trim().split("\n").slice(1);
    const records = lines.map((line) => JSON.parse(line).record);
    await store(
      page,
      records.map((record) => [record.id, JSON.stringify(record)]),
    );

    await openHome(page);
    await press(page, "2 to 11 months", "Start");
    await feed(page);
    await page.clock.runFor(200);
    await expectResultNear(page, 56, "fast");
    const [rate, code] = [await page.getByTestId("rate").textContent(), await shortCode(page)];
    await press(page, "Yes", "Lower chest pulls in", "Refer now", "Referral note");
    const note = [
      "Refer now",
      code,
      /\d:\d\d/,
      "2 to 11 months",
      `${rate} breaths a minute: Fast`,
      "Lower chest pulls in",
    ];
    await expect(page.getByTestId("note").locator("p")).toHaveText(note);

    page = await restart(page);
    await press(page, "History");
    await expect(children(page).locator("b")).toHaveText([
      `Refer now. ${rate}: Fast`,
      "Refer now. 70: Fast",
      "64: Fast",
      "Not counted",
      "59: Not fast",
      "38: Not fast",
      "Refer now. 52: Fast",
    ]);
    expect((await stored(page)).filter((text) => text.includes('"kind":"visit"'))).toHaveLength(7);
    await children(page).first().tap();
    await press(page, "Referral note");
    await expect(page.getByTestId("note").locator("p")).toHaveText(note);
  });
}

test("the same lines go by SMS, to the share sheet with a picture, and alone to the printer", async ({
  page,
}) => {
  await start(page, 6, "tap");
  await tapAfter(page, steady(60));
  await page.getByLabel("Child code").fill("A&B #1?");
  await press(page, "Yes", "Fits in this illness", "Refer now", "Referral note");
  const note = page.getByTestId("note");
  await expect(note).toContainText(/A&B #1\?.*60 breaths a minute: Fast.*Fits in this illness/);
  const text = ["Pumzi", ...(await note.locator("p").allTextContents())].join("\n");
  const sms = await page.getByRole("link", { name: "SMS" }).getAttribute("href");
  expect(sms).toBe(`sms:?&body=${encodeURIComponent(text)}`);

  const handed = await page.evaluateHandle(() => {
    const handed: unknown[] = [];
    window.print = () => void handed.push("print");
    navigator.canShare = () => true;
    navigator.share = async ({ text, files = [] } = {}) => {
      const [file] = files;
      if (handed.length > 1) throw new DOMException("", "NotAllowedError");
      handed.push({ text, type: file.type, width: (await createImageBitmap(file)).width });
    };
    return handed;
  });
  await press(page, "Print", "Share");
  await expect.poll(() => handed.jsonValue()).toEqual(["print", { text, type: "image/png", width: 800 }]);
  const [picture] = await Promise.all([page.waitForEvent("download"), press(page, "Share")]);
  expect(picture.suggestedFilename()).toBe("pumzi-referral.png");

  await page.emulateMedia({ media: "print" });
  await expect(note).toBeVisible();
  await expect(page.getByRole("button").or(page.getByRole("link"))).toHaveCount(0);
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
});
