// The released camera step, built for the browser from the project's history. It is kept in target/.
// Only its core is compiled, under that release's own profile, lock file and `wasm-opt` level.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { bundle, PROGRAM_BROWSERS } from "../../scripts/site/bundle.mjs";
import { run } from "../../scripts/site/compile.mjs";
import { TARGET } from "../../scripts/site/pages.mjs";
import { FEATURES } from "../../scripts/site/shrink.mjs";

export const RELEASED = "5598337";

const MANIFEST = `[package]
name = "step"
edition = "2024"

[dependencies]
pumzi-core.workspace = true
wasm-bindgen.workspace = true
`;
/** What that release's page did with each brightness plane. */
const SOURCE = `use pumzi_core::{Age, Length, Plan, camera::{CameraCounter, luma_frame}};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub struct Counter(CameraCounter);

#[wasm_bindgen]
impl Counter {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(CameraCounter::new(Plan { age: Age::Months(6), length: Length::FullMinute }))
    }

    pub fn step(&mut self, time_s: f64, width: u32, height: u32, levels: &[u8]) -> Option<f64> {
        self.0.push(time_s, &luma_frame(width, height, levels, false)?);
        Some(self.0.progress().outcome?.reading()?.rate)
    }
}

fn main() {}
`;

/** @returns {Promise<{ script: string, wasm: Buffer }>} The script's value is its bindings. */
export async function releasedStep() {
  const folder = resolve(TARGET, `released-${RELEASED}`);
  const wasm = join(folder, "step.wasm");
  if (!existsSync(wasm)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(join(folder, "crates/step/src"), { recursive: true });
    const input = execFileSync("git", ["archive", RELEASED], { maxBuffer: 1e9 });
    execFileSync("tar", ["-xC", folder], { input });
    writeFileSync(join(folder, "crates/step/Cargo.toml"), MANIFEST);
    writeFileSync(join(folder, "crates/step/src/main.rs"), SOURCE);
    const build = "build --quiet --package step --profile wasm-release --target wasm32-unknown-unknown";
    execFileSync("cargo", [...build.split(" "), "--target-dir", "target"], { cwd: folder });
    const linked = join(folder, "target/wasm32-unknown-unknown/wasm-release/step.wasm");
    await run("wasm-bindgen", "--target=web", "--no-typescript", `--out-dir=${folder}`, linked);
    await run("wasm-opt", "-Oz", ...FEATURES, join(folder, "step_bg.wasm"), "--output", wasm);
  }
  const script = await bundle(join(folder, "step.js"), PROGRAM_BROWSERS);
  return { script: `(() => { ${script}; return pumziBindings; })()`, wasm: readFileSync(wasm) };
}
