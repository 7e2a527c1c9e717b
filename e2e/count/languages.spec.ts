import { expect, test } from "../support";
import { watchPhone } from "./phone";
import { button, expectResult, holdClock, press, start, steady, tapAfter } from "./steps";

test.beforeEach(({ page }) => holdClock(page));

for (const [locale, code, startLabel, digit] of [
  ["sw-KE", "sw", "Anza", "7"],
  ["de-DE", "en", "Start", "7"],
  ["ar-EG", "ar", "ابدأ", "٧"],
  ["ar-MA", "ar", "ابدأ", "7"],
  ["ur-PK", "ur", "شروع کریں", "7"],
  ["bn-BD", "bn", "শুরু", "৭"],
] as const) {
  test.describe(`a phone set to ${locale}`, () => {
    test.use({ locale });

    test("gets its language, direction and digits", async ({ page }) => {
      await page.goto("?age_months=6&method=timer");
      await press(page, startLabel);
      await expect(page.locator("html")).toHaveAttribute("lang", code);
      await expect(page.locator("html")).toHaveAttribute("dir", ["ar", "ur"].includes(code) ? "rtl" : "ltr");
      await page.clock.fastForward(60_100);
      await press(page, digit, digit);
      await page.locator("footer button").tap();
      await expectResult(page, 77, "fast");
      await expect(page.locator(".rate b").first()).toHaveText(digit + digit);
    });
  });
}

test("the picker has eleven languages, marks the translated ones, and is remembered", async ({ page }) => {
  await page.goto("");
  await press(page, "Language");
  await expect(page.locator(".notice")).toHaveCount(0);
  for (const code of ["fr", "sw", "es", "pt", "ar", "ha", "am", "ur", "bn", "hi"]) {
    await page.locator(`button[lang="${code}"]`).tap();
    await expect(page.locator("html")).toHaveAttribute("lang", code);
    await expect(page.locator(".notice")).toContainText(/IA|AI|ذكاء اصطناعي/);
  }
  await press(page, "१२३");
  await expect(page.getByRole("button", { name: "१२३", pressed: true })).toBeVisible();
  await page.goto("?age_months=6");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("२ से ११ महीने");
});

test("a language that is out of reach changes nothing, and says why", async ({ page }) => {
  await page.route("**/words/*-sw-*", (route) => route.abort());
  await page.goto("");
  await press(page, "Language");
  await page.locator('button[lang="sw"]').tap();
  await expect(page.getByText("This needs a signal the first time.")).toBeVisible();
  await page.reload();
  await expect(page.getByRole("heading")).toHaveText("Language");
});

test("a result is spoken by a voice on the phone", async ({ page }) => {
  const log = await watchPhone(page, [{ lang: "en_IN", localService: true }]);
  await start(page, 6, "tap");
  await tapAfter(page, steady(30));
  await press(page, "Read aloud");
  expect((await log()).spoken).toEqual([
    "30 breaths a minute. Not fast. Does the drawn baby breathe like the child? Touch the tick for yes, or the cross for no.",
  ]);
});

test("a network voice, or one for another language, is not offered", async ({ page }) => {
  await watchPhone(page, [
    { lang: "en-GB", localService: false },
    { lang: "fr-FR", localService: true },
  ]);
  await start(page, 6, "tap");
  await tapAfter(page, steady(30));
  await expectResult(page, 30, "not-fast");
  await expect(button(page, "Read aloud")).toHaveCount(0);
});
