// The detector's worker: it loads `pumzi-detector`, and hands it the page's requests and frames in order.

import { compile } from "../program";
import { fetchProgram } from "../unpack";
import { untilSilent } from "../worker/patience";
import type { Colours, Order, Reply } from "./messages";

/** Nothing, if the job cannot take what it was given. */
type Answer = Uint8Array | undefined;

interface Job {
  handle(request: Uint8Array): Answer;
  brightness(timeS: number, width: number, height: number, levels: Uint8Array, isFullRange: boolean): Answer;
  colours(timeS: number, width: number, height: number, colours: Uint8ClampedArray): Answer;
  free(): void;
}

/** The build puts wasm-bindgen's script before this one, and the program's address here. */
declare const pumziBindings: {
  default(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  frameSize(width: number, height: number): Uint32Array;
  Job: new () => Job;
};
declare const PROGRAM: string;

/** A host that is silent for this long has hung, and the next count asks it afresh. */
const SILENCE_MS = 20_000;
/** The formats that start with a plane of 8-bit brightness. */
const HAS_BRIGHTNESS = /^(I4\d\dA?|NV12)$/;

const jobs = new Map<number, Job>();
/** Kept between frames, so that they make no garbage. */
let planes = new Uint8Array(0);
let canvas: OffscreenCanvasRenderingContext2D | null | undefined;

let turn: Promise<void>;
inTurn(load());
onmessage = ({ data }: MessageEvent<Order>) => inTurn(turn.then(() => obey(data)));
onmessageerror = () => inTurn(Promise.reject(new Error("An order could not be read.")));

/** After a failure the program's memory cannot be trusted, so no later order is obeyed. */
function inTurn(work: Promise<void>): void {
  turn = work;
  work.catch((error) => {
    console.error(error);
    reply("failed");
  });
}

function reply(message: Reply): void {
  postMessage(message);
}

async function load(): Promise<void> {
  const kept = await globalThis.caches?.match(PROGRAM, { ignoreVary: true }).catch(() => undefined);
  const response = kept ?? (await fetchProgram(PROGRAM, undefined, untilSilent(SILENCE_MS)));
  await pumziBindings.default({ module_or_path: await compile(response) });
  reply("loaded");
}

async function obey({ job: id, request, frame, timeS = 0 }: Order): Promise<void> {
  const job = jobs.get(id) ?? new pumziBindings.Job();
  jobs.set(id, job);
  if (!request && !frame) {
    jobs.delete(id);
    return job.free();
  }
  const answer = frame ? await see(job, timeS, frame) : request && job.handle(request);
  if (!answer) throw new Error("The detector cannot read what it was sent.");
  reply({ job: id, answer });
}

async function see(job: Job, timeS: number, frame: VideoFrame | Colours): Promise<Answer> {
  const byColours = ({ width, height, data }: Colours) => job.colours(timeS, width, height, data);
  if ("data" in frame) return byColours(frame);
  try {
    return (await byBrightness(job, timeS, frame)) ?? byColours(drawn(frame));
  } finally {
    frame.close();
  }
}

/** The brightness as the camera sent it, which spares a canvas's turning it into colour and back. */
async function byBrightness(job: Job, timeS: number, frame: VideoFrame): Promise<Answer> {
  const shown = frame.visibleRect;
  if (!shown || !HAS_BRIGHTNESS.test(frame.format ?? "")) return undefined;
  const { width, height } = shown;
  const size = frame.allocationSize();
  if (planes.length < size) planes = new Uint8Array(size);
  const [plane] = await frame.copyTo(planes).catch(() => []);
  // Padded rows would shear the picture.
  if (plane?.stride !== width) return undefined;
  const levels = planes.subarray(plane.offset, plane.offset + width * height);
  return job.brightness(timeS, width, height, levels, frame.colorSpace.fullRange === true);
}

function drawn(frame: VideoFrame): Colours {
  const [width, height] = pumziBindings.frameSize(frame.displayWidth, frame.displayHeight);
  if (canvas?.canvas.width !== width || canvas.canvas.height !== height)
    canvas = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!canvas) throw new Error("This browser's workers cannot draw.");
  // Any less would skip most of a large picture's pixels, and make false motion of its fine detail.
  canvas.imageSmoothingQuality = "high";
  canvas.drawImage(frame, 0, 0, width, height);
  return canvas.getImageData(0, 0, width, height);
}
