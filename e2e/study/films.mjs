// Films as phones save them, made from the fake camera's clips.

import { execFileSync } from "node:child_process";
import { clipPath, writeClip } from "../camera/clips.mjs";

export const H264 = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "18"];
export const VP9 = [
  "-c:v",
  "libvpx-vp9",
  "-deadline",
  "realtime",
  "-cpu-used",
  "8",
  "-crf",
  "18",
  "-b:v",
  "0",
];

/**
 * Writes a film of a chest, and returns its path.
 * @param {string} path
 * @param {number} rate Breaths a minute, a multiple of 3.
 * @param {number} seconds Of real time.
 * @param {string[]} options For ffmpeg's output.
 */
export function writeFilm(path, rate, seconds, options) {
  writeClip({ rate });
  const input = ["-stream_loop", "4", "-t", String(seconds), "-i", clipPath({ rate })];
  execFileSync("ffmpeg", ["-v", "error", "-y", ...input, ...options, path]);
  return path;
}
