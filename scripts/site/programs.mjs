// Adds a compiled program to the site.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, PROGRAM_BROWSERS } from "./bundle.mjs";
import { addByContent } from "./files.mjs";

/** @typedef {Pick<import("./pages.mjs").Page, "name" | "program" | "linked" | "compiled">} Program */

/**
 * @param {Program} program
 * @returns {Buffer}
 */
export function wasmOf({ compiled, program }) {
  return readFileSync(join(compiled, `${program}_bg.wasm`));
}

/**
 * @param {import("./files.mjs").Files} files
 * @param {import("./files.mjs").Files} uncached Gets its packed copy, if it has one.
 * @param {Program} program
 * @returns {Promise<{ wasm: string, script: string }>} Its address, and the text of the script that binds it.
 */
export async function addProgram(files, uncached, program) {
  const wasm = addByContent(files, `${program.name}.wasm`, wasmOf(program));
  const packed = join(program.compiled, "packed");
  // The name that web/unpack.ts asks for.
  if (existsSync(packed)) uncached.set(`${wasm}.bin`, readFileSync(packed));
  return { wasm, script: await bundle(join(program.compiled, `${program.program}.js`), PROGRAM_BROWSERS) };
}
