// The camera in Chromium: its step beside the released one's, and what a live count leaves to the page's own thread.
//
// A step is all that is done with a brightness plane over a full minute's count: flow, search, count and messages.
// Chromium slows no worker, so steps are timed at full speed, in turn, in the detector's own worker.

import { createReadStream } from "node:fs";
import { clipPath, fakeCamera, FRAMES_A_SECOND, writeClip } from "../e2e/camera/clips.mjs";
import { launch } from "../e2e/support/browser.mjs";
import { detectorOf } from "../e2e/support/detector.mjs";
import { serve } from "../e2e/support/server.mjs";
import { RELEASED, releasedStep } from "./support/released.mjs";
import { report } from "./support/report.mjs";
import { openSlowPhone, traceCount } from "./support/slow-phone.mjs";

const RATE = 36;
const ROUNDS = 3;

const server = await serve(process.env.PUMZI_DIST);
try {
  await reportSteps();
  for (const canvas of [false, true]) await reportLiveCount(canvas);
} finally {
  await server.stop();
}

async function reportSteps() {
  const { script, wasm } = await releasedStep();
  const browser = await launch();
  try {
    for (const width of [320, 640]) {
      const clip = { rate: RATE, width };
      writeClip(clip);
      server.intercept((path, response) => {
        if (path === "released.wasm") return !!response.end(wasm);
        return path === "clip.y4m" && !!createReadStream(clipPath(clip)).pipe(response);
      });
      for (const hasVectors of [true, false]) {
        const page = await browser.newPage({ serviceWorkers: "block" });
        if (!hasVectors) await page.addInitScript(() => (WebAssembly.validate = () => false));
        await page.goto(server.url);
        const worker = await detectorOf(page);
        await worker.evaluate(`self.released = ${script}; null`);
        const settings = { width, hz: FRAMES_A_SECOND, rate: RATE, rounds: ROUNDS };
        const { ours, released } = await worker.evaluate(timeSteps, settings);
        const what = `camera step ${hasVectors ? "with" : "without"} simd128, ${width} wide, best of ${ROUNDS}`;
        report(what, ours, "ms a frame");
        report(
          `  as a share of ${RELEASED}'s ${released.toFixed(2)} ms`,
          ours / released,
          "",
          hasVectors ? 0.5 : 1,
        );
        await page.close();
      }
    }
  } finally {
    server.intercept();
    await browser.close();
  }
}

/**
 * Runs in the worker. Each count must end in the clip's rate.
 * @param {{ width: number, hz: number, rate: number, rounds: number }} settings
 */
async function timeSteps({ width, hz, rate, rounds }) {
  const [ours, released] = ["pumziBindings", "released"].map((name) => Reflect.get(self, name));
  await released.default({ module_or_path: await (await fetch("released.wasm")).arrayBuffer() });
  const clip = new Uint8Array(await (await fetch("clip.y4m")).arrayBuffer());
  const height = (3 * width) / 4;
  /** @type {Uint8Array[]} */
  const frames = [];
  for (let at = clip.indexOf(10) + 1; at < clip.length; at += 1.5 * width * height) {
    at += "FRAME\n".length;
    frames.push(clip.subarray(at, at + width * height));
  }

  /** @param {(timeS: number, levels: Uint8Array) => number | undefined} step It gives the rate at the end. */
  const time = (step) => {
    const started = performance.now();
    for (let index = 0; index < 90 * hz; index++) {
      const counted = step(index / hz, frames[index % frames.length]) ?? NaN;
      if (index > 55 * hz && Math.abs(counted - rate) <= 1)
        return (performance.now() - started) / (index + 1);
    }
    throw new Error("A full minute's count did not give the clip's rate.");
  };
  const best = { ours: Infinity, released: Infinity };
  for (let round = 0; round < rounds; round++) {
    const [job, counter] = [new ours.Job(), new released.Counter()];
    // `pumzi-detector`'s messages: a start of a full minute's frames at 6 months, and an end that has a rate.
    job.handle(Uint8Array.of(0, 0, 6, 1, 1));
    /** @param {Uint8Array} answer */
    const rateIn = (answer) =>
      answer[1] === 5 && answer[2] === 0 ? new DataView(answer.buffer).getFloat64(3, true) : undefined;
    best.ours = Math.min(
      best.ours,
      time((timeS, levels) => rateIn(job.brightness(timeS, width, height, levels, false))),
    );
    best.released = Math.min(
      best.released,
      time((timeS, levels) => counter.step(timeS, width, height, levels)),
    );
  }
  return best;
}

/** @param {boolean} canvas Whether to take `VideoFrame` away, which older browsers lack. */
async function reportLiveCount(canvas) {
  const browser = await launch(fakeCamera({ rate: RATE }));
  try {
    const { page } = await openSlowPhone(browser);
    await page.goto(`${server.url}?age_months=6&method=camera`);
    await page.getByTestId("offline-ready").waitFor({ timeout: 120_000 });
    if (canvas) await page.evaluate(() => Reflect.deleteProperty(window, "VideoFrame"));
    const { script, busy, seconds, ...longest } = await traceCount(browser, page);
    const frames = seconds * FRAMES_A_SECOND;
    report(
      `the page's script in a camera count${canvas ? " through a canvas" : ""}, slowed 4x`,
      script / frames,
      "ms a frame",
    );
    report("  with the browser's own work: preview, layout and painting", busy / frames, "ms a frame");
    report("  longest task, from Start to the saved result", Math.max(...Object.values(longest)), "ms", 50);
  } finally {
    await browser.close();
  }
}
