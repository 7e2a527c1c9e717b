import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { button, download } from "../records/steps";
import { checkScreen, expect, launchOptions, test } from "../support";
import { listen, load, pack } from "./packs";

/** Syllables of 0.3 s, one a second, for Chromium's made-up microphone. */
const SOUND = join(tmpdir(), `pumzi-microphone-${process.pid}.wav`);
const FAKE = ["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream"];

test.use({ launchOptions: launchOptions([...FAKE, `--use-file-for-fake-audio-capture=${SOUND}`]) });

test.beforeAll(() => {
  const source = "aevalsrc='0.3*sin(2*PI*(300+200*t)*t)*lt(mod(t,1),0.3)':s=48000:d=4";
  execFileSync("ffmpeg", ["-v", "error", "-y", "-f", "lavfi", "-i", source, SOUND]);
});

test.afterAll(() => rmSync(SOUND));

test("she records, listens, stops halfway, and another phone plays the file", async ({
  page,
  browser,
  baseURL,
}) => {
  const heard = await listen(page);
  const record = async (label: string) => {
    await button(page, label).click();
    await expect(page.getByText("Speak now")).toBeVisible();
    await page.waitForTimeout(2000);
    await button(page, "Stop").click();
    await expect(button(page, "Listen")).toBeVisible();
  };
  await page.goto("supervisor/");
  await checkScreen(page, "supervisor-menu");
  await button(page, "Voice").click();
  await page.getByLabel("Language that you speak").fill("Dholuo <b>");
  await button(page, "Record").click();
  await checkScreen(page, "voice-line");
  await record("Record");
  await record("Record again");
  await checkScreen(page, "voice-line-recorded");
  await button(page, "Listen").click();
  const [samples, peak] = (await heard()).sounds[2];
  expect(samples / 8000).toBeGreaterThan(1);
  expect(peak).toBeGreaterThan(0.2);

  await page.goto("voice/");
  await expect(page.getByTestId("recorded")).toHaveText(/: 1 of \d+/);
  await checkScreen(page, "voice");
  const file = await download(page, "Make the file", /^pumzi-voice-.*\.txt$/);
  await button(page, "Record").click();
  await expect(page.getByRole("heading", { name: /^Line 2 / })).toBeVisible();

  const other = await browser.newPage({ baseURL });
  const heardThere = await listen(other);
  await other.goto("voice/");
  await load(other, file);
  await expect(other.getByLabel("Language that you speak")).toHaveValue("Dholuo <b>");
  await other.goto("voice/#1");
  await button(other, "Listen").click();
  expect((await heardThere()).sounds).toEqual([[samples, peak]]);
  await other.close();
});

test("a bad pack is refused with its cause, and the phone's own stays", async ({ page }) => {
  await page.goto("voice/");
  // The sentence of s3 has changed its meaning, so its clip is left out.
  await load(page, pack(["s1", "s3", "s4"]));
  await expect(page.getByTestId("recorded")).toHaveText(/: 2 of/);
  const bad: [string | Buffer, string][] = [
    ["t,value\n0,1\n", "not a Pumzi voice"],
    [pack().slice(0, 5000), "Part of the file is missing"],
    [pack().replace("s2 ", "s200 "), "Line 4 of the file is damaged"],
    [pack().replace("pack 1", "pack 2"), "newer Pumzi"],
    [Buffer.alloc(8_000_001, pack()), "8 MB"],
  ];
  for (const [file, cause] of bad) {
    await load(page, file);
    await expect(page.getByRole("alert")).toContainText(cause);
  }
  await page.reload();
  await expect(page.getByTestId("recorded")).toHaveText(/: 2 of/);
});
