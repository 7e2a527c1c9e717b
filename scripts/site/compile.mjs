// Turns what Cargo linked into what a browser runs: WebAssembly, and the JavaScript that binds it.

import { execFile } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { compress } from "lzma1";
import { shortHash } from "./files.mjs";
import { OPTIMISE, trim } from "./shrink.mjs";

const PATH = [resolve(".tools/bin"), resolve("node_modules/.bin"), process.env.PATH].join(delimiter);

/**
 * Leaves `PROGRAM.js` and `PROGRAM_bg.wasm` in the program's `compiled` folder, and for a release `packed` too.
 * @param {import("./programs.mjs").Program} program
 * @param {boolean} debug
 * @param {string} [bound] A folder where wasm-bindgen has already left them.
 * @returns {Promise<void>}
 */
export async function compile({ program, compiled, linked }, debug, bound) {
  const inputs = shortHash(
    [linked, "package-lock.json", new URL(import.meta.url), new URL("shrink.mjs", import.meta.url)].map(
      (path) => readFileSync(path),
    ),
  );
  const stamp = join(compiled, "inputs");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === inputs) return;

  rmSync(compiled, { recursive: true, force: true });
  if (bound) cpSync(bound, compiled, { recursive: true });
  else await run("wasm-bindgen", "--target=web", "--no-typescript", `--out-dir=${compiled}`, linked);
  const wasm = join(compiled, `${program}_bg.wasm`);
  if (!debug) {
    await trim(wasm, join(compiled, `${program}.js`));
    await run("wasm-opt", ...OPTIMISE, wasm, "--output", wasm);
    writeFileSync(join(compiled, "packed"), compress(readFileSync(wasm), 7));
  }
  writeFileSync(stamp, inputs);
}

/**
 * @param {string} command
 * @param {string[]} args
 */
export async function run(command, ...args) {
  await promisify(execFile)(command, args, { env: { ...process.env, PATH } }).catch((error) => {
    throw error.code === "ENOENT" ? new Error(`cannot run ${command}: \`make dist\` installs it`) : error;
  });
}
