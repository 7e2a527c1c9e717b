// Made-up packs in which each prompt has a length of its own, so that a test can tell what was said.

import { crc32 } from "node:zlib";
import type { Page } from "@playwright/test";

/** Bytes in the clip of `s0` and of `n0`. A byte holds two samples. */
const LENGTHS = { s: 400, n: 600 };

const keys = (kind: string, count: number) => Array.from({ length: count }, (_, index) => kind + (index + 1));
export const EVERY_KEY = [...keys("s", 199), ...keys("n", 120)];

export function pack(keys = EVERY_KEY): string {
  const lines = keys.map((key) => {
    const clip = Buffer.alloc(LENGTHS[key[0] as "s" | "n"] + Number(key.slice(1)), 0x1a);
    return `${key} ${crc32(Buffer.concat([Buffer.from(key), clip])).toString(16)} ${clip.toString("base64")}`;
  });
  return ["Pumzi voice pack 1", "name Dholuo", ...lines, `end ${keys.length}`, ""].join("\n");
}

export async function load(page: Page, file: string | Buffer): Promise<void> {
  const chosen = { name: "voice.txt", mimeType: "text/plain", buffer: Buffer.from(file) };
  await page.getByLabel("Load a voice").setInputFiles(chosen);
}

export interface Heard {
  /** The keys of each recorded message, or the words given to the phone's own voice. */
  said: string[];
  /** The samples in each recorded message, and its peak. */
  sounds: [number, number][];
  isSpeaking: boolean;
}

/** Gives the phone an English voice, and notes all that any page says from now on. */
export async function listen(page: Page): Promise<() => Promise<Heard>> {
  await page.addInitScript((lengths) => {
    const heard: Heard = { said: [], sounds: [], isSpeaking: false };
    let clips: string[] = [];
    const { copyToChannel } = AudioBuffer.prototype;
    AudioBuffer.prototype.copyToChannel = function (...args) {
      const bytes = args[0].length / 2;
      clips.push(bytes < lengths.n ? `s${bytes - lengths.s}` : `n${bytes - lengths.n}`);
      copyToChannel.apply(this, args);
    };
    const { start, stop } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function () {
      const samples = this.buffer?.getChannelData(0) ?? new Float32Array();
      heard.sounds.push([samples.length, samples.reduce((peak, sample) => Math.max(peak, sample), 0)]);
      heard.said.push(clips.join(" "));
      [clips, heard.isSpeaking] = [[], true];
      start.call(this);
    };
    AudioBufferSourceNode.prototype.stop = function () {
      heard.isSpeaking = false;
      stop.call(this);
    };
    Object.assign(speechSynthesis, {
      getVoices: () => [{ lang: "en-GB", localService: true }],
      speak: ({ text }: { text: string }) => heard.said.push(text),
    });
    Object.defineProperty(SpeechSynthesisUtterance.prototype, "voice", { set: () => undefined });
    Object.assign(window, { heard });
  }, LENGTHS);
  return () => page.evaluate(() => (window as unknown as { heard: Heard }).heard);
}
