// Stand-ins for the parts of a phone that a headless browser lacks, and a record of what the app asked of them.

import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";

/** What the app has done so far. */
export interface PhoneLog {
  /** Notes played while audio was running. */
  notes: number;
  vibrations: number;
  wakeLocksAsked: number;
  wakeLocksHeld: number;
  motionListeners: number;
  timers: number;
  spoken: string[];
}

export const CHIME_NOTES = 3;
export const ALERT_NOTES = 8;

/** Starts the record. Call it before `goto`. */
export async function watchPhone(
  page: Page,
  voices: { lang: string; localService: boolean }[] = [],
): Promise<() => Promise<PhoneLog>> {
  await page.addInitScript((voices) => {
    const log: PhoneLog = {
      notes: 0,
      vibrations: 0,
      wakeLocksAsked: 0,
      wakeLocksHeld: 0,
      motionListeners: 0,
      timers: 0,
      spoken: [],
    };
    const replace = (object: object, name: string, value: unknown): void =>
      void Object.defineProperty(object, name, { value, configurable: true, writable: true });
    /** Calls `before` ahead of a method, which still does its own work. */
    const spy = (object: object, name: string, before: (self: unknown, first: unknown) => unknown): void => {
      const real = Reflect.get(object, name) as (...args: unknown[]) => unknown;
      replace(object, name, function (this: unknown, ...args: unknown[]) {
        before(this, args[0]);
        return real.apply(this, args);
      });
    };
    replace(window, "phoneLog", log);

    spy(OscillatorNode.prototype, "start", (node) => {
      // With the clock held, a count can end before the audio that its first touch started is running.
      const { context } = node as OscillatorNode;
      const hear = (): unknown => context.state === "running" && log.notes++;
      if (context.state === "running") hear();
      else context.addEventListener("statechange", hear, { once: true });
    });
    spy(window, "addEventListener", (_, type) => type === "devicemotion" && log.motionListeners++);
    spy(window, "removeEventListener", (_, type) => type === "devicemotion" && log.motionListeners--);
    spy(window, "setInterval", () => log.timers++);
    spy(window, "clearInterval", () => log.timers--);
    replace(navigator, "vibrate", () => ++log.vibrations);
    replace(navigator, "wakeLock", {
      request() {
        log.wakeLocksAsked++;
        log.wakeLocksHeld++;
        return Promise.resolve({ release: () => Promise.resolve(void log.wakeLocksHeld--) });
      },
    });
    replace(window, "SpeechSynthesisUtterance", function (this: { text: string }, text: string) {
      this.text = text;
    });
    replace(speechSynthesis, "getVoices", () => voices);
    replace(speechSynthesis, "speak", ({ text }: { text: string }) => log.spoken.push(text));
  }, voices);
  return () => page.evaluate(() => Reflect.get(window, "phoneLog") as PhoneLog);
}

/** Answers the motion permission as an iPhone does: only if it is asked for within a touch. */
export async function answerPermission(page: Page, answer: "granted" | "denied" | "error"): Promise<void> {
  await page.addInitScript((answer) => {
    Object.defineProperty(DeviceMotionEvent, "requestPermission", {
      // Only `window.event` tells that a click is being handled.
      value: () =>
        answer === "error" || window.event?.type !== "click"
          ? Promise.reject(new DOMException("", "NotAllowedError"))
          : Promise.resolve(answer),
    });
  }, answer);
}

/** A phone on a belly, as its browser reports it. */
export interface Recording {
  rate: number;
  /** When the recording ends. */
  seconds: number;
  /** When it starts, if it follows on from another. */
  from?: number;
  /** When the child stops breathing, if ever. */
  stopsAt?: number;
  /** How far a breath tilts the phone, in degrees. */
  depth?: number;
  /** What there is besides the accelerometer. */
  has?: "gyroscope" | "orientation" | "nothing";
  hz?: number;
  /** -1 for an iPhone, whose gravity points the other way. */
  sign?: number;
}

/**
 * Sends a whole recording at once, as events that carry their own times. This is for what Chromium's emulated
 * sensors cannot show, or would take a minute over. Call it once the app is listening.
 */
export async function replay(page: Page, recording: Recording): Promise<void> {
  await page.getByRole("progressbar").waitFor();
  await page.evaluate(
    ({ rate, seconds, from = 0, stopsAt = Infinity, depth = 1.5, has = "gyroscope", hz = 60, sign = 1 }) => {
      const tenths = (value: number): number => Math.round(value * 10) / 10;
      const tiltAt = (time: number): number =>
        8 + (depth / 2) * Math.sin((2 * Math.PI * rate * Math.min(time, stopsAt)) / 60);
      for (let time = from; time < seconds; time += 1 / hz) {
        const radians = (tiltAt(time) * Math.PI) / 180;
        const [y, z] = [Math.sin(radians), Math.cos(radians)].map((part) => tenths(sign * 9.81 * part));
        const alpha = tenths((tiltAt(time + 0.001) - tiltAt(time)) / 0.001);
        if (has === "orientation")
          dispatchEvent(
            new DeviceOrientationEvent("deviceorientation", { beta: tenths(tiltAt(time)), gamma: 2 }),
          );
        const event = new DeviceMotionEvent("devicemotion", {
          accelerationIncludingGravity: { x: 0, y, z },
          ...(has === "gyroscope" && { rotationRate: { alpha, beta: 0, gamma: 0 } }),
        });
        dispatchEvent(Object.defineProperty(event, "timeStamp", { value: 5000 + time * 1000 }));
      }
    },
    recording,
  );
}

/** The same for a file whose columns are the time and the acceleration. */
export async function replayFile(page: Page, path: string): Promise<void> {
  const lines = readFileSync(path, "utf8").trim().split("\n").slice(1);
  await page.getByRole("progressbar").waitFor();
  await page.evaluate((lines) => {
    for (const line of lines) {
      const [time, x, y, z] = line.split(",").map(Number);
      const event = new DeviceMotionEvent("devicemotion", { accelerationIncludingGravity: { x, y, z } });
      dispatchEvent(Object.defineProperty(event, "timeStamp", { value: 5000 + time * 1000 }));
    }
  }, lines);
}

/** Keeps Chromium's own sensor events from the app, for a phone that sends none or one fed by {@link replay}. */
export async function silenceSensors(page: Page): Promise<void> {
  await page.addInitScript(() => {
    for (const type of ["devicemotion", "deviceorientation"])
      addEventListener(type, (event) => {
        if (event.isTrusted) event.stopImmediatePropagation();
      });
  });
}
