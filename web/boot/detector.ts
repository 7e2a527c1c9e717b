// Runs the detector's worker for the program (its detector/), and watches over it. One serves all of a page's jobs. A
// worker that has failed is replaced when the next job opens.

import type { Colours, Order, Reply } from "../detector/messages";
import { runnable } from "../program";

/** Gets each answer's bytes, or one fault, after which it gets nothing. */
type Hear = (answer: Uint8Array | undefined, fault: number) => void;

/** In the order of the program's `Fault`. */
const [NOT_LOADED, CRASHED, FELL_BEHIND] = [0, 1, 2];
/** How long a job waits for the download, which goes on for the next job. */
const LOADING_S = 20;
/** Orders on their way. A camera has only a few frames to lend. */
const MOST_WAITING = 3;

const jobs = new Map<number, Job>();
let lastId = 0;
let worker: Worker | undefined;
let isLoaded = false;
let loading = Promise.resolve();

/** Starts the worker, unless it runs. The promise is kept once it has loaded, or failed to. */
export function prepareDetector(): Promise<void> {
  if (worker) return loading;
  isLoaded = false;
  const started = new Promise<void>((done) => {
    const own = (worker = new Worker(runnable((document.documentElement.dataset.detector ?? "").split(" "))));
    const hear = (reply: Reply): void => {
      if (own !== worker) return;
      done();
      if (reply === "failed") return stop(isLoaded ? CRASHED : NOT_LOADED);
      if (reply !== "loaded") return jobs.get(reply.job)?.answered(reply.answer);
      isLoaded = true;
      jobs.forEach((job) => job.loaded());
    };
    own.onmessage = ({ data }: MessageEvent<Reply>) => hear(data);
    own.onerror = own.onmessageerror = (event: Event) => {
      // Left alone it would reach the page, as if the page's own program had trapped.
      event.preventDefault();
      hear("failed");
    };
  });
  return (loading = started.catch(() => stop(NOT_LOADED)));
}

/** @param patienceS How long an order may wait before the worker has fallen behind. */
export function openJob(patienceS: number, hear: Hear): Job {
  void prepareDetector();
  return new Job(patienceS, hear);
}

function stop(fault: number): void {
  worker?.terminate();
  worker = undefined;
  Array.from(jobs.values()).forEach((job) => job.fail(fault));
}

class Job {
  private readonly id = ++lastId;
  /** Time goes by in ticks, so that a page that was itself held up does not blame the worker. */
  private readonly ticker = setInterval(() => this.tick(), 1000);
  /** For how many seconds each order has waited, oldest first. */
  private waiting: number[] = [];
  private wakers: (() => void)[] = [];

  constructor(
    private readonly patienceS: number,
    private readonly hear: Hear,
  ) {
    jobs.set(this.id, this);
  }

  /** The bytes are the program's own, and good only during this call. */
  send(request: Uint8Array): void {
    this.post({ job: this.id, request: request.slice() }, []);
  }

  /** Moves the frame to the worker, or skips it if there is no room. */
  offer(timeS: number, frame: VideoFrame | Colours): void {
    if (!this.hasRoom()) return;
    if (!("data" in frame)) return this.post({ job: this.id, timeS, frame }, [frame]);
    const { width, height, data } = frame;
    this.post({ job: this.id, timeS, frame: { width, height, data } }, [data.buffer]);
  }

  hasRoom(): boolean {
    return isLoaded && this.waiting.length < MOST_WAITING;
  }

  isIdle(): boolean {
    return this.waiting.length === 0;
  }

  /** Kept at the next answer or fault. */
  next(): Promise<void> {
    return new Promise((wake) => this.wakers.push(wake));
  }

  close(): void {
    clearInterval(this.ticker);
    if (jobs.delete(this.id)) worker?.postMessage({ job: this.id } satisfies Order);
  }

  loaded(): void {
    this.waiting.fill(0);
  }

  answered(answer: Uint8Array): void {
    this.waiting.shift();
    // The list is empty for most frames.
    if (answer.length > 1) this.hear(answer, 0);
    this.wake();
  }

  fail(fault: number): void {
    if (!jobs.has(this.id)) return;
    this.close();
    this.hear(undefined, fault);
    this.wake();
  }

  private wake(): void {
    this.wakers.splice(0).forEach((wake) => wake());
  }

  private post(order: Order, transfer: Transferable[]): void {
    if (!jobs.has(this.id)) return;
    this.waiting.push(0);
    try {
      worker?.postMessage(order, transfer);
    } catch (error) {
      console.error(error);
      // Not within the program's own call.
      void Promise.resolve().then(() => this.fail(CRASHED));
    }
  }

  private tick(): void {
    this.waiting = this.waiting.map((seconds) => seconds + 1);
    if (isLoaded && this.waiting[0] > this.patienceS) stop(FELL_BEHIND);
    else if (!isLoaded && this.waiting[0] > LOADING_S) this.fail(NOT_LOADED);
  }
}
