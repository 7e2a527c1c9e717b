// Counting phones' own files in the browser, beside the command.

import { readFileSync, statSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { button, fact } from "../records/steps";
import { checkScreen, expect, pumzi, test } from "../support";
import { H264, VP9, writeFilm } from "./films.mjs";

const RATE = 30;
const SLOW = ["-vf", "setpts=4*PTS", "-fps_mode", "passthrough", ...H264];
/** Filmed at 60 frames a second, and played at 15. */
const TAGGED = [
  "-vf",
  "fps=60,setpts=4*PTS",
  "-r",
  "15",
  ...H264,
  "-movflags",
  "use_metadata_tags",
  "-metadata",
  "com.android.capture.fps=60.0",
];
/** A third of the frames are lost after 8 s. Taken as even, their times would give another rate. */
const UNEVEN = ["-vf", "select='lt(t,8)+mod(n,3)'", "-fps_mode", "passthrough"];

interface Kind {
  name: string;
  options: string[];
  /** Changes the file once it is made. */
  alter?: (path: string) => void;
  /** Her answer about its speed, if she is asked, and what the command is told in its place. */
  answer?: string;
  flags?: string[];
}

const KINDS: Kind[] = [
  { name: "H.264.mp4", options: H264, answer: "No" },
  { name: "VP9 with uneven times.webm", options: [...UNEVEN, ...VP9], answer: "No" },
  { name: "uneven times.mov", options: [...UNEVEN, ...H264], answer: "No" },
  {
    name: "on its side.mp4",
    options: ["-vf", "transpose=1,scale=360:480", ...H264],
    alter: turn,
    answer: "No",
  },
  { name: "ten bits.webm", options: ["-pix_fmt", "yuv420p10le", ...VP9], answer: "No" },
  { name: "Android's slow motion.mp4", options: TAGGED, alter: tagAsAndroid },
  { name: "untagged slow motion.mp4", options: SLOW, answer: "4×", flags: ["--sample-rate", "15"] },
];

/** Sets the video's matrix to a quarter turn, as a phone held upright does. */
function turn(path: string): void {
  const bytes = readFileSync(path);
  const matrix = bytes.lastIndexOf("tkhd") + 44;
  [0, -0x10000, 0, 0x10000, 0].forEach((value, place) => bytes.writeInt32BE(value, matrix + 4 * place));
  writeFileSync(path, bytes);
}

/** ffmpeg writes the tag as text, and Android as a float. */
function tagAsAndroid(path: string): void {
  const bytes = readFileSync(path);
  const value = bytes.lastIndexOf("\0\0\0\x01\0\0\0\0" + "60.0");
  bytes.writeUInt32BE(23, value);
  bytes.writeFloatBE(60, value + 8);
  writeFileSync(path, bytes);
}

async function count(page: Page, film: string): Promise<void> {
  await page.goto("study/");
  await page.getByLabel("Count a video").setInputFiles(film);
}

for (const { name, options, alter, answer, flags = [] } of KINDS) {
  test(`${name} is counted as the command counts it`, async ({ page }, info) => {
    const film = writeFilm(info.outputPath(name), RATE, 40, options);
    alter?.(film);
    const { rate } = JSON.parse(pumzi("rate", film, "--json", ...flags).stdout);
    await count(page, film);
    if (answer) await button(page, answer).click();
    await expect(fact(page, "Pumzi's count")).toHaveText(String(RATE), { timeout: 60_000 });
    expect(Math.abs(Number(await page.locator("[data-rate]").getAttribute("data-rate")) - rate)).toBeLessThan(
      1,
    );
  });
}

test("a count can be asked for again by age, and the film is neither stored nor sent", async ({
  page,
}, info) => {
  const methods = new Set<string>();
  page.on("request", (request) => methods.add(request.method()));
  const film = writeFilm(info.outputPath("a.mp4"), RATE, 64, H264);
  await count(page, film);
  await button(page, "No").click();
  await page.getByLabel("Age").selectOption({ index: 1 });
  // A young infant is counted for a whole minute.
  await expect(page.getByText(/Counted from .* to 6\d\.\d s/)).toBeVisible({ timeout: 60_000 });
  await checkScreen(page, "study-count");
  expect([...methods]).toEqual(["GET"]);
  expect(await page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes("a.mp4")))).toEqual(
    [],
  );
  expect((await page.evaluate(() => navigator.storage.estimate())).usage).toBeLessThan(
    statSync(film).size / 4,
  );
});

test("HEVC is counted where the browser has it, and a coding that it lacks is named", async ({
  page,
}, info) => {
  await count(page, writeFilm(info.outputPath("old.mp4"), RATE, 2, ["-c:v", "mpeg4"]));
  await expect(page.getByText("This browser cannot decode MP4V video.")).toBeVisible();

  const hevc = [
    "-c:v",
    "libx265",
    "-preset",
    "ultrafast",
    "-x265-params",
    "log-level=none",
    "-tag:v",
    "hvc1",
  ];
  const config = { codec: "hvc1.1.6.L60.90" };
  const { supported } = await page.evaluate((config) => VideoDecoder.isConfigSupported(config), config);
  await count(page, writeFilm(info.outputPath("iphone.mov"), RATE, supported ? 40 : 2, hevc));
  if (supported) await button(page, "No").click();
  const expected = supported ? "Counted from" : "This browser cannot decode HEVC (H.265) video.";
  await expect(page.getByText(expected)).toBeVisible({ timeout: 60_000 });
});

test("a stream with no clock, and a damaged film, get no rate", async ({ page }, info) => {
  await count(page, writeFilm(info.outputPath("bare.h264"), RATE, 2, H264));
  await expect(page.getByText("cannot play that video")).toBeVisible();

  const film = writeFilm(info.outputPath("damaged.mp4"), RATE, 40, H264);
  const bytes = readFileSync(film);
  writeFileSync(film, bytes.fill(0xff, bytes.length >> 3, bytes.length >> 2));
  await count(page, film);
  await button(page, "No").click();
  await expect(page.getByText("It is damaged")).toBeVisible({ timeout: 60_000 });
});
