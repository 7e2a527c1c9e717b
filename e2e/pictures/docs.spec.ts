// The pictures in the docs. To make them again: npx playwright test pictures/docs --update-snapshots

import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { expect, test } from "../support";
import { replay, silenceSensors } from "../count/phone";
import { expectResultNear, holdClock, press } from "../count/steps";

const SCREEN = { width: 360, height: 700 };
const A4 = { width: 794, height: 1123 };
const FRAME = "display: block; border: 8px solid #14282c; border-radius: 28px";

test.use({ viewport: SCREEN, serviceWorkers: "allow" });

test("the main path, side by side, for the README", async ({ page, browser }) => {
  const screens: string[] = [];
  const shoot = async () => {
    screens.push((await page.screenshot({ animations: "disabled" })).toString("base64"));
  };
  await holdClock(page);
  await silenceSensors(page);
  await page.goto("");
  await press(page, "Skip");
  await expect(page.getByTestId("offline-ready")).toBeAttached({ timeout: 60_000 });
  await shoot();
  await press(page, "2 to 11 months");
  await page.getByTestId("start").waitFor();
  await shoot();
  await press(page, "Start");
  await replay(page, { rate: 58, seconds: 12.5 });
  await page.clock.runFor(200);
  await shoot();
  await replay(page, { rate: 58, from: 12.5, seconds: 70 });
  await page.clock.runFor(200);
  await expectResultNear(page, 58, "fast");
  await shoot();
  await press(page, "Yes");
  await page.locator(".look-for-signs").waitFor();
  await shoot();

  const sheet = await browser.newPage({
    viewport: { width: 2000, height: SCREEN.height + 16 },
    isMobile: false,
  });
  const images = screens.map((png) => `<img style="${FRAME}" src="data:image/png;base64,${png}">`);
  await sheet.setContent(
    `<body style="margin: 0; display: flex; justify-content: space-between">${images.join("")}</body>`,
  );
  await keep(sheet, "docs/screenshot.png");
  await sheet.close();
});

test("the worker's guide prints whole on one page", async ({ browser }) => {
  const page = await browser.newPage({ viewport: A4, isMobile: false });
  await page.goto(pathToFileURL(resolve("docs/worker-guide/index.html")).href);
  const missing = await page.evaluate(() =>
    Array.from(document.images)
      .filter((image) => image.naturalWidth === 0)
      .map((image) => image.src),
  );
  expect(missing).toEqual([]);
  for (const format of ["A4", "Letter"]) {
    const pdf = await page.pdf({ format });
    expect(pdf.toString("latin1").match(/\/Type \/Page\b/g), format).toHaveLength(1);
  }
  await keep(page, "docs/worker-guide/preview.png");
  await page.close();
});

/** Writes a picture of the page, if snapshots are being updated. */
async function keep(page: Page, path: string): Promise<void> {
  if (test.info().config.updateSnapshots !== "changed") return;
  // The screens are flat colours, so a palette makes the file a third of the size with no visible loss.
  const palette = "split[a][b];[a]palettegen=128[p];[b][p]paletteuse=dither=none";
  execFileSync("ffmpeg", ["-v", "error", "-y", "-i", "-", "-vf", palette, path], {
    input: await page.screenshot({ omitBackground: true, fullPage: true }),
  });
}
