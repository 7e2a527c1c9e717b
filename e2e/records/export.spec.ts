import type { Bundle, Observation } from "@medplum/fhirtypes";
import { checkScreen, expect, test } from "../support";
import { fhirFaults, quantity } from "./fhir";
import { button, download, restoreFixture, rows } from "./steps";

test.beforeEach(async ({ page }) => {
  await restoreFixture(page);
  await page.goto("supervisor/#export");
});

test("the Bundle and each kind of Observation in it pass both validators", async ({ page }) => {
  const bundle: Bundle<Observation> = JSON.parse(String(await download(page, "Make FHIR file", /fhir/)));
  const observations = bundle.entry?.flatMap((entry) => entry.resource ?? []) ?? [];
  const rates = [52, 38, 75, undefined, 59, 18, 64, 70];
  expect(observations.map((each) => each.valueQuantity)).toEqual(rates.map((rate) => rate && quantity(rate)));
  expect([bundle, ...observations].flatMap(fhirFaults)).toEqual([]);

  // Each validator is awake: each finds the fault that only it can.
  expect(fhirFaults({ ...observations[0], subject: undefined })).toEqual([expect.stringMatching(/^profile/)]);
  const zoneless = fhirFaults({ ...observations[0], effectiveDateTime: "2026-03-02T09:15:00" });
  expect(zoneless).toContainEqual(expect.stringMatching(/^schema/));
});

test("spirometry has its own CSV, and both can have decimal commas", async ({ page }) => {
  await page.getByLabel("My spreadsheet writes 1,5").check();
  const counts = rows(await download(page, "Make CSV", /counts/), ";");
  expect(counts[0]).toMatchObject({ rate_unrounded: "52,3", code: `'="<b>आशा</b>";'` });
  const tests = rows(await download(page, "Make CSV", /spirometry/), ";");
  expect(tests).toMatchObject([{ code: "S-1", fev1_l: "2,81", fev1_z: "-0,25", site: "'@clinic, room 2" }]);
  await checkScreen(page, "export");
});

test("the share sheet gets a text/csv file, and a failure there ends in a download", async ({ page }) => {
  const shared: string[] = [];
  const answers = ["", "AbortError", "NotAllowedError"];
  await page.exposeFunction("sheet", (type: string) => answers[shared.push(type) - 1]);
  await page.evaluate(() => {
    const { sheet } = window as unknown as { sheet: (type?: string) => Promise<string> };
    navigator.canShare = () => true;
    navigator.share = async (data) => {
      const error = await sheet(data?.files?.[0].type);
      if (error) throw new DOMException("", error);
    };
  });
  const downloads: string[] = [];
  page.on("download", (file) => downloads.push(file.suggestedFilename()));
  await button(page, "Make CSV").click();
  const share = button(page.getByRole("group", { name: /counts/ }), "Share");
  for (let touch = 0; touch < answers.length; touch++) await share.click();
  await expect.poll(() => downloads).toEqual([expect.stringContaining("counts")]);
  expect(shared).toEqual(["text/csv", "text/csv", "text/csv"]);
});
