import { mkdirSync, writeFileSync } from "node:fs";
import { assemble } from "../../scripts/site/assemble.mjs";
import { findPages } from "../../scripts/site/pages.mjs";
import { countByTaps, expectCached, TAP_LINK } from "../platform/steps";
import { button } from "../records/steps";
import { expect, tapAt, test } from "../support";
import { EVERY_KEY, listen, load, pack } from "./packs";

/** Ids from `pumzi-voice`'s script. */
const [FITS, REFER_NOW, FAST, RATE, HOW_OLD, START] = ["s142", "s15", "s24", "s41", "s42", "s48"];

test("with a pack, every screen from the age to referral speaks, and a count is silent", async ({ page }) => {
  const heard = await listen(page);
  const expectSaid = (pattern: string) =>
    expect.poll(async () => (await heard()).said.at(-1)).toMatch(RegExp(pattern));
  await page.goto("voice/");
  await load(page, pack());
  await expect(page.getByTestId("recorded")).toHaveText(/: (\d+) of \1$/);

  await page.goto("./");
  await expectSaid("^s69 s70$");
  await button(page, "Skip").click();
  await expectSaid(`^${HOW_OLD} `);
  await page.goto(TAP_LINK);
  await expectSaid(` ${START}$`);
  await page.getByTestId("start").click();
  await page.getByTestId("tap-pad").waitFor();
  const before = await heard();
  expect(before.isSpeaking).toBe(false);
  await tapAt(page, 80);
  await expectSaid(`^${RATE} n${await page.getByTestId("rate").textContent()} ${FAST} `);
  expect((await heard()).said).toHaveLength(before.said.length + 1);

  await button(page, "Yes").click();
  await expectSaid(`^s1 s141 .*${FITS} `);
  await button(page, "Fits in this illness").click();
  await expectSaid(`^${FITS}\\b`);
  await button(page, "Refer now").click();
  await expectSaid(`^${REFER_NOW} s16 ${FITS} `);
});

test("a message of which the pack lacks a line is said whole by the phone's voice", async ({ page }) => {
  const heard = await listen(page);
  await page.goto("voice/");
  await load(page, pack(EVERY_KEY.filter((key) => key !== FAST)));
  await expect(page.getByText(/Lines recorded: [1-9]/).first()).toBeVisible();
  await page.goto(TAP_LINK);
  await countByTaps(page);
  await expect.poll(async () => (await heard()).said.at(-1)).toMatch(/^\d+ breaths a minute\. Fast\./);
});

test.describe("a host's pack", () => {
  test.use({ serviceWorkers: "allow" });

  test("is fetched only for its language, and speaks offline; a bad one stops the build", async ({
    page,
    ownServer,
  }, info) => {
    const [voices, site] = [info.outputPath("voices"), info.outputPath("site")];
    mkdirSync(voices);
    writeFileSync(`${voices}/en.txt`, pack().slice(0, -200));
    await expect(assemble(findPages(), site, { voices })).rejects.toThrow(
      /en.txt: .*part of the file is missing/,
    );
    for (const code of ["en", "sw"]) writeFileSync(`${voices}/${code}.txt`, pack());
    await assemble(findPages(), site, { voices });
    ownServer.publish(site);

    const heard = await listen(page);
    const expectStart = () => expect.poll(async () => (await heard()).said.at(-1)).toContain(START);
    await page.goto(ownServer.url + TAP_LINK);
    await expectStart();
    await expectCached(page);
    expect(ownServer.requests.filter((path) => path.startsWith("voices/"))).toEqual([
      expect.stringMatching(/^voices\/en-/),
    ]);
    await ownServer.stop();
    await page.reload();
    await expectStart();
  });
});
