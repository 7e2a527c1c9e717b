// Finds the programs that the tests drive. Run by itself, it prints Chromium's path or fails.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** Where macOS keeps browsers, which are not on its PATH. */
const MAC_FOLDERS = ["Chromium", "Google Chrome", "Firefox"].map(
  (name) => `/Applications/${name}.app/Contents/MacOS`,
);

/**
 * The path of the first of these programs that is installed.
 * @param {string[]} names
 * @returns {string | undefined}
 */
export function findProgram(...names) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...MAC_FOLDERS];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** @returns {string} */
export function findChromium() {
  const path =
    process.env.PUMZI_CHROMIUM ??
    findProgram("chromium", "chromium-browser", "google-chrome", "Chromium", "Google Chrome");
  if (!path)
    throw new Error("No Chromium or Chrome on PATH: install one, or set PUMZI_CHROMIUM to its path.");
  return path;
}

/**
 * Chromium without its windows, which opens a page with a third less work. It cannot install an app or ask for a camera.
 * @returns {string}
 */
export function findShell() {
  return process.env.PUMZI_CHROMIUM ?? findProgram("chromium-headless-shell") ?? findChromium();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findChromium());
