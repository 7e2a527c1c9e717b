import { rmSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { checkScreen, expect, pumzi, test } from "../support";
import { lines, temperature } from "./signals";
import { choose, expectRate } from "./steps";

const open = (page: Page, files: Record<string, string>) =>
  page.locator("input[type=file]").setInputFiles(
    Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: "text/csv",
      buffer: Buffer.from(text),
    })),
  );

test("a spreadsheet's file gives the rate that the command gives, and is not saved", async ({
  page,
}, testInfo) => {
  const row = (timeS: number) => `${Math.round(1000 * timeS)};${temperature(57, timeS).replace(".", ",")}`;
  const text = `\ufeffWard 3\r\n\r\nTime (ms);Temperature (°C)\r\n${lines(10, 0, 60, row)}`;
  writeFileSync(testInfo.outputPath("mask.csv"), text);
  const { rate } = JSON.parse(
    pumzi("rate", testInfo.outputPath("mask.csv"), "--age-months", "6", "--json").stdout,
  );

  await choose(page, "recording");
  await checkScreen(page, "recording-choose");
  await open(page, { "mask.csv": text });
  await page.getByTestId("start").click();
  await expectRate(page, 57, "fast");
  await expect(page.getByTestId("rate")).toHaveText(String(Math.round(rate)));
  await expect(page.getByText("From a file: not saved")).toBeVisible();
  await checkScreen(page, "recording-result");
  await page.goto("supervisor/#history");
  await expect(page.getByText("No records")).toBeVisible();
});

test("a recording in two files is joined, and the page says how it read the columns", async ({ page }) => {
  const turn = (timeS: number) => (2 * Math.PI * 32 * timeS) / 60;
  const header = "time,seconds_elapsed,z,y,x\n";
  await choose(page, "recording");
  await open(page, {
    "TotalAcceleration.csv": header + lines(50, 0.2, 40, (t) => `0,${t},9.8,${0.098 * Math.sin(turn(t))},0`),
    "Gyroscope.csv": header + lines(50, 0.41, 40, (t) => `0,${t},0,0,${0.0335 * Math.cos(turn(t))}`),
  });
  await expect(page.locator(".columns")).toContainText("(rad/s)Gyroscope.csv: x, y, z");
  await checkScreen(page, "recording-columns");
  await page.getByTestId("start").click();
  await expectRate(page, 32, "not-fast");
});

test("a faulty file gets its cause and line, as text, and another can be chosen", async ({ page }) => {
  await choose(page, "recording");
  await open(page, { "belt.csv": "t,value\n0,1\n0.1,2\n0.2,<b>3</b>\n0.3,2\n" });
  await page.locator("summary").click();
  await expect(page.getByTestId("unreadable")).toContainText('line 4: "<b>3</b>" in "value" is not a number');
  await checkScreen(page, "recording-unreadable");
  await open(page, { "belt.csv": "t,value\n0,1\n0.1,2\n" });
  await page.getByTestId("start").click();
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "too-short");
});

test("what a file leaves open is asked", async ({ page }) => {
  // The clock ticks 5,000 times a second. As milliseconds, that would be 10 breaths a minute.
  const row = (t: number) => `${Math.round(5000 * t)},${temperature(96, t)},${temperature(50, t)}`;
  await choose(page, "recording");
  await open(page, { "log.txt": lines(25, 0, 60, row) });
  await page.getByLabel("Samples or frames in a second").fill("25");
  await checkScreen(page, "recording-which-rate");
  await page.getByRole("button", { name: "Next", exact: true }).click();
  await expect(page.getByTestId("question")).toContainText("Which one is the breathing?");
  await checkScreen(page, "recording-which-column");
  await page.getByRole("button", { name: "column 3" }).click();
  await page.getByTestId("start").click();
  await expect(page.getByTestId("rate")).toHaveText("50");
});

test("the likeliest unit of time takes one touch, and a long recording gets its chart", async ({ page }) => {
  const row = (t: number) => `${Math.round(1000 * t)},${temperature(t < 60 ? 30 : 62, t)}`;
  await choose(page, "recording");
  await open(page, { "night.csv": `time,value\n${lines(10, 0, 600, row)}` });
  await page.getByRole("button", { name: "Times are in ms: 10 samples a second" }).click();
  await expect(page.getByTestId("trend").locator("circle")).toHaveCount(10);
  await checkScreen(page, "recording-trend");
  await page.getByTestId("start").click();
  await expectRate(page, 30, "not-fast");
  await expect(page.getByTestId("trend")).toContainText("lasts 10 minutes");
});

test("a record over the limit for tables opens", async ({ page }, testInfo) => {
  const [header, data] = [testInfo.outputPath("r.hea"), testInfo.outputPath("r.dat")];
  writeFileSync(header, "r 2 25\nr.dat 16x4999 1 12 0 0 0 0 EEG\nr.dat 16 1 12 0 0 0 0 Thorax\n");
  const frames = Buffer.alloc(120_000_000);
  for (let n = 0; n < 12_000; n++) {
    frames.writeInt16LE(Math.round(500 * Math.sin((2 * Math.PI * n) / 25)), 10_000 * n + 9998);
  }
  writeFileSync(data, frames);
  await choose(page, "recording");
  await page.locator("input[type=file]").setInputFiles([header, data]);
  await expect(page.getByTestId("trend").locator("circle")).toHaveCount(8);
  await page.getByTestId("start").click();
  await expectRate(page, 60, "fast");
  rmSync(data);
});
