// How soon `make dev` shows a line that is changed in a screen. The line is put back afterwards.

import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { launch, PHONE } from "../e2e/support/browser.mjs";
import { report } from "./support/report.mjs";

const SCREEN = "src/home.rs";
const PORT = process.env.PORT ?? "8089";
const ADDRESS = `http://127.0.0.1:${PORT}/`;
const CHANGES = 3;

const source = readFileSync(SCREEN, "utf8");
const server = spawn("make", ["dev", `PORT=${PORT}`], { stdio: ["ignore", 2, 2], detached: true });
const browser = await launch();
try {
  // The first build takes minutes.
  while (
    !(await fetch(ADDRESS).then(
      ({ ok }) => ok,
      () => false,
    ))
  ) {
    if (server.exitCode !== null) throw new Error("`make dev` has stopped.");
    await sleep(1000);
  }
  const page = await browser.newPage(PHONE);
  await page.goto(ADDRESS);
  await page.getByRole("button", { name: "Skip" }).click();
  const seconds = [];
  for (let change = 1; change <= CHANGES; change++) {
    // Trunk ignores changes for a second after a build.
    await sleep(2000);
    const saved = performance.now();
    writeFileSync(SCREEN, source.replace('title="Pumzi"', `title="Change ${change}"`));
    await page.getByRole("heading", { name: `Change ${change}` }).waitFor({ timeout: 300_000 });
    seconds.push((performance.now() - saved) / 1000);
  }
  console.log(`Each change, in seconds: ${seconds.map((each) => each.toFixed(1)).join(", ")}`);
  report("A saved change shows in the browser, median", seconds.sort((a, b) => a - b)[1], "s", 10);
} finally {
  if (server.pid && server.exitCode === null) process.kill(-server.pid);
  writeFileSync(SCREEN, source);
  await browser.close();
}
