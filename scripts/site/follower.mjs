// The supervisor's program shares much of its code with the counter's, which the service worker has just fetched. So
// it is published once more, packed as if it followed the counter's, which makes it a quarter smaller.

import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { run } from "./compile.mjs";
import { shortHash } from "./files.mjs";
import { wasmOf } from "./programs.mjs";

/** @typedef {import("./pages.mjs").Page} Page */

const FOLLOWER = "supervisor";

/** @param {Page[]} pages */
function pathsOf(pages) {
  const [counter, follower] = [pages[0], pages.find(({ name }) => name === FOLLOWER) ?? pages[0]];
  const hash = shortHash([wasmOf(counter), wasmOf(follower)]);
  const programs = [counter, follower].map(({ compiled, program }) => join(compiled, `${program}_bg.wasm`));
  return { programs, packed: join(follower.compiled, `${FOLLOWER}-after-counter-${hash}.wasm.bin`) };
}

/**
 * @param {Page[]} pages Compiled for a release.
 * @returns {Promise<void>}
 */
export async function packFollower(pages) {
  const { programs, packed } = pathsOf(pages);
  if (existsSync(packed)) return;
  await run("cargo", "run", "--quiet", "--release", "--package", "pumzi-pack", ...programs, packed);
}

/**
 * @param {import("./files.mjs").Files} uncached
 * @param {Page[]} pages
 * @param {Record<string, string[]>} programs Each page's script and program.
 * @returns {import("../../web/worker/build").Build["follower"]}
 */
export function addFollower(uncached, pages, programs) {
  const path = pathsOf(pages).packed;
  if (!existsSync(path)) return undefined;
  const packed = basename(path);
  uncached.set(packed, readFileSync(path));
  return { program: programs[FOLLOWER][1], known: programs[pages[0].name][1], packed };
}
