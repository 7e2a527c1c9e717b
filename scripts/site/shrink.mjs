// Makes a release program as small as it can be, since users pay for data.

import { readFileSync, writeFileSync } from "node:fs";

/** What Rust uses unasked, and `wasm-opt` must be told of. */
export const FEATURES = ["--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--enable-sign-ext"];
/** Copies of a generic function pack better when they stand together by name, and are neither merged nor inlined. */
const PACK_WELL = [
  "--one-caller-inline-max-function-size=0",
  "--skip-pass=merge-similar-functions",
  "--skip-pass=code-folding",
  "--reorder-functions-by-name",
];
/** What Rust calls to word a panic. A release has nowhere to show the words, and ends in the same trap. */
const PANICS =
  /^(core|alloc|std)\b\S*::(panicking::(panic(_fmt|_display|_bounds_check|_const::\w+)?|assert_failed.*)|slice_(index|error)_fail|(unwrap|expect)_failed|panic_already\w+)(::h\w+)?$/;
/** What a dependency of Leptos exports for streaming from a server, which Pumzi has none of. */
const UNUSED_EXPORTS = /intounderlying/;

/** What `wasm-opt` is told, after {@link trim}. */
export const OPTIMISE = ["-Oz", ...PACK_WELL, "--strip-producers", ...FEATURES];

/**
 * Takes out of a program and its bindings, in place, what `wasm-opt` cannot know to be needless.
 * @param {string} wasm
 * @param {string} bindings
 * @returns {Promise<void>}
 */
export async function trim(wasm, bindings) {
  // Loading it takes a second, which a debug build is spared.
  const { default: binaryen } = await import("binaryen");
  const program = binaryen.readBinary(readFileSync(wasm));
  let script = readFileSync(bindings, "utf8");
  for (let index = 0; index < program.getNumFunctions(); index++) {
    const code = program.getFunctionByIndex(index);
    const { name, module, base, params, results } = binaryen.getFunctionInfo(code);
    if (PANICS.test(name)) Reflect.get(binaryen, "Function").setBody(code, program.unreachable());
    // An import's name ends in a hash, which nothing can pack, and stands in both files.
    if (module && base && script.includes(` ${base}: `)) {
      const short = `_${index.toString(36)}`;
      program.addFunctionImport(name, module, short, params, results);
      script = script.replace(` ${base}: `, ` ${short}: `);
    }
  }
  for (let index = program.getNumExports() - 1; index >= 0; index--) {
    const { name } = binaryen.getExportInfo(program.getExportByIndex(index));
    if (UNUSED_EXPORTS.test(name)) program.removeExport(name);
  }
  binaryen.setDebugInfo(true);
  // The constants come first. Binaryen's types lack these two calls.
  const calls = /** @type {Record<string, (of: unknown) => { offset: number, data: ArrayBuffer }>} */ (
    Object(program)
  );
  const { offset, data } = calls.getDataSegmentInfo(calls.getDataSegmentByIndex(0));
  const binary = Buffer.from(program.emitBinary());
  const start = binary.indexOf(Buffer.from(data));
  forgetPlaces(binary.subarray(start, start + data.byteLength), offset);
  writeFileSync(wasm, binary);
  writeFileSync(bindings, script);
  program.dispose();
}

/**
 * Clears where in the source each panic is, which only its words would have told. That also keeps the builder's folders
 * out of the site. Rust stores the address and length of the file's name, then a line and a column.
 * @param {Buffer} constants
 * @param {number} address Theirs.
 */
function forgetPlaces(constants, address) {
  const found = [];
  for (let at = 0; at + 16 <= constants.length; at += 4) {
    const start = constants.readUInt32LE(at) - address;
    const end = start + constants.readUInt32LE(at + 4);
    if (start >= 0 && end > start + 3 && constants.toString("latin1", end - 3, end + 1) === ".rs\0")
      found.push([at, at + 16], [start, end]);
  }
  for (const [from, to] of found) constants.fill(0, from, to);
}
