// The programs that make up the site: the counter, and one for each folder of pages/.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";

/**
 * @typedef {object} Page
 * @property {string} name
 * @property {string} source The folder of its Cargo.toml.
 * @property {string} program The name of its package and of its binary.
 * @property {string} path Where it is served: empty for the counter, and otherwise ending in `/`.
 * @property {string} linked What Cargo makes of it.
 * @property {string} compiled The folder for its WebAssembly and bindings.
 */

/**
 * The counter, then the others.
 * @param {boolean} [debug] A debug build has folders of its own.
 * @returns {Page[]}
 */
export function findPages(debug = false) {
  /** @type {(name: string, source: string, path: string) => Page} */
  const describe = (name, source, path) => {
    const program = String(readToml(join(source, "Cargo.toml")).package.name);
    const compiled = join(TARGET, "site", debug ? "debug" : "release", name);
    return { name, source, program, path, linked: linkedPath(program, debug), compiled };
  };
  const others = readdirSync("pages").filter((name) => existsSync(join("pages", name, "Cargo.toml")));
  return [describe("counter", ".", ""), ...others.map((name) => describe(name, `pages/${name}`, `${name}/`))];
}

/**
 * @param {string} program
 * @param {boolean} debug
 * @returns {string}
 */
export function linkedPath(program, debug) {
  return join(TARGET, "wasm32-unknown-unknown", debug ? "debug" : "wasm-release", `${program}.wasm`);
}

/**
 * @param {string} path
 * @returns {Record<string, Record<string, unknown>>}
 */
export function readToml(path) {
  return /** @type {Record<string, Record<string, unknown>>} */ (parse(readFileSync(path, "utf8")));
}

/** Where Cargo builds. */
export const TARGET = process.env.CARGO_TARGET_DIR ?? "target";
