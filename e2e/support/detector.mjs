// The detector's worker, for a test or a benchmark to look into.

/**
 * The page's own, once it has loaded its program.
 * @param {import("@playwright/test").Page} page
 * @returns {Promise<import("@playwright/test").Worker>}
 */
export async function detectorOf(page) {
  const worker = page.workers().at(-1) ?? (await page.waitForEvent("worker"));
  await worker.evaluate(async () => {
    for (;;) {
      try {
        return void Reflect.get(self, "pumziBindings").frameSize(1, 1);
      } catch {
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    }
  });
  return worker;
}
