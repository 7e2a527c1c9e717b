import type { Page } from "@playwright/test";
import { checkScreen, expect, pumzi, test } from "../support";
import { countByTaps, expectPicturesLoaded, expectRunning, LANGUAGES, TAP_LINK } from "./steps";

/** A whole module whose one export, `trap`, runs the instruction that a Rust panic ends in. */
const TRAPPING_MODULE = [
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...[1, 4, 1, 0x60, 0, 0],
  ...[3, 2, 1, 0],
  ...[7, 8, 1, 4, ...Buffer.from("trap"), 0, 0],
  ...[10, 5, 1, 3, 0, 0x00, 0x0b],
];

async function expectPlainPage(page: Page): Promise<void> {
  await expect(page.getByRole("heading")).toHaveText("Pumzi cannot run now");
  await expect(page.getByRole("row")).toHaveText([
    /Under 2 months\s*60/,
    /2 to 11 months\s*50/,
    /12 to 59 months\s*40/,
  ]);
}

function removeWebAssembly(page: Page): Promise<unknown> {
  return page.addInitScript(() => Reflect.deleteProperty(window, "WebAssembly"));
}

test.describe("the plain page is shown", () => {
  for (const [fault, file, status, body] of [
    ["the program is missing", "*.wasm*", 404, ""],
    ["the program is cut short", "*.wasm*", 200, "\0asm\x01\0\0\0\x01\x7f"],
    ["its pictures are missing", "pictures-*.json", 404, ""],
    ["a sign-in page comes in place of its words", "words/*.json", 200, "<h1>Sign in</h1>"],
    ["its bindings are missing", "counter-*.js", 404, ""],
    ["the starting script is missing", "boot-*.js", 404, ""],
  ] as const) {
    test(`when ${fault}, until a new try works`, async ({ page }) => {
      await page.route(`**/${file}`, (route) => route.fulfill({ status, body }));
      await page.goto(TAP_LINK);
      await expectPlainPage(page);
      await page.unrouteAll();
      await page.getByRole("link", { name: "Try Pumzi again" }).click();
      await expect(page.getByTestId("start")).toBeVisible();
    });
  }

  test("while a slow download goes on", async ({ page }) => {
    await page.clock.install();
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/*.wasm*", (route) => released.then(() => route.continue()));
    await page.goto("./");
    await expect(page.locator("#plain")).toBeHidden();
    await page.clock.fastForward(16_000);
    await expectPlainPage(page);
    release();
    await expectRunning(page);
    await expect(page.locator("#plain")).toHaveCount(0);
  });

  for (const place of ["an event handler", "a promise"]) {
    test(`in place of a result when WebAssembly traps in ${place}`, async ({ page, faults }) => {
      faults.allow(/unreachable/);
      await page.goto(TAP_LINK);
      await countByTaps(page);
      await page.evaluate(
        async ([bytes, place]) => {
          const trap = (await WebAssembly.instantiate(new Uint8Array(bytes))).instance.exports
            .trap as () => void;
          if (place === "a promise") void Promise.resolve().then(trap);
          else setTimeout(trap);
        },
        [TRAPPING_MODULE, place] as const,
      );
      await expectPlainPage(page);
      await expect(page.getByTestId("rate")).toHaveCount(0);
    });
  }
});

test.describe("with scripts turned off", () => {
  test.use({ javaScriptEnabled: false });

  test("the plain page is there, with no dead button", async ({ page }) => {
    await page.goto("./");
    await expectPlainPage(page);
    await expect(page.getByRole("button")).toHaveCount(0);
  });
});

test("its cut-offs are those of the classifier", async ({ page }) => {
  await removeWebAssembly(page);
  await page.goto("./");
  const cutOffs = (await page.locator("[data-cut-off]").allTextContents()).map(Number);
  const verdict = (rate: number, months: number) => {
    const taps = [0, 1, 2, 3, 4].map((tap) => String((tap * 60) / rate));
    return JSON.parse(pumzi("taps", ...taps, "--age-months", String(months), "--json").stdout).verdict;
  };
  expect(
    [1, 2, 12].map((months, row) => [verdict(cutOffs[row] - 1, months), verdict(cutOffs[row], months)]),
  ).toEqual([
    ["not-fast", "count-again"],
    ["not-fast", "fast"],
    ["not-fast", "fast"],
  ]);
});

test("its timer runs for one minute, twice in a row", async ({ page }) => {
  await removeWebAssembly(page);
  await page.clock.install({ time: 0 });
  await page.goto("./");
  await page.clock.pauseAt(600_000);
  for (let count = 0; count < 2; count++) {
    await page.getByRole("button", { name: "Time one minute" }).click();
    await page.clock.fastForward(59_500);
    await expect(page.getByRole("progressbar")).not.toHaveJSProperty("value", 0);
    await expect(page.getByRole("alert")).toHaveText("");
    await page.clock.fastForward(600);
    await expect(page.getByRole("alert")).toHaveText("Stop counting.");
  }
  // axe-core waits on timers of its own.
  await page.clock.resume();
  await expectPicturesLoaded(page);
  await checkScreen(page, "plain");
});

test.describe("on a phone set to Arabic", () => {
  test.use({ locale: "ar-EG" });

  test("it is in Arabic, or in the language that was picked", async ({ page }) => {
    await removeWebAssembly(page);
    await page.goto("./");
    await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
    await checkScreen(page, "plain");

    const headings = new Set<string>();
    for (const language of LANGUAGES) {
      await page.evaluate((code) => localStorage.setItem("pumzi-language", code), language);
      await page.reload();
      await expect(page.locator("html")).toHaveAttribute("lang", language);
      headings.add(await page.getByRole("heading").innerText());
    }
    expect(headings.size).toBe(LANGUAGES.length);
  });
});
