// The study page in Chromium: a full minute of 720p video in each coding, beside the command, and a large folder.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { H264, VP9, writeFilm } from "../e2e/study/films.mjs";
import { launch } from "../e2e/support/browser.mjs";
import { serve } from "../e2e/support/server.mjs";
import { report } from "./support/report.mjs";

const WORK = "target/bench/study";
const PUMZI = process.env.PUMZI_BIN ?? "target/release/pumzi";
/** As a phone films: 30 frames a second, with a sensor's noise, at 8 Mbit/s. */
const PHONE = ["-vf", "framerate=30,scale=1280:720,noise=c0s=4:c0f=t"];
const FILMS = {
  "H.264.mp4": [...PHONE, ...H264, "-maxrate", "8M", "-bufsize", "8M"],
  "VP9.webm": [...PHONE, ...VP9, "-b:v", "8M"],
};
const RECORDINGS = 500;

mkdirSync(`${WORK}/belts`, { recursive: true });
const [server, browser] = [await serve(process.env.PUMZI_DIST), await launch()];
try {
  const page = await browser.newPage({ serviceWorkers: "block" });
  page.setDefaultTimeout(600_000);
  for (const [name, options] of Object.entries(FILMS)) await countFilm(page, name, options);
  await scoreFolder(page);
} finally {
  await browser.close();
  await server.stop();
}

/**
 * @param {import("@playwright/test").Page} page
 * @param {string} name
 * @param {string[]} options
 */
async function countFilm(page, name, options) {
  const film = `${WORK}/${name}`;
  if (!existsSync(film)) writeFilm(film, 36, 64, options);
  await page.goto(`${server.url}study/`);
  await page.getByLabel("Count a video").setInputFiles(film);
  await page.getByRole("button", { name: "No" }).click();
  const answer = page.locator(".answer");
  await answer.waitFor();
  const pageS = await timed(() =>
    page
      .getByLabel("Full minute")
      .check()
      .then(() => answer.waitFor()),
  );
  const start = performance.now();
  const command = JSON.parse(
    execFileSync(PUMZI, ["rate", film, "--full-minute", "--json"], { encoding: "utf8" }),
  );
  const commandS = (performance.now() - start) / 1000;
  const what = `a full minute of ${name} at 720p, in the browser`;
  console.log(JSON.stringify({ what, value: command.seconds / pageS, unit: "x real time", at_least: 4 }));
  report("  the command", command.seconds / commandS, "x real time");
  report(
    "  their rates differ by",
    Math.abs(Number(await answer.getAttribute("data-rate")) - command.rate),
    "a minute",
    1,
  );
}

/** @param {import("@playwright/test").Page} page */
async function scoreFolder(page) {
  const rows = Array.from({ length: RECORDINGS }, (_, child) => {
    const rate = 25 + (child % 50);
    const sample = (/** @type {number} */ n) =>
      `${n / 25},${Math.sin((Math.PI * rate * n) / 750).toFixed(3)}\n`;
    writeFileSync(
      `${WORK}/belts/${child}.csv`,
      "t,belt\n" + Array.from({ length: 1600 }, (_, n) => sample(n)).join(""),
    );
    return `${child}.csv,${rate},6\n`;
  });
  writeFileSync(`${WORK}/belts/manifest.csv`, "file,reference,age_months\n" + rows.join(""));
  await page.goto(`${server.url}study/`);
  const [open, score] = [
    page.getByLabel("Open a folder"),
    page.getByRole("button", { name: "Figures and report" }),
  ];
  await open.waitFor();
  const openS = await timed(() => open.setInputFiles(`${WORK}/belts`).then(() => score.waitFor()));
  report(`opening a folder of ${RECORDINGS} belt recordings`, openS, "s");
  report(
    "  its figures and report",
    await timed(() => score.click().then(() => page.getByTestId("report").waitFor())),
    "s",
  );
}

/**
 * @param {() => Promise<unknown>} work
 * @returns {Promise<number>} The seconds that it takes.
 */
async function timed(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
