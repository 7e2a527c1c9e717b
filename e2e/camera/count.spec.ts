// A breathing child before Chromium's fake camera.

import type { Worker } from "@playwright/test";
import { checkScreen, detectorOf, expect, launchOptions, setHidden, test } from "../support";
import { fakeCamera, writeClip } from "./clips.mjs";
import { COUNT, expectReleased, open, start } from "./watch";

const CLIP = { rate: 36 };
test.use({ launchOptions: launchOptions(fakeCamera(CLIP)) });
test.beforeAll(() => writeClip(CLIP));

/** Makes the detector wait this long over each frame. */
function slowFrames(worker: Worker, ms: number): Promise<void> {
  return worker.evaluate((ms) => {
    const { copyTo } = VideoFrame.prototype;
    VideoFrame.prototype.copyTo = async function (store) {
      await new Promise((resolve) => setTimeout(resolve, ms));
      return copyTo.call(this, store);
    };
  }, ms);
}

test("a hand-held clip gives the child's rate, and the camera is let go", async ({ page }) => {
  await start(page);
  await expect(page.locator(".viewfinder .tint")).toHaveAttribute("d", /M/, COUNT);
  await expect(page.getByTestId("rate")).toHaveText(/^3[5-7]$/, COUNT);
  await expect(page.getByTestId("verdict")).toHaveAttribute("data-verdict", "not-fast");
  await expectReleased(page);
});

test("it counts where the browser has no callback for video frames", async ({ page }) => {
  await page.addInitScript(() =>
    Reflect.deleteProperty(HTMLVideoElement.prototype, "requestVideoFrameCallback"),
  );
  await start(page);
  await expect(page.getByTestId("rate")).toHaveText(/^3[4-8]$/, COUNT);
});

test("it reads through a canvas where the browser has no VideoFrame", async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(window, "VideoFrame"));
  await start(page);
  await expect(page.getByTestId("rate")).toHaveText(/^3[5-7]$/, COUNT);
});

test("the worker turns to a canvas when a VideoFrame cannot be copied, and closes each frame", async ({
  page,
}) => {
  await open(page);
  const worker = await detectorOf(page);
  await worker.evaluate(() => {
    VideoFrame.prototype.copyTo = function () {
      Object.assign(self, { tried: [...(Reflect.get(self, "tried") ?? []), this] });
      return Promise.reject(new DOMException("", "NotSupportedError"));
    };
  });
  await page.getByTestId("start").click();
  await expect(page.getByTestId("rate")).toHaveText(/^3[5-7]$/, COUNT);
  expect(await worker.evaluate("[...new Set(tried.map((frame) => frame.format))]")).toEqual([null]);
});

test("frames that a slow worker has no room for are skipped, and the rate stays right", async ({ page }) => {
  await open(page);
  await slowFrames(await detectorOf(page), 110);
  await page.getByTestId("start").click();
  await expect(page.getByTestId("rate")).toHaveText(/^3[4-8]$/, COUNT);
});

test("a worker that is too slow to see a breath gives no rate", async ({ page }) => {
  await open(page);
  await slowFrames(await detectorOf(page), 1000);
  await page.getByTestId("start").click();
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "lost-samples", COUNT);
});

test("the torch is offered where there is one, and going back lets the camera go", async ({ page }) => {
  await page.addInitScript(() => {
    MediaStreamTrack.prototype.getCapabilities = () => ({ torch: true }) as MediaTrackCapabilities;
    MediaStreamTrack.prototype.applyConstraints = (wish) => {
      document.body.dataset.wish = JSON.stringify(wish);
      return Promise.resolve();
    };
  });
  await open(page);
  await checkScreen(page, "camera-start");
  await page.getByTestId("start").click();
  await page.getByRole("button", { name: "Torch", pressed: false }).click();
  await expect(page.getByRole("button", { name: "Torch", pressed: true })).toBeVisible();
  await expect(page.locator("body")).toHaveAttribute("data-wish", '{"advanced":[{"torch":true}]}');
  await page.getByRole("button", { name: "Back" }).click();
  await expect(page.getByTestId("start")).toBeVisible();
  await expectReleased(page);
});

test("hiding the page voids the count and lets the camera go", async ({ page }) => {
  await start(page);
  await expect(page.locator(".viewfinder")).toBeVisible();
  await expect(page.getByRole("button", { name: "Torch" })).toHaveCount(0);
  await setHidden(page, true);
  await expect(page.getByTestId("refusal")).toContainText("interrupted");
  await expectReleased(page);
});

test("a camera that ends in mid-count is reported", async ({ page }) => {
  await start(page);
  await expect(page.locator(".viewfinder")).toBeVisible();
  await page.evaluate(() => window.tracks[0]?.stop());
  await expect(page.getByTestId("refusal")).toContainText("camera stopped");
});

test("a camera that sends no more frames is reported as frozen", async ({ page }) => {
  await start(page);
  await expect(page.locator(".viewfinder .tint")).toHaveAttribute("d", /M/, COUNT);
  await page.locator("video").evaluate((video: HTMLVideoElement) => video.pause());
  await expect(page.getByTestId("refusal")).toContainText("The picture froze", COUNT);
});

test("a browser that scrambles what a page reads is refused", async ({ page }) => {
  await page.addInitScript(() => {
    CanvasRenderingContext2D.prototype.getImageData = (_x, _y, width, height) => new ImageData(width, height);
  });
  await start(page);
  await expect(page.getByTestId("refusal")).toContainText("hides the camera's picture");
  await expectReleased(page);
});

test("a camera that is allowed only after Cancel is let go at once", async ({ page }) => {
  await page.addInitScript(() => {
    const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = (wishes) =>
      new Promise((resolve) => addEventListener("allow", () => resolve(ask(wishes))));
  });
  await start(page);
  await expect(page.getByRole("button", { name: "Count by tapping" })).toBeVisible();
  await checkScreen(page, "camera-asking");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByTestId("start")).toBeVisible();
  await page.evaluate(() => dispatchEvent(new Event("allow")));
  await expectReleased(page);
});
