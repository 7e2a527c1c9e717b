// Making a reference by marking breaths, and scoring Pumzi against it.

import { execFileSync } from "node:child_process";
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { checkScreen, expect, pumzi, test } from "../support";
import { button, exportedCounts, fact, restoreFixture } from "../records/steps";
import { pressAt, saved, sayName } from "./steps";

/** Twenty seconds at 25 frames a second, in a coding that every browser plays. */
function film(path: string, ...options: string[]): string {
  const source = ["-f", "lavfi", "-i", "testsrc=duration=20:size=160x120:rate=25", "-pix_fmt", "yuv420p"];
  execFileSync("ffmpeg", [
    "-v",
    "error",
    ...source,
    "-c:v",
    "libvpx-vp9",
    "-cpu-used",
    "8",
    ...options,
    path,
  ]);
  return path;
}

const textFile = (name: string, text: string) => ({
  name,
  mimeType: "text/plain",
  buffer: Buffer.from(text),
});

test("a video is marked, survives a reload, and its rate is saved, compared and attached", async ({
  page,
}, info) => {
  const video = film(info.outputPath("child 7.mp4"));
  await restoreFixture(page);
  await page.goto("study/");
  await button(page, "Back").click();
  await button(page, "Study").click();
  await page.getByLabel("Open a video").setInputFiles(video);
  await expect(page.getByText("Does this video play slower than life?")).toBeVisible();
  await checkScreen(page, "marking-speed");
  await button(page, "No").click();
  await checkScreen(page, "marking-who");
  await sayName(page, "Amina");
  await button(page, "One frame on").click();
  await expect(page.getByTestId("place")).toHaveText("0.04 / 20");
  await page.getByLabel("Speed").selectOption("0.25");
  await button(page, "Play").click();
  await expect(page.getByTestId("place")).not.toHaveText("0.04 / 20");
  await expect(page.locator("video")).toHaveJSProperty("playbackRate", 0.25);
  await button(page, "Pause").click();

  await pressAt(page, "b", 1, 3, 5, 7, 11, 17, 19, 9);
  await pressAt(page, "u", 9);
  await pressAt(page, "c", 10, 15);
  await page.getByRole("slider").fill("8");
  await button(page, "Breath").click();
  await expect(page.getByTestId("marked")).toHaveText("Breaths marked: 9");
  await checkScreen(page, "marking-video");

  await page.reload();
  await expect(page.getByText("child 7.mp4 (Amina)")).toBeVisible();
  await checkScreen(page, "marking-choose");
  await page.getByLabel("Open a video").setInputFiles(video);
  await button(page, "No").click();
  await sayName(page, "amina ");
  await button(page, "Undo").click();
  await button(page, "Finish").click();
  // Six certain breaths in fifteen calm seconds.
  await expect(page.getByTestId("marked-rate")).toHaveText("24");
  expect(await saved(page, "child 7.breaths")).toBe("1.000\n3.000\n5.000\n7.000\n17.000\n19.000\n");

  await page.getByLabel("Choose marks").setInputFiles(textFile("b.breaths", "1.2\n3.2\n5.2\n7.2\n9.2\n"));
  await expect(fact(page, "Breaths that both marked")).toHaveText("80% (4 of 5)");
  await expect(page.getByText("Pumzi's count")).toHaveCount(1);
  await page.getByRole("combobox").selectOption({ index: 1 });
  await button(page, "Save the reference").click();
  await expect(page.getByText("Pumzi's count")).toHaveCount(2);
  await checkScreen(page, "marking-result");
  expect((await exportedCounts(page)).at(-1)?.reference).toBe("24");
});

test("slow motion is marked in real time, and a stretch that was not watched can be left out", async ({
  page,
}, info) => {
  const tag = ["-movflags", "use_metadata_tags", "-metadata", "com.android.capture.fps=100"];
  await page.goto("study/");
  await page.getByLabel("Open a video").setInputFiles(textFile("notes.mp4", "no video"));
  await expect(page.getByText("cannot play that video")).toBeVisible();
  await button(page, "Back").click();
  await page.getByLabel("Open a video").setInputFiles(film(info.outputPath("slow.mp4"), ...tag));
  await sayName(page, "Amina");
  await pressAt(page, "b", 1, 2, 3, 4);
  await expect(page.locator("video")).toHaveJSProperty("currentTime", 16);
  await button(page, "Finish").click();
  await expect(page.getByTestId("marked-rate")).toHaveText("48");

  await page.reload();
  const untagged = film(info.outputPath("plain.mp4"));
  await page.getByLabel("Open a video").setInputFiles(untagged);
  await button(page, "4×").click();
  await sayName(page, "Amina");
  await pressAt(page, "b", 1, 2, 3, 4);
  await button(page, "Finish").click();
  await expect(page.getByTestId("marked-rate")).toHaveText("48");

  await page.reload();
  await page.getByLabel("Open a video").setInputFiles(untagged);
  await button(page, "No").click();
  await sayName(page, "Amina");
  await pressAt(page, "b", 3, 4, 5, 6, 17, 18, 19);
  await button(page, "Finish").click();
  // The unmarked ends are no part of the time, and the gap between is, until she leaves it out.
  await expect(fact(page, "Calm time, in seconds")).toHaveText("17.5");
  await button(page, "I did not watch it: leave it out").click();
  await expect(fact(page, "Calm time, in seconds")).toHaveText("6.5");
});

