// Emulated motion sensors. Chromium turns their readings into real `devicemotion` events at 60 Hz.

import { setTimeout as sleep } from "node:timers/promises";

const GRAVITY = 9.81;
const RADIANS_PER_DEGREE = Math.PI / 180;
/** As often as Chromium reads the sensors. */
const STEP_MS = 16;
/** Chromium rounds readings to these, in m/s² and rad/s. */
const RESOLUTION = { accelerometer: 0.1, "linear-acceleration": 0.1, gyroscope: 0.1 * RADIANS_PER_DEGREE };
/** A reading that the page could not tell from the last is sent only this often, to spare the processor. */
const REPEAT_MS = 250;

/**
 * How the phone lies at one moment.
 * @typedef {object} Pose
 * @property {number} tilt Degrees about the phone's x axis.
 * @property {number} [roll] Degrees about its y axis.
 * @property {number} [shake] Acceleration besides gravity, along z, in m/s².
 *
 * @typedef {(seconds: number) => Pose} Movement
 */

/** @type {Movement} A phone on a table. */
export const still = () => ({ tilt: 0 });

/**
 * A phone on a belly that rocks it by `depth` degrees with every breath.
 * @param {number} rate Breaths a minute.
 * @param {number} [depth]
 * @returns {Movement}
 */
export function breathing(rate, depth = 1.5) {
  return (seconds) => ({ tilt: 8 + (depth / 2) * Math.sin((2 * Math.PI * rate * seconds) / 60), roll: 3 });
}

/**
 * @typedef {object} Sensors
 * @property {(movement: Movement) => void} play Changes the movement, and starts its clock from 0.
 * @property {() => Promise<void>} stop Holds the last reading. Events go on, as from a sensor that has stuck.
 */

/**
 * Gives a page motion sensors and moves them. Call it before the page starts to listen.
 *
 * Every reading is worked out from the clock, so a busy machine makes the signal coarser but never slower.
 * @param {import("@playwright/test").Page} page
 * @param {Movement} movement
 * @param {{ gyroscope?: boolean, accelerometer?: boolean }} [fitted] Which sensors the phone has; both by default.
 * @returns {Promise<Sensors>}
 */
export async function emulateMotion(page, movement, { gyroscope = true, accelerometer = true } = {}) {
  const session = await page.context().newCDPSession(page);
  const fitted = { accelerometer, "linear-acceleration": accelerometer, gyroscope };
  const types = /** @type {(keyof typeof fitted)[]} */ (Object.keys(fitted));
  for (const type of types) {
    await session.send("Emulation.setSensorOverrideEnabled", {
      enabled: true,
      type,
      metadata: { available: fitted[type] },
    });
  }

  let started = performance.now();
  /** @type {Map<string, string>} */
  const sent = new Map();
  const send = () => {
    const now = readings(movement, (performance.now() - started) / 1000);
    const period = Math.floor(performance.now() / REPEAT_MS);
    const sending = types.map((type) => {
      const seen = [
        period,
        ...Object.values(now[type]).map((it) => Math.round(it / RESOLUTION[type])),
      ].join();
      if (!fitted[type] || sent.get(type) === seen) return undefined;
      sent.set(type, seen);
      return session.send("Emulation.setSensorOverrideReadings", { type, reading: { xyz: now[type] } });
    });
    return Promise.all(sending);
  };
  await send();

  let running = true;
  const feeding = (async () => {
    while (running && !page.isClosed()) {
      // A reading is lost while the page navigates or closes; the next one replaces it.
      await Promise.all([send().catch(() => undefined), sleep(STEP_MS)]);
    }
  })();

  return {
    play(next) {
      movement = next;
      started = performance.now();
    },
    async stop() {
      running = false;
      await feeding;
    },
  };
}

/**
 * @param {Movement} movement
 * @param {number} seconds
 */
function readings(movement, seconds) {
  const instant = 0.005;
  const { tilt, roll = 0, shake = 0 } = movement(seconds);
  const next = movement(seconds + instant);
  const [aboutX, aboutY] = [tilt * RADIANS_PER_DEGREE, roll * RADIANS_PER_DEGREE];
  return {
    accelerometer: {
      x: -GRAVITY * Math.cos(aboutX) * Math.sin(aboutY),
      y: GRAVITY * Math.sin(aboutX),
      z: GRAVITY * Math.cos(aboutX) * Math.cos(aboutY) + shake,
    },
    "linear-acceleration": { x: 0, y: 0, z: shake },
    gyroscope: {
      x: ((next.tilt - tilt) * RADIANS_PER_DEGREE) / instant,
      y: (((next.roll ?? 0) - roll) * RADIANS_PER_DEGREE) / instant,
      z: 0,
    },
  };
}
