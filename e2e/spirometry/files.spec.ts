import { checkScreen, expect, test } from "../support";
import { blow, BTPS, file, fill, type Flow, open, result, startTest } from "./spirometer";

test.beforeEach(({ page }) => page.goto("spirometry/"));

test("each kind of bad blow gets its own picture, and poor blows get no reading", async ({ page }) => {
  const good = blow(3.4, 0.6);
  const bump = (t: number, at: number, width: number): number => Math.exp(-(((t - at) / width) ** 2));
  const blows: Record<string, Flow> = {
    "slow-start": (t) => good(t) + bump(t, 1.7, 0.2),
    cough: (t) => good(t) * (1 - 0.9 * bump(t, 2.5, 0.04)),
    "early-stop": (t) => good(t) * Math.min(1, Math.max(0, (3.4 - t) / 0.3)),
    "closed-glottis": (t) => (t < 3.3 ? good(t) : 0),
    "second-breath": (t) => good(t) + good(t - 2.5) / 3,
  };
  await startTest(page);
  for (const [fault, flow] of Object.entries(blows)) {
    await open(page, file(flow));
    await expect(page.getByTestId("advice")).toHaveAttribute("data-reason", fault);
    await expect(page.getByTestId("advice").locator(".picture")).toHaveAttribute(
      "data-picture",
      new RegExp(fault),
    );
  }
  await page.getByTestId("report").click();
  await expect(page.getByTestId("reading")).toHaveAttribute("data-reading", "withheld");
});

test("an obstructed test is read as one, and a leak that the operator saw lowers the grade", async ({
  page,
}) => {
  await startTest(page);
  await open(
    page,
    [3.4, 3.35, 3.3].map((litres) => file(blow(litres, 1.2))),
  );
  await expect(page.getByTestId("fvc-grade")).toHaveText("A");
  await page.getByLabel("Air leaked").check();
  await expect(page.getByTestId("fvc-grade")).toHaveText("B");
  await page.getByTestId("report").click();
  await expect(page.getByTestId("reading")).toHaveAttribute("data-reading", "obstructive");
  expect((await result(page, "FVC (L)"))[0]).toBeCloseTo(3.4 * BTPS, 1);
});

test("a file with no blow, and one that is no recording, each say so", async ({ page }) => {
  await startTest(page);
  await open(
    page,
    file((t) => 0.3 * Math.sin(2 * t)),
  );
  await expect(page.getByTestId("refusal")).toContainText("No blow was found");
  const buffer = Buffer.from("t,flow\n0,0\n0.01,much\n0.02,0\n0.03,0\n");
  await open(page, { name: "notes.csv", mimeType: "text/csv", buffer });
  await expect(page.getByTestId("refusal")).toContainText("notes.csv: line 3");
  await checkScreen(page, "spiro-unreadable");
});

test("an impossible height is refused, and feet and inches are converted", async ({ page }) => {
  await page.getByTestId("new-test").click();
  await page.getByLabel("Female").check();
  await fill(page, { years: "10", height: "14" });
  await page.getByTestId("next").click();
  await expect(page.getByRole("alert")).toContainText("That height is not possible");
  await expect(page.locator('[name="height"]')).toBeFocused();
  await checkScreen(page, "spiro-person");

  await page.getByRole("switch").click();
  await fill(page, { height: "٤", inches: "7,12" });
  await page.getByTestId("next").click();
  await fill(page, { temperature: "20", altitude: "1,500" });
  await expect(page.locator('[name="pressure"]')).toHaveValue("846");
  await page.getByTestId("next").click();
  await expect(page.getByRole("alert")).toContainText("32 to 122 °F");
  await checkScreen(page, "spiro-room");
  await fill(page, { temperature: "68" });
  await page.getByTestId("next").click();

  await open(page, file(blow(2)));
  await page.getByTestId("report").click();
  await expect(page.getByTestId("facts")).toContainText("140.0 cm");
  await expect(page.getByTestId("facts")).toContainText("20 °C, 846 hPa");
  // GLI Global 2022 for a girl of 10 years and 140 cm: lower limit 1.692 L, predicted 2.156 L.
  const [, lowerLimit, , predicted] = await result(page, "FVC (L)");
  expect([lowerLimit, predicted]).toEqual([1.69, 2.16]);
});

test("outside the equations' ages there is no prediction", async ({ page }) => {
  await page.getByTestId("new-test").click();
  await page.getByLabel("Female").check();
  await fill(page, { years: "97", height: "155" });
  await page.getByTestId("next").click();
  await fill(page, { temperature: "20" });
  await page.getByTestId("next").click();
  await open(page, [file(blow(2)), file(blow(1.98))]);
  await expect(page.getByTestId("fvc-grade")).toHaveText("B");
  await page.getByTestId("report").click();
  await expect(page.getByTestId("reading")).toContainText("no predicted values");
  expect((await result(page, "FVC (L)")).slice(1)).toEqual([NaN, NaN, NaN, NaN]);
});

test("one file counts once, and no leak box stands under a try that added nothing", async ({ page }) => {
  await startTest(page);
  await open(page, file(blow(3.4)));
  await expect(page.getByLabel("Blow 1: Air leaked")).toBeVisible();
  await open(page, [file(blow(3.4), "copy.csv"), file(blow(3.4), "copy 2.csv")], "corrected");
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "repeated");
  await expect(page.getByTestId("fvc-grade")).toHaveText("E");
  await expect(page.getByLabel("Air leaked")).toBeHidden();
});

test("a file's correction, clock and sign are asked about", async ({ page }) => {
  const rows = Array.from({ length: 1000 }, (_, i) => `${10 * i},${(-blow(3.4)(i / 100)).toFixed(3)}\n`);
  const buffer = Buffer.from(`time,flow\n${rows.join("")}`);
  await startTest(page);
  await page.getByTestId("open-file").setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer });
  await checkScreen(page, "spiro-is-corrected");
  await page.getByTestId("corrected").click();
  await page.getByRole("button", { name: "Times are in ms: 100 samples a second" }).click();
  await expect(page.getByTestId("refusal")).toHaveAttribute("data-reason", "wrong-sign");
  await page.getByRole("button", { name: "Turn this file's sign round" }).click();
  await page.getByTestId("report").click();
  expect((await result(page, "FVC (L)"))[0]).toBeCloseTo(3.4, 1);
});