test("the first address and its nameless drafts still open, and nobody is shown another's marks", async ({
  page,
}, info) => {
  const video = film(info.outputPath("a.mp4"));
  const draft = '{"length_s":20.0,"events":[{"certain":1.0},{"certain":3.0}]}';
  await page.goto("marking/");
  await page.evaluate(
    ([key, draft]) => localStorage.setItem(key, draft),
    [`pumzi-marks:${statSync(video).size}/1 a.mp4`, draft],
  );
  for (const [name, answer, marked] of [
    ["Joy", "No", 0],
    ["Amina", "Yes", 2],
    ["Joy", "", 0],
    ["Amina", "", 2],
  ] as const) {
    await page.getByLabel("Open a video").setInputFiles(video);
    await button(page, "No").click();
    await sayName(page, name);
    if (answer) await button(page, answer).click();
    await expect(page.getByTestId("marked")).toHaveText(`Breaths marked: ${marked}`);
    await button(page, "Back").click();
  }
});

test("a recording's trace is marked unseen, and the command scores Pumzi against the saved marks", async ({
  page,
}, info) => {
  const belt = (row: number): string => Math.sin((2 * Math.PI * row) / 50).toFixed(3);
  const log = Array.from({ length: 500 }, (_, row) => `${belt(3 * row)},${belt(row)}\n`).join("");
  await page.goto("study/");
  await page.getByLabel("Open a recording").setInputFiles(textFile("belt.txt", log));
  await page.getByLabel("Samples or frames in a second").fill("25");
  await button(page, "Next").click();
  await button(page, "column 2").click();
  await sayName(page, "Amina");
  await pressAt(page, "b", 0.5, 2.5, 4.5, 6.5, 8.5, 10.5, 12.5, 14.5, 18.5, 16.5);
  await expect(page.getByText("Pumzi's count")).toHaveCount(0);
  await checkScreen(page, "marking-trace");
  await button(page, "Finish").click();
  await expect(page.getByTestId("marked-rate")).toHaveText("30");
  await expect(fact(page, "Pumzi's count")).toHaveText("30");

  const study = info.outputPath("study");
  mkdirSync(study);
  writeFileSync(`${study}/belt.marks`, await saved(page, "belt.marks"));
  writeFileSync(`${study}/belt.txt`, log);
  writeFileSync(`${study}/manifest.csv`, "file,column,sample_rate\nbelt.txt,2,25\n");
  expect(JSON.parse(pumzi("score", study, "--json").stdout)).toMatchObject({ cases: 1, minute2: 1 });
});

test("a unit of time is asked for, and further blocks are told of, before the first mark", async ({
  page,
}) => {
  const rows = (seconds: number, time: (row: number) => number): string =>
    Array.from({ length: 25 * seconds }, (_, row) => `${time(row)}\t${Math.sin(row / 8)}\n`).join("");
  await page.goto("study/");
  await page
    .getByLabel("Open a recording")
    .setInputFiles(textFile("a.csv", `t\tbelt\n${rows(20, (row) => 20 * row)}`));
  await expect(page.getByText("Times are in ms: 50 samples a second")).toBeVisible();
  await checkScreen(page, "marking-which-unit");
  await page.getByLabel("Samples or frames in a second").fill("25");
  await button(page, "Next").click();
  await sayName(page, "Amina");
  await expect(page.getByTestId("place")).toHaveText("0.00 / 20");

  await button(page, "Back").click();
  const block = (seconds: number): string =>
    `Interval=\t0.04 s\nChannelTitle=\tFlow\n${rows(seconds, (row) => row / 25)}`;
  await page.getByLabel("Open a recording").setInputFiles(textFile("lab.txt", block(20) + block(30)));
  await page.getByLabel("several recordings").selectOption("2");
  await expect(page.getByText("Only block 2")).toBeVisible();
  await checkScreen(page, "marking-blocks");
  await button(page, "Mark breaths").click();
  await sayName(page, "Amina");
  await expect(page.getByTestId("place")).toHaveText("0.00 / 30");
});
