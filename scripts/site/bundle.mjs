// Joins and shrinks scripts and style sheets, for the browsers that must run them.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { build, transform } from "esbuild";
import { withPictures } from "./pictures.mjs";

/** The oldest browsers that can run the program. */
export const PROGRAM_BROWSERS = ["chrome97", "firefox102", "safari16"];
/** These style sheets come first, in this order, since the others build on them. */
const FIRST_STYLES = ["tokens.css", "base.css", "kit.css", "flow.css"];

/**
 * @param {string} entry
 * @param {string[]} target
 * @param {Record<string, unknown>} [constants] Values for the names that the script only declares.
 * @returns {Promise<string>}
 */
export async function bundle(entry, target, constants = {}) {
  const define = Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]);
  const { outputFiles } = await build({
    entryPoints: [entry],
    target,
    // Only wasm-bindgen's script exports anything. It is handed its program, so it needs no address of its own.
    globalName: entry.endsWith(".js") ? "pumziBindings" : undefined,
    define: { "import.meta.url": "location.href", ...Object.fromEntries(define) },
    // Cargo may build outside the checkout.
    nodePaths: ["node_modules"],
    format: "iife",
    charset: "utf8",
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** @returns {string[]} The style sheets of every page. */
export function sharedSheets() {
  return [
    ...new Set([...FIRST_STYLES.map((name) => `style/${name}`), ...sheetsIn("style")]),
    "web/boot/boot.css",
  ];
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
export function sheetsIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.filter((name) => name.endsWith(".css")).map((name) => `${folder}/${name}`);
}

/**
 * @param {string[]} paths
 * @param {Record<string, string>} drawings
 * @returns {Promise<string>}
 */
export async function styleSheet(paths, drawings) {
  const source = paths.map((path) => readFileSync(path, "utf8")).join("\n");
  const options = /** @type {const} */ ({ loader: "css", target: PROGRAM_BROWSERS, minify: true });
  return (await transform(withPictures(source, drawings), options)).code;
}
