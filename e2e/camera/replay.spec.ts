// The browser and the command, given the very same frames at the very same times.

import { readFileSync } from "node:fs";
import { expectSameReplay, keepRawSignals } from "../records/kept";
import { expect, launchOptions, pumzi, test } from "../support";
import { clipPath, fakeCamera, FRAMES_A_SECOND, writeClip } from "./clips.mjs";
import { COUNT, start } from "./watch";

const CLIP = { rate: 63 };
test.use({ launchOptions: launchOptions(fakeCamera(CLIP)) });
test.beforeAll(() => writeClip(CLIP));

test("both stop at the same frame, with the same rate, which the kept trace gives again", async ({
  page,
}) => {
  await page.route("**/clip.y4m", (route) => route.fulfill({ body: readFileSync(clipPath(CLIP)) }));
  // Each frame is handed over once the detector has answered the last, so none is skipped however slow the machine is.
  await page.addInitScript((framesASecond) => {
    const [codedWidth, codedHeight] = [320, 240];
    let clip = new Uint8Array();
    let [calls, frames] = [0, 0];
    // A worker's first word is that it has loaded.
    let unanswered = 1;
    window.Worker = class extends Worker {
      constructor(url: string) {
        super(url);
        this.addEventListener("message", () => unanswered--);
      }
      postMessage(order: object, transfer?: object): void {
        if ("frame" in order) document.body.dataset.lastFrameS = String(frames++ / framesASecond);
        if ("frame" in order || "request" in order) unanswered++;
        super.postMessage(order, transfer);
      }
    } as typeof Worker;
    HTMLVideoElement.prototype.requestVideoFrameCallback = function (callback) {
      const answer = async (): Promise<void> => {
        if (calls++ === 0) {
          clip = new Uint8Array(await (await fetch("clip.y4m")).arrayBuffer());
          await this.play();
        }
        while (unanswered > 0) await new Promise((wake) => setTimeout(wake));
        // The nanosecond keeps rounding from moving a frame to the other side of a review.
        const captureTime = 1000 + (1000 * frames) / framesASecond + (frames && 1e-6);
        if (this.srcObject) callback(0, { captureTime } as VideoFrameCallbackMetadata);
      };
      setTimeout(() => void answer());
      return 0;
    };
    window.VideoFrame = new Proxy(VideoFrame, {
      construct(Real) {
        const [mark, length] = ["FRAME\n".length, codedWidth * codedHeight * 1.5];
        const from = clip.indexOf(10) + 1 + frames * (mark + length) + mark;
        return new Real(clip.slice(from, from + length), {
          format: "I420",
          codedWidth,
          codedHeight,
          timestamp: 0,
        });
      },
    });
  }, FRAMES_A_SECOND);
  const { stdout } = pumzi("rate", clipPath(CLIP), "--age-months", "6", "--json");
  const replay = JSON.parse(stdout) as { rate: number; seconds: number };
  expect(Math.abs(replay.rate - CLIP.rate)).toBeLessThan(0.5);

  await keepRawSignals(page);
  await start(page);
  await expect(page.getByTestId("rate")).toHaveText(String(Math.round(replay.rate)), COUNT);
  const lastFrameS = Number(await page.locator("body").getAttribute("data-last-frame-s"));
  expect(Math.abs(lastFrameS - replay.seconds)).toBeLessThan(0.2);
  expect(await expectSameReplay(page)).toMatchObject({ method: "camera" });
});
