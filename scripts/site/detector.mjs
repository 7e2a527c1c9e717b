// The detector's worker, which a release has twice from one source: without `simd128`, and with it.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { bundle, PROGRAM_BROWSERS } from "./bundle.mjs";
import { compile, run } from "./compile.mjs";
import { addByContent } from "./files.mjs";
import { linkedPath } from "./pages.mjs";
import { addProgram } from "./programs.mjs";

const PROGRAM = "pumzi-detector";
/** With no `--package`, Cargo picks the features that it picked for Trunk, and so compiles no macro again. */
const BUILD = `build --quiet --target wasm32-unknown-unknown --profile wasm-release --bin ${PROGRAM}`.split(
  " ",
);
const WITH_VECTORS = [
  'target.wasm32-unknown-unknown.rustflags=["-Ctarget-feature=+simd128"]',
  'profile.wasm-release.package.pumzi-core.opt-level="s"',
].flatMap((setting) => ["--config", setting]);

/**
 * @param {string} folder That of all compiled programs.
 * @param {boolean} [debug]
 * @returns {import("./programs.mjs").Program[]}
 */
function builds(folder, debug = false) {
  const linked = linkedPath(PROGRAM, debug);
  return ["detector", "detector-simd"].map((name) => ({
    name,
    program: PROGRAM,
    linked,
    compiled: join(folder, name),
  }));
}

/**
 * Trunk has had Cargo link the first. Cargo keeps the work for both, and leaves the latest at the one address.
 * @param {string} folder
 * @param {boolean} debug
 * @returns {Promise<void>}
 */
export async function compileDetectors(folder, debug) {
  const [plain, vectors] = builds(folder, debug);
  await compile(plain, debug);
  if (debug) return;
  await run("cargo", ...BUILD, ...WITH_VECTORS);
  await compile(vectors, debug);
}

/**
 * @param {import("./files.mjs").Files} files
 * @param {import("./files.mjs").Files} uncached
 * @param {string} folder
 * @returns {Promise<string[][]>} Each one's script and program. A debug build gives its only one twice.
 */
export async function addDetectors(files, uncached, folder) {
  const added = [];
  for (const build of builds(folder).filter(({ compiled }) => existsSync(compiled))) {
    const { wasm, script } = await addProgram(files, uncached, build);
    const worker = await bundle("web/detector/main.ts", PROGRAM_BROWSERS, { PROGRAM: wasm });
    added.push([addByContent(files, `${build.name}.js`, script + worker), wasm]);
  }
  return [added[0], added[1] ?? added[0]];
}
