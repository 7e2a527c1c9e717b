import { checkScreen, expect, test } from "../support";
import { blow, BTPS, fill, result, Spirometer, startTest } from "./spirometer";

test("calibrate, blow three times, grade, report, and open it again", async ({ page }) => {
  test.slow();
  const spirometer = await Spirometer.connect(page, "pressure");
  await expect(page.getByTestId("upkeep")).toContainText("Calibrate with the 3 L syringe");
  await checkScreen(page, "spiro-home");

  await page.getByTestId("calibrate").click();
  await spirometer.strokes(page, [4, 1.5, 0.6]);
  await checkScreen(page, "spiro-calibrate");
  await page.getByTestId("keep").click();
  await page.getByTestId("check").click();
  await spirometer.strokes(page, [5, 2.2, 0.45]);
  await expect(page.getByTestId("strokes-verdict")).toHaveText("Every stroke reads 3 L within 3%.");
  await page.getByTestId("keep").click();
  await expect(page.getByTestId("upkeep")).toContainText("passed today");

  await startTest(page);
  for (const [litres, grade] of [
    [3.4, "E"],
    [3.35, "B"],
    [3.3, "A"],
  ] as const) {
    await spirometer.blow(page, blow(litres));
    await expect(page.getByTestId("advice")).toHaveAttribute("data-reason", "good");
    await expect(page.getByTestId("fvc-grade")).toHaveText(grade);
  }
  await expect(page.getByText("The test is complete")).toBeVisible();
  await checkScreen(page, "spiro-blows");

  await page.getByTestId("report").click();
  await expect(page.getByTestId("reading")).toHaveAttribute("data-reading", "within-limits");
  await expect(page.getByTestId("reading")).toContainText("not a diagnosis");
  const fvc = await result(page, "FVC (L)");
  expect(Math.abs((fvc[0] ?? 0) / (3.4 * BTPS) - 1)).toBeLessThan(0.025);

  await page.reload();
  expect(await result(page, "FVC (L)")).toEqual(fvc);
  await page.goto("spirometry/");
  await spirometer.reconnect(page);
  await expect(page.getByTestId("upkeep")).toContainText("Calibrated on");
});

test("the coach leads through a blow over Bluetooth, and the candles go out", async ({ page }) => {
  const spirometer = await Spirometer.connect(page, "flow", "bluetooth");
  await startTest(page);
  await page.getByTestId("start").click();
  const [cue, cake] = [page.getByTestId("cue"), page.getByTestId("cake")];
  const late = (seconds: number): number => blow(3.4)(seconds - 4);
  await expect(cue).toContainText("Keep the tube still");
  await spirometer.play(late, 2);
  await expect(cue).toContainText("Breathe in");
  await spirometer.play(late, 5.5, { from: 2 });
  await expect(cue).toContainText("Blast");
  await expect(cake).toHaveAttribute("data-out", "0");
  await spirometer.play(late, 6.5, { from: 5.5 });
  await expect(cue).toContainText("Keep going");
  await expect(cake).toHaveAttribute("data-out", /^[3-7]$/);
  await expect(page.locator(".curve").first()).toHaveAttribute("d", /^M[^L]+(L[^L]+){20}/);
  await checkScreen(page, "spiro-coach");
  await spirometer.play(late, 10.5, { from: 6.5 });
  await expect(cue).toContainText("All out");
  await expect(cake).toHaveAttribute("data-out", "10");
  await checkScreen(page, "spiro-won");
  await spirometer.play(late, 14, { from: 10.5 });
  await expect(page.getByTestId("advice")).toHaveAttribute("data-reason", "good");
});

test("unplugging in mid-blow keeps the earlier blows, and the test goes on", async ({ page }) => {
  const spirometer = await Spirometer.connect(page, "flow");
  await startTest(page);
  await spirometer.blow(page, blow(3.4));
  await spirometer.blow(page, blow(3.35));
  await page.getByTestId("start").click();
  await expect(page.getByTestId("cake")).toBeVisible();
  await spirometer.play(blow(3.4), 2.5);
  await expect(page.getByTestId("cue")).toContainText("Keep going");
  await spirometer.board.unplug();

  await expect(page.getByTestId("refusal")).toContainText("The earlier blows are kept");
  await expect(page.getByTestId("sensor-trouble")).toHaveAttribute("data-trouble", "unplugged");
  await expect(page.getByTestId("blows").locator("tbody tr")).toHaveCount(2);
  await checkScreen(page, "spiro-unplugged");

  await page.reload();
  await expect(page.getByTestId("fvc-grade")).toHaveText("B");
  await page.getByRole("button", { name: "Back" }).click();
  await page.getByRole("button", { name: "Go on with the test" }).click();
  await spirometer.reconnect(page);
  await spirometer.blow(page, blow(3.38));
  await expect(page.getByTestId("fvc-grade")).toHaveText("A");
});

test("a saturated sensor is named, and the blow does not count", async ({ page }) => {
  const spirometer = await Spirometer.connect(page, "flow");
  await startTest(page);
  await spirometer.blow(page, blow(4), 5);
  await expect(page.getByTestId("refusal")).toContainText("The sensor reached the end of its range");
  await expect(page.getByTestId("blows")).toBeHidden();
});

test("a failed syringe check stops all blows", async ({ page }) => {
  const spirometer = await Spirometer.connect(page, "flow");
  await page.getByTestId("check").click();
  await spirometer.strokes(page, [1.5], 2.85);
  await expect(page.getByTestId("strokes-verdict")).toContainText("The syringe check failed");
  await page.goBack();
  await startTest(page);
  await expect(page.getByTestId("upkeep")).toContainText("The syringe check failed");
  await expect(page.getByTestId("start")).toBeDisabled();
});

test("yesterday's calibration and temperature are not taken on trust", async ({ page }) => {
  await page.clock.install();
  const spirometer = await Spirometer.connect(page, "pressure");
  await page.getByTestId("calibrate").click();
  await spirometer.strokes(page, [4, 1.5, 0.6]);
  await page.getByTestId("keep").click();
  await startTest(page);
  await expect(page.getByTestId("start")).toBeEnabled();

  await page.clock.setSystemTime(Date.now() + 86_400_000);
  await page.getByRole("button", { name: "New test" }).click();
  await page.getByLabel("Female").check();
  await fill(page, { years: "30", height: "165" });
  await page.getByTestId("next").click();
  await expect(page.locator('[name="temperature"]')).toHaveValue("");
  await fill(page, { temperature: "20" });
  await page.getByTestId("next").click();
  await expect(page.getByTestId("upkeep")).toContainText("Do the syringe check");
  await expect(page.getByTestId("start")).toBeDisabled();
});
