import { writeFileSync } from "node:fs";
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

test("what a file leaves open is asked, and a doubtful clock raises no alert", async ({ page }) => {
  // The clock ticks 5,000 times a second. As milliseconds, that would be 10 breaths a minute.
  const row = (t: number) => `${Math.round(5000 * t)},${temperature(96, t)},${temperature(50, t)}`;
  await choose(page, "recording");
  await open(page, { "log.txt": lines(25, 0, 60, row) });
  await checkScreen(page, "recording-which-column");
  await page.getByRole("button", { name: "column 3" }).click();
  await page.getByLabel("Samples or frames in a second").fill("25");
  await checkScreen(page, "recording-which-rate");
  await page.getByRole("button", { name: "Next", exact: true }).click();
  await page.getByTestId("start").click();
  await expect(page.getByTestId("rate")).toHaveText("50");
});
