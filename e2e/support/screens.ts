// Checks that every screen must pass, and pictures of it for a person to look at.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test, type Page } from "@playwright/test";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
/** The narrowest phone still in use. */
const NARROW = { width: 320, height: 568 };

/** Fails if axe-core finds a WCAG 2.2 AA violation on the screen as it is now. */
export async function expectAccessible(page: Page): Promise<void> {
  // Loading it costs more than a run, so each document gets it once.
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE);
  const violations = await page.evaluate(async (tags) => {
    const axe: typeof import("axe-core") = Reflect.get(window, "axe");
    // Preloading fetches the style sheet again, for rules that are not among these.
    return (await axe.run({ runOnly: tags, preload: false, resultTypes: ["violations"] })).violations;
  }, WCAG_22_AA);
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect(found).toEqual([]);
}

/** Each way of looking at a screen, as the style rules that bring it about. */
const VIEWS = {
  "320px": "",
  "200-percent": "html { font-size: 200% !important }",
  "no-words": `body *:not(svg, svg *) { -webkit-text-fill-color: transparent !important }`,
};

/**
 * Fails unless the screen is accessible and fits 320 px with no sideways scrolling, at 100% and 200% text.
 *
 * With `PUMZI_SHOTS=FOLDER` it also saves `NAME.LANGUAGE.VIEW.png` there, one view with all words hidden.
 * For Arabic, run the same steps under `test.use({ locale: "ar" })`, or set `PUMZI_LOCALE=ar`.
 */
export async function checkScreen(page: Page, name: string): Promise<void> {
  await test.step(`check the screen "${name}"`, async () => {
    await expectAccessible(page);
    const folder = process.env.PUMZI_SHOTS;
    const language = await page.locator("html").getAttribute("lang");
    const before = page.viewportSize();
    await page.setViewportSize(NARROW);
    for (const [view, rules] of Object.entries(VIEWS)) {
      const overflow = await overflowWith(page, rules);
      if (folder)
        await page.screenshot({ path: `${folder}/${name}.${language}.${view}.png`, fullPage: true });
      expect.soft(overflow, `pixels of "${name}" beyond the screen's edge (${view})`).toBeLessThanOrEqual(0);
    }
    await overflowWith(page, "");
    if (before) await page.setViewportSize(before);
  });
}

/** Applies style rules in the one way that the security policy allows, and measures the sideways overflow. */
function overflowWith(page: Page, rules: string): Promise<number> {
  return page.evaluate(
    ([rules, width]) => {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(rules);
      document.adoptedStyleSheets = [sheet];
      return document.documentElement.scrollWidth - width;
    },
    [rules, NARROW.width] as const,
  );
}
