// The detector's worker: its two builds, and each way in which it can fail.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import type { Page } from "@playwright/test";
import { runnable } from "../../web/program";
import { ALERT_NOTES, replay, silenceSensors, watchPhone } from "../count/phone";
import { expectResultNear, holdClock, press, start } from "../count/steps";
import { checkScreen, detectorOf, DIST, expect, launchOptions, test } from "../support";
import { countByTaps, expectCached, TAP_LINK } from "./steps";

const MOTION_LINK = "?age_months=6&method=motion";

async function breathe(page: Page): Promise<void> {
  await replay(page, { rate: 36, seconds: 70 });
}

async function expectFault(page: Page, title: string): Promise<void> {
  await expect(page.getByTestId("refusal")).toContainText(title);
  await expect(page.getByTestId("rate")).toHaveCount(0);
  await expect(page.locator("html")).toHaveAttribute("data-state", "running");
}

async function expectNextCountRight(page: Page): Promise<void> {
  await press(page, "Try again", "Start");
  await breathe(page);
  await expectResultNear(page, 36, "not-fast");
}

test.beforeEach(({ page }) => silenceSensors(page));

for (const [part, pattern, body] of [
  ["script is missing", /^detector.*\.js$/, undefined],
  ["program is missing", /^detector.*\.wasm/, undefined],
  ["program is cut short", /^detector.*\.wasm/, "\0asm\x01\0\0\0\x01\x7f"],
] as const) {
  test(`a detector whose ${part} is named, and is fetched afresh for the next count`, async ({
    page,
    ownServer,
  }) => {
    ownServer.intercept(
      (path, response) => pattern.test(path) && !!response.writeHead(body ? 200 : 404).end(body),
    );
    await page.goto(ownServer.url + MOTION_LINK);
    await press(page, "Start");
    await expectFault(page, "The counter has not loaded");
    ownServer.intercept();
    await expectNextCountRight(page);
  });
}

test("taps never wait for the detector, and a count that does is told after 20 s", async ({
  page,
  ownServer,
}) => {
  ownServer.intercept((path) => path.startsWith("detector"));
  await page.goto(ownServer.url + TAP_LINK);
  await countByTaps(page);

  await holdClock(page);
  await page.goto(ownServer.url + MOTION_LINK);
  await press(page, "Start");
  await breathe(page);
  await page.clock.runFor(19_000);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.clock.runFor(3_000);
  await expectFault(page, "The counter has not loaded");
  await page.clock.resume();
  await checkScreen(page, "detector-not-loaded");
});

test("samples that come while the detector loads are all counted", async ({ page, ownServer }) => {
  const held: (() => void)[] = [];
  ownServer.intercept((path, response) => {
    const send = () => void response.end(readFileSync(join(DIST, path)));
    return /^detector.*\.wasm$/.test(path)
      ? !!held.push(send)
      : path.endsWith(".bin") && !!response.writeHead(404).end();
  });
  await page.goto(ownServer.url + MOTION_LINK);
  await press(page, "Start");
  await breathe(page);
  await expect.poll(() => held.length).toBe(1);
  held[0]();
  await expectResultNear(page, 36, "not-fast");
});

