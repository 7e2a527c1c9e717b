// Many counts in one page, as in a day's work, and what they leave behind. A spec and a benchmark share it.
// The samples and taps carry made-up timestamps, so that a count takes a moment instead of half a minute.

import { detectorOf } from "../support/detector.mjs";

/** Switches for a camera that shows Chromium's test picture. */
export const FAKE_CAMERA = ["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream"];

/**
 * @typedef {object} Held What the page holds at one moment.
 * @property {number} wasmBytes The page's and the detector's together.
 * @property {number} intervals
 * @property {number} cameras
 * @property {number} wakeLocks
 *
 * @typedef {import("@playwright/test").Page} Page
 */

/**
 * Makes the page keep track of what it holds. Call it before the page opens.
 * @param {Page} page
 * @returns {Promise<void>}
 */
export async function trackResources(page) {
  await page.addInitScript(() => {
    /** @type {(owner: object, name: string, see: (result: never, argument: never) => unknown) => void} */
    const spy = (owner, name, see) => {
      const original = Reflect.get(owner, name);
      Reflect.set(owner, name, (/** @type {never[]} */ ...args) => {
        const result = original.apply(owner, args);
        if (result instanceof Promise)
          result.then(
            (value) => see(/** @type {never} */ (value), args[0]),
            () => {},
          );
        else see(/** @type {never} */ (result), args[0]);
        return result;
      });
    };
    const intervals = new Set();
    /** @type {MediaStream[]} */
    let streams = [];
    /** @type {WakeLockSentinel[]} */
    let locks = [];
    /** @type {WebAssembly.Memory} */
    let memory;
    spy(window, "setInterval", (id) => intervals.add(id));
    spy(window, "clearInterval", (_, id) => intervals.delete(id));
    if (navigator.mediaDevices) spy(navigator.mediaDevices, "getUserMedia", (stream) => streams.push(stream));
    if (navigator.wakeLock) spy(navigator.wakeLock, "request", (lock) => locks.push(lock));
    spy(WebAssembly, "instantiate", (/** @type {WebAssembly.Instance} */ instance) => {
      memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
    });
    Reflect.set(window, "held", () => {
      streams = streams.filter((stream) => stream.active);
      locks = locks.filter((lock) => !lock.released);
      const wasmBytes = memory.buffer.byteLength;
      return { wasmBytes, intervals: intervals.size, cameras: streams.length, wakeLocks: locks.length };
    });
  });
}

/**
 * What the page holds once its garbage is collected.
 * @param {Page} page
 * @returns {Promise<Held & { listeners: number, nodes: number }>}
 */
export async function measureHeld(page) {
  const held = await page.evaluate(() => Reflect.get(window, "held")());
  // Asked to start again, the bindings give what they have started.
  held.wasmBytes += await (
    await detectorOf(page)
  ).evaluate("pumziBindings.default().then((own) => own.memory.buffer.byteLength)");
  const session = await page.context().newCDPSession(page);
  // The second pass frees what the first one's finalisers let go.
  for (let pass = 0; pass < 2; pass++) await session.send("HeapProfiler.collectGarbage");
  const { jsEventListeners, nodes } = await session.send("Memory.getDOMCounters");
  await session.detach();
  return { ...held, listeners: jsEventListeners, nodes };
}

/**
 * Counts children from the first screen back to the first screen, by motion and by taps in turn. Before every
 * fifth count the camera and the timer are started and given up.
 * @param {Page} page
 * @param {number} counts
 * @returns {Promise<string[]>} The rates shown. Every child breathes 30 times a minute.
 */
export function countMany(page, counts) {
  return page.evaluate(async (counts) => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
    /** @type {(selector: string, meanwhile?: () => unknown) => Promise<HTMLElement>} */
    const until = async (selector, meanwhile) => {
      for (const giveUp = performance.now() + 60_000; performance.now() < giveUp; await pause()) {
        const found = document.querySelector(selector);
        if (found instanceof HTMLElement) return found;
        await meanwhile?.();
      }
      throw new Error(`No ${selector} came. The screen says: ${document.body.innerText}`);
    };
    /** @type {(method: string) => Promise<void>} */
    const start = async (method) => {
      const tile = `button:has([data-picture="method-${method}"])`;
      (await until('.ages button:has([data-picture="age-2-11-months"])')).click();
      (await until(tile)).click();
      await until(`${tile}[aria-pressed=true]`);
      (await until("[data-testid=start]")).click();
    };
    const back = () =>
      new Promise((resolve) => {
        addEventListener("popstate", resolve, { once: true });
        history.back();
      });
    const goHome = () => until(".home", back);
    /** @type {(target: EventTarget, event: Event, value: number) => void} */
    const fireAt = (target, event, value) => {
      target.dispatchEvent(Object.defineProperty(event, "timeStamp", { value }));
    };

    const rates = [];
    for (let count = 0; count < counts; count++) {
      for (const [method, running] of count % 5
        ? []
        : [
            ["camera", "video"],
            ["timer", "[data-testid=tap-pad]"],
          ]) {
        await start(method);
        await until(running);
        await new Promise((resolve) => setTimeout(resolve, 500));
        await goHome();
      }
      let now = performance.now();
      const breatheForASecond = () => {
        for (let sample = 0; sample < 60; sample++, now += 1000 / 60) {
          const rotationRate = { alpha: 2 * Math.cos((Math.PI * now) / 1000), beta: 0, gamma: 0 };
          const accelerationIncludingGravity = { x: 0, y: 1, z: 9.8 };
          fireAt(
            window,
            new DeviceMotionEvent("devicemotion", { rotationRate, accelerationIncludingGravity }),
            now,
          );
        }
      };
      const tap = async () => {
        const pad = document.querySelector("[data-testid=tap-pad]");
        if (pad)
          fireAt(pad, new PointerEvent("pointerdown", { isPrimary: true, bubbles: true }), (now += 2000));
      };
      await start(count % 2 ? "tap" : "motion");
      rates.push((await until("[data-testid=rate]", count % 2 ? tap : breatheForASecond)).innerText);
      // A visit that is left unfinished would stay on the first screen.
      for (const [screen, icon] of [
        ["result", "yes"],
        ["look-for-signs", "next"],
        ["summary", "next-child"],
      ])
        (await until(`.${screen} button:has([data-icon="${icon}"])`)).click();
      await until(".home");
    }
    return rates;
  }, counts);
}
