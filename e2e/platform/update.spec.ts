import { appendFileSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Page } from "@playwright/test";
import { assemble } from "../../scripts/site/assemble.mjs";
import { findPages } from "../../scripts/site/pages.mjs";
import { replay, silenceSensors } from "../count/phone";
import { expectResultNear, press } from "../count/steps";
import { detectorOf, expect, setHidden, tapAt, test } from "../support";
import { cacheNames, countByTaps, expectCached, expectPicturesLoaded, expectRunning } from "./steps";
import { openHome, TAP_LINK, versionOf } from "./steps";

/** A second build, made by the real build from the same programs and one changed picture. */
const next = { scratch: "", folder: "", version: "" };
let oldVersion: string | null;

test.use({ serviceWorkers: "allow" });

test.beforeAll(async () => {
  next.scratch = mkdtempSync(join(tmpdir(), "pumzi-update-"));
  next.folder = join(next.scratch, "dist");
  const publicFolder = join(next.scratch, "public");
  cpSync("public", publicFolder, { recursive: true });
  appendFileSync(join(publicFolder, "pictures/verdict-fast.svg"), "<!-- redrawn -->");
  next.version = await assemble(findPages(), next.folder, { publicFolder });
});

test.afterAll(() => rmSync(next.scratch, { recursive: true }));

test.beforeEach(async ({ page, ownServer }) => {
  await openHome(page, ownServer.url);
  await expectCached(page);
  oldVersion = await versionOf(page);
  expect(oldVersion).not.toBe(next.version);
});

/** The worker comes back to the app, which is when it looks for a new build. */
async function resume(page: Page): Promise<void> {
  await setHidden(page, false);
}

/** Starts watching now, and gives a function that comes back to the app until a new build has taken over. */
async function watchForTakeOver(page: Page, everyMs = 1000): Promise<() => Promise<void>> {
  const before = await page.evaluateHandle(() => navigator.serviceWorker.controller);
  const changed = async () => {
    await resume(page);
    return page.evaluate((before) => navigator.serviceWorker.controller !== before, before);
  };
  return () => expect.poll(changed, { timeout: 60_000, intervals: [everyMs] }).toBe(true);
}

test("an update published during a count leaves it alone, and is in use at the next start", async ({
  page,
  ownServer,
}) => {
  await page.goto(ownServer.url + TAP_LINK);
  await page.getByTestId("start").click();
  await expect(page.getByTestId("tap-pad")).toBeVisible();

  // Two updates before it broke off, and what they left must not crowd out the build in use.
  await page.evaluate(
    (scope) => Promise.all(["a", "b"].map((version) => caches.open(`pumzi ${scope} ${version}`))),
    ownServer.url,
  );
  const takenOver = await watchForTakeOver(page);
  ownServer.publish(next.folder);
  await takenOver();
  await ownServer.stop();

  await tapAt(page, 80);
  await expect(page.getByTestId("rate")).toHaveText("80");
  expect(await versionOf(page)).toBe(oldVersion);
  await expectPicturesLoaded(page);
  expect(await verdictPicture(page)).not.toContain("redrawn");

  await page.goto("about:blank");
  await page.goto(ownServer.url + TAP_LINK);
  expect(await versionOf(page)).toBe(next.version);
  await countByTaps(page);
  expect(await verdictPicture(page)).toContain("redrawn");
  await expect.poll(() => cacheNames(page)).toEqual([expect.stringContaining(next.version)]);
});

test("an old page goes on with its own detector after an update, even if that must start again", async ({
  page,
  ownServer,
}) => {
  await silenceSensors(page);
  await page.goto(`${ownServer.url}?age_months=6&method=motion`);
  const worker = await detectorOf(page);
  // A build whose detector has other files.
  const folder = join(next.scratch, "redone");
  const compiled = join(next.scratch, "compiled");
  const pages = findPages();
  cpSync(dirname(pages[0].compiled), compiled, { recursive: true });
  for (const build of ["detector", "detector-simd"]) {
    rmSync(join(compiled, build, "packed"));
    // An empty custom section.
    appendFileSync(join(compiled, build, "pumzi-detector_bg.wasm"), Uint8Array.of(0, 1, 0));
  }
  await assemble(
    pages.map((each) => ({ ...each, compiled: join(compiled, each.name) })),
    folder,
  );
  const takenOver = await watchForTakeOver(page);
  ownServer.publish(folder);
  await takenOver();
  await ownServer.stop();

  await worker.evaluate(() => postMessage("failed"));
  await expect.poll(() => page.workers()).toEqual([]);
  const addresses = [];
  for (const link of ["", "?age_months=6&method=motion"]) {
    if (link) await page.goto(ownServer.url + link);
    await press(page, "Start");
    await replay(page, { rate: 36, seconds: 70 });
    await expectResultNear(page, 36, "not-fast");
    addresses.push((await detectorOf(page)).url());
  }
  expect(addresses.map((address) => address === worker.url())).toEqual([true, false]);
});