test("a detector that traps in mid-count sounds the alert, and is replaced", async ({ page }) => {
  const log = await watchPhone(page);
  await page.goto(MOTION_LINK);
  const worker = await detectorOf(page);
  await press(page, "Start");
  await replay(page, { rate: 36, seconds: 10 });
  await expect(page.locator(".trace .marks")).toHaveAttribute("d", /M/);
  await worker.evaluate(() => {
    Reflect.get(self, "pumziBindings").Job.prototype.handle = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await replay(page, { rate: 36, from: 10, seconds: 70 });
  await expectFault(page, "The counter stopped working");
  await expect.poll(log).toMatchObject({ notes: ALERT_NOTES });
  await expectNextCountRight(page);
  expect(page.workers()).toHaveLength(1);
});

test("a detector that falls behind ends the count, and is replaced", async ({ page }) => {
  await page.goto(MOTION_LINK);
  await (
    await detectorOf(page)
  ).evaluate(() => {
    // Each order takes a second, and ten come in a second.
    const obey = self.onmessage as (order: MessageEvent) => void;
    let count = 0;
    self.onmessage = (order) => setTimeout(() => obey(order), 1000 * ++count);
  });
  await press(page, "Start");
  for (let from = 0; from < 20; from++) {
    await replay(page, { rate: 36, from, seconds: from + 1 });
    await page.waitForTimeout(110);
  }
  await expectFault(page, "The phone is too busy to count");
  await expectNextCountRight(page);
});

test("the answer of a count that she has left never reaches the next", async ({ page }) => {
  await start(page, 6, "motion");
  const worker = await detectorOf(page);
  await worker.evaluate(() => {
    const [obey, held] = [self.onmessage as (order: MessageEvent) => void, [] as MessageEvent[]];
    self.onmessage = (order) => held.push(order);
    Object.assign(self, { held, release: () => held.forEach((self.onmessage = obey)) });
  });
  await replay(page, { rate: 75, seconds: 70 });
  await expect
    .poll(() => worker.evaluate("held.some((order) => order.data.request?.length > 1000)"))
    .toBe(true);
  await press(page, "Back", "Start");
  await breathe(page);
  await worker.evaluate("release()");
  await expectResultNear(page, 36, "not-fast");
});

for (const [build, args] of [
  ["detector-simd", []],
  // V8 has no `simd128` on a processor without these.
  ["detector", ["--js-flags=--no-enable-sse4-1 --no-enable-ssse3"]],
] as const) {
  test(`a phone that can run ${build} fetches only that, once, and counts with it offline`, async ({
    playwright,
    ownServer,
  }) => {
    test.skip(
      args.length > 0 && process.arch !== "x64",
      "Vector instructions can be taken only from an x64 processor.",
    );
    const browser = await playwright.chromium.launch(launchOptions([...args]));
    try {
      const page = await browser.newPage({ serviceWorkers: "allow" });
      ownServer.intercept();
      await silenceSensors(page);
      await page.goto(ownServer.url);
      await expectCached(page);
      const fetched = ownServer.requests.filter((path) => path.startsWith("detector"));
      expect(fetched.map((path) => path.replace(/-\w+\./, "."))).toEqual([
        `${build}.js`,
        `${build}.wasm.bin`,
      ]);
      await ownServer.stop();
      await page.goto(ownServer.url + MOTION_LINK);
      await press(page, "Start");
      await breathe(page);
      await expectResultNear(page, 36, "not-fast");
    } finally {
      await browser.close();
    }
  });
}

test("no page carries the detector", () => {
  const judge = "crates/pumzi-core/src/count/judge";
  const pieces = readdirSync(judge)
    .filter((name) => name.endsWith(".bin"))
    .map((name) => readFileSync(join(judge, name)).subarray(1000, 1016));
  const hasWeights = (program: Buffer) => pieces.some((piece) => program.includes(piece));
  const carriers = readdirSync(DIST).filter(
    (name) => name.endsWith(".wasm") && hasWeights(readFileSync(join(DIST, name))),
  );
  expect(carriers.map((name) => name.replace(/-\w+\.wasm$/, "")).sort()).toEqual([
    "detector",
    "detector-simd",
  ]);
});

test("both builds give the same answers to the same orders, byte for byte", async ({ page }) => {
  // The orders are those of the two examples, as the page sends them.
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    const orders: { job: number; request?: number[] }[] = [];
    Worker.prototype.postMessage = function (order, transfer?) {
      orders.push({ job: order.job, request: order.request && Array.from(order.request) });
      Reflect.apply(postMessage, this, [order, transfer]);
    };
    Object.assign(window, { orders });
  });
  await holdClock(page);
  const runs: number[][][] = [];
  for (const method of ["motion", "camera"]) {
    await page.goto(`?age_months=6&method=${method}`);
    await detectorOf(page);
    await press(page, "Try an example");
    await page.getByRole("progressbar").waitFor();
    await page.clock.runFor(100);
    await page.clock.fastForward(70_000);
    const orders = await page.evaluate<{ request?: number[] }[]>("orders");
    const requests = orders.flatMap(({ request }) => (request ? [request] : []));
    // A minute of frames is the last order, over and over.
    runs.push([...requests, ...Array<number[]>(900).fill(requests[requests.length - 1])]);
  }

  expect(runnable([false, true]), "this Node can run both").toBe(true);
  const [plain, vectors] = await Promise.all(["detector", "detector-simd"].map(load));
  for (const requests of runs) {
    const jobs = [new plain.Job(), new vectors.Job()];
    const lengths = requests.map((request, index) => {
      const [first, second] = jobs.map((job) => Buffer.from(job.handle(Uint8Array.from(request))));
      expect(first.equals(second), `answer ${index}`).toBe(true);
      return first.length;
    });
    expect(Math.max(...lengths), "a whole trace was compared").toBeGreaterThan(3000);
    expect(lengths.at(-1), "the count had ended").toBe(1);
  }
});

/** One build's bindings, outside any browser. */
async function load(build: string): Promise<{ Job: new () => { handle(request: Uint8Array): Uint8Array } }> {
  const file = (ending: string) => {
    const name = readdirSync(DIST).find((name) => new RegExp(`^${build}-\\w+\\.${ending}$`).test(name));
    return readFileSync(join(DIST, name ?? `no ${build}`));
  };
  const fetch = async () => new Response(file("wasm"));
  const scope = { fetch, Response, Blob, TextDecoder, AbortController, setTimeout, clearTimeout, console };
  const context = createContext({ ...scope, onmessage: null, onmessageerror: null });
  const said = new Promise((resolve) => (context.postMessage = resolve));
  runInContext(String(file("js")), context);
  expect(await said).toBe("loaded");
  return context.pumziBindings;
}
