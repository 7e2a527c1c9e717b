// How much more memory the whole browser takes while a large backup is made and saved, and while it is restored.
// It reads Linux's /proc. The profile is on disk, as a phone's is: a private window keeps its whole store in memory.

import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { countId, madeUpVisit, store } from "../e2e/records/made-up.mjs";
import { launchOptions, PHONE } from "../e2e/support/browser.mjs";
import { serve } from "../e2e/support/server.mjs";
import { report } from "./support/report.mjs";

const VISITS = Number(process.env.PUMZI_VISITS ?? 20_000);
/** About what 15 s of raw motion takes. */
const SIGNAL_BYTES = 50_000;
const BUDGET_MB = 200;
const LOT = 500;
const PATIENCE = { timeout: 900_000 };

/** @typedef {import("@playwright/test").Page} Page */

const [folder, server] = [mkdtempSync(join(tmpdir(), "pumzi-backup-")), await serve(process.env.PUMZI_DIST)];

/**
 * Opens the backup screen on a phone that keeps its store from one call to the next.
 * @param {string} phone
 * @param {(page: Page) => Promise<unknown>} work
 * @param {string} [name] Reports under this name how far the memory rose, and how long it took.
 */
async function on(phone, work, name) {
  const options = { ...launchOptions(), ...PHONE, serviceWorkers: /** @type {const} */ ("block") };
  const context = await chromium.launchPersistentContext(join(folder, phone), options);
  try {
    const page = await context.newPage();
    await page.goto(`${server.url}supervisor/#backup`);
    await page.getByRole("button", { name: "Make backup" }).waitFor();
    const session = await context.browser()?.newBrowserCDPSession();
    const megabytes = async () => {
      const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
      return processInfo.reduce((sum, { id }) => sum + ownKilobytes(id), 0) / 1000;
    };
    const [before, start] = [await megabytes(), performance.now()];
    let most = before;
    const watch = setInterval(async () => (most = Math.max(await megabytes().catch(() => 0), most)), 100);
    await work(page).finally(() => clearInterval(watch));
    if (!name) return;
    report(`${name}, more memory`, Math.round(most - before), "MB", BUDGET_MB);
    report(`${name}, time`, Math.round((performance.now() - start) / 1000), "s");
  } finally {
    await context.close();
  }
}

/**
 * The resident memory of a process that no file backs.
 * @param {number} id
 */
function ownKilobytes(id) {
  const sizes = readFileSync(`/proc/${id}/status`, "utf8").matchAll(/^Rss(?:Anon|Shmem):\s+(\d+)/gm);
  return [...sizes].reduce((sum, [, size]) => sum + Number(size), 0);
}

/** @param {Page} page */
async function fill(page) {
  const row = () => `${Array.from({ length: 7 }, () => (20 * Math.random()).toFixed(1))}\n`;
  const signal = Array.from({ length: SIGNAL_BYTES / 30 }, row)
    .join("")
    .slice(0, SIGNAL_BYTES);
  for (let first = 0; first < VISITS; first += LOT) {
    const indexes = Array.from({ length: Math.min(LOT, VISITS - first) }, (_, at) => first + at);
    await store(
      page,
      indexes.map((index) => madeUpVisit(index)),
    );
    await store(
      page,
      indexes.map((index) => [countId(index), signal]),
      "attachments",
    );
  }
}

/** @type {string[]} */
const files = [];

/** @param {Page} page */
async function backUp(page) {
  await page.getByRole("button", { name: "Make backup" }).click();
  const buttons = page.getByRole("button", { name: "Download" });
  await buttons.first().waitFor(PATIENCE);
  for (const button of await buttons.all()) {
    const [download] = await Promise.all([page.waitForEvent("download", PATIENCE), button.click()]);
    files.push(join(folder, download.suggestedFilename()));
    await download.saveAs(files[files.length - 1]);
  }
}

/** @param {Page} page */
async function restore(page) {
  await page.getByLabel("Choose a backup").setInputFiles(files);
  await page.getByText(`Restored: ${VISITS}. Already here: 0.`).waitFor(PATIENCE);
}

try {
  if (process.platform === "linux") {
    await on("first", fill);
    await on("first", backUp, `backup of ${VISITS} visits with raw signals`);
    report(
      "that backup, size",
      Math.round(files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6),
      "MB",
    );
    await on("second", restore, "restoring it");
  }
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