test("an app left open on its first screen takes up an update, and fetches only what changed", async ({
  page,
  ownServer,
}) => {
  ownServer.publish(next.folder);
  ownServer.requests.length = 0;
  await resume(page);
  await expect(page.locator("html")).toHaveAttribute("data-version", next.version, { timeout: 60_000 });
  await expectRunning(page);
  const fetched = new Set(ownServer.requests.map((path) => path.replace(/-[0-9a-f]{8}\./, ".")));
  expect([...fetched].sort()).toEqual([
    "index.html",
    "pictures.json",
    "programme.toml",
    "service-worker.js",
    "supervisor/index.html",
  ]);
});

test("a page that the phone has opened is kept through an update, and no other is fetched", async ({
  page,
  ownServer,
}) => {
  await page.goto(`${ownServer.url}sensors/`);
  await expectCached(page);
  await page.goto(ownServer.url);
  ownServer.publish(next.folder);
  await resume(page);
  await expect(page.locator("html")).toHaveAttribute("data-version", next.version, { timeout: 60_000 });
  await expect.poll(() => cacheNames(page)).toEqual([expect.stringContaining(next.version)]);
  await ownServer.stop();
  expect(ownServer.requests.filter((path) => path.includes("spirometry"))).toEqual([]);

  await page.goto(`${ownServer.url}sensors/`);
  await expectRunning(page);
  expect(await versionOf(page)).toBe(next.version);
});

test("an update waits for a link's visit to end, keeps it, and does not bring the link back", async ({
  page,
  ownServer,
}) => {
  await page.clock.install();
  await page.goto(`${ownServer.url}${TAP_LINK}&patientId=p-17`);
  await countByTaps(page);
  // Coming back this often catches the old worker as it stops, which must not leave the new one waiting.
  const takenOver = await watchForTakeOver(page, 20);
  const answered = await page.evaluateHandle((version) => {
    const answers: string[] = [];
    navigator.serviceWorker.addEventListener("message", ({ data }) => answers.push(data.version));
    return () => answers.includes(version);
  }, next.version);
  ownServer.publish(next.folder);
  await takenOver();
  await expect.poll(() => answered.evaluate((answered) => answered())).toBe(true);
  await page.clock.runFor(5000);
  expect(await versionOf(page)).toBe(oldVersion);

  await press(page, "Yes", "None of these", "Next child");
  await expect(page.locator("html")).toHaveAttribute("data-version", next.version, { timeout: 60_000 });
  await expect(page.locator(".home").getByTestId("child")).toContainText("p-17");
  await press(page, "1 to 4 years");
  await expect(page.getByTestId("whose")).toHaveText(/^#\d+1 to 4 years$/);
});

test("a second tab gets the update while the first keeps its own files", async ({
  page,
  context,
  ownServer,
}) => {
  await page.goto(ownServer.url + TAP_LINK);
  await page.getByTestId("start").click();
  ownServer.publish(next.folder);

  const second = await context.newPage();
  await second.goto(ownServer.url);
  await expect(second.locator("html")).toHaveAttribute("data-version", next.version, { timeout: 60_000 });
  await expectCached(second);
  await ownServer.stop();

  expect(await versionOf(page)).toBe(oldVersion);
  expect(await verdictPicture(page)).toMatch(/<\/svg>\s*$/);
  // It asks for this file only now.
  await page.evaluate('pumziLanguage.choose("sw", "")');
  await expect(page.locator("html")).toHaveAttribute("lang", "sw");
});

for (const [fault, spoiled] of [
  ["breaks off", /^pictures-/],
  ["meets a host that still has an old page", /^index\.html$/],
] as const) {
  test(`an update that ${fault} changes nothing, and is finished later`, async ({ page, ownServer }) => {
    const oldPage = await (await fetch(ownServer.url)).text();
    ownServer.publish(next.folder);
    ownServer.intercept((path, response) => {
      return spoiled.test(path) && !!(path.endsWith(".html") ? response.end(oldPage) : response.destroy());
    });
    const outcome = await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      const worker = registration.installing;
      if (worker) await new Promise((resolve) => (worker.onstatechange = resolve));
      return worker?.state;
    });
    expect(outcome).toBe("redundant");

    await page.goto(ownServer.url + TAP_LINK);
    await countByTaps(page);
    expect(await versionOf(page)).toBe(oldVersion);

    const takenOver = await watchForTakeOver(page);
    ownServer.intercept();
    await takenOver();
    await page.reload();
    expect(await versionOf(page)).toBe(next.version);
  });
}

function verdictPicture(page: Page): Promise<string> {
  return page.evaluate('pumziDrawing("verdict-fast")');
}
