// Real recordings, fed to the release build, give what the command gives. They are no part of the project.

import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Page } from "@playwright/test";
import { expect, pumzi, test } from "../support";
import { choose } from "../sensors/steps";
import { replayFile } from "./phone";
import { expectRefusal, start } from "./steps";

const DATA = resolve(process.env.SHARED ?? "../shared", "data");
test.skip(!existsSync(DATA), `There are no recordings in ${DATA}.`);

/** The recordings of a set that have a reference, with their paths. */
function referenced(set: string): string[] {
  const rows = readFileSync(join(DATA, set, "manifest.csv"), "utf8")
    .split("\n")
    .map((row) => row.split(","));
  return rows
    .filter(([, kind]) => kind === "breathing" || kind === "irregular")
    .map(([file = ""]) => join(DATA, set, file));
}

async function expectAnswer(page: Page, file: string, ageMonths: number): Promise<void> {
  const answer = JSON.parse(pumzi("rate", file, "--age-months", String(ageMonths), "--json").stdout);
  if (answer.outcome === "rate")
    await expect(page.getByTestId("rate"), file).toHaveText(String(Math.round(answer.rate)));
  else await expectRefusal(page, answer.reason);
}

test("adults' own phones, as motion events", async ({ page, motion }) => {
  test.slow();
  await motion(() => ({ tilt: 0 }));
  // Only the recording's events may reach the page.
  await page.addInitScript(() =>
    addEventListener("devicemotion", (event) => event.isTrusted && event.stopImmediatePropagation()),
  );
  // The app waits for a whole minute from the first breath, so only counts that end before their recording can be compared.
  const endsEarly = (file: string) => JSON.parse(pumzi("rate", file, "--json").stdout).seconds < 55;
  const files = referenced("own-phones").filter(endsEarly);
  expect(files.length).toBeGreaterThan(2);
  for (const file of files) {
    await start(page, 120, "motion");
    await replayFile(page, file);
    await expectAnswer(page, file, 120);
    await page.evaluate(() => sessionStorage.clear());
    await page.goto("about:blank");
  }
});

for (const [set, ageMonths, every] of [
  ["own-phones", 120, 5],
  ["waveform-children", 6, 1],
] as const) {
  test(`${set}, opened as files`, async ({ page }) => {
    test.slow();
    for (const file of referenced(set).filter((_, index) => index % every === 0)) {
      await choose(page, "recording", ageMonths);
      await page.locator("input[type=file]").setInputFiles(file);
      await page.getByTestId("start").click();
      await expectAnswer(page, file, ageMonths);
      await page.evaluate(() => sessionStorage.clear());
      await page.goto("about:blank");
    }
  });
}
