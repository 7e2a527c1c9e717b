// A visit that a form's link opened, and what goes back to the form.

import type { Observation } from "@medplum/fhirtypes";
import type { Page } from "@playwright/test";
import { holdClock, press } from "../count/steps";
import { fhirFaults, quantity } from "../records/fhir";
import { download, exportedVisits, rows } from "../records/steps";
import { expect, test } from "../support";
import { children, countTaps } from "./steps";

const LINK = "?patientId=p-17&returnURL=https://forms.example/done";

const wayBack = (page: Page) => page.getByRole("link", { name: "Send to https://forms.example (p-17)" });

async function sendBack(page: Page): Promise<Observation> {
  await wayBack(page).tap();
  await expect(page).toHaveTitle("Form");
  return JSON.parse(new URL(page.url()).searchParams.get("observation") ?? "");
}

test.beforeEach(async ({ page, context }) => {
  await holdClock(page);
  await context.route("https://forms.example/**", (route) =>
    route.fulfill({ contentType: "text/html", body: "<title>Form</title>" }),
  );
});

test("an uncounted referral goes back to the form and into the files, and the next child's rate does not", async ({
  page,
}) => {
  await page.goto(`${LINK}&age_months=6`);
  await press(page, "Danger signs", "Fits in this illness", "Refer now");
  await expect(wayBack(page)).toBeVisible();
  await press(page, "Next child", "1 to 4 years");
  await countTaps(page, 66);
  await expect(page.getByRole("link")).toHaveCount(0);
  await press(page, "Next child", "History");
  await children(page).filter({ hasText: "p-17" }).tap();

  const observation = await sendBack(page);
  expect(observation).toMatchObject({
    status: "final",
    subject: { reference: "Patient/p-17" },
    dataAbsentReason: { text: "not-counted" },
  });
  expect(observation.valueQuantity).toBeUndefined();
  expect(
    Object.fromEntries(observation.extension?.map((it) => [it.url, it.valueString]) ?? []),
  ).toMatchObject({
    "urn:pumzi:age-months": "6",
    "urn:pumzi:danger-signs": "convulsions",
    "urn:pumzi:action": "referred",
  });

  expect(await exportedVisits(page)).toMatchObject([
    { code: "p-17", counts: "0", rate: "", danger_signs: "convulsions", action: "referred" },
    { code: "", counts: "1", rate: "66", danger_signs: "", action: "" },
  ]);
  expect(rows(await download(page, "Make CSV", /counts/))).toMatchObject([{ rate: "66", code: "" }]);
  const [redcap] = rows(await download(page, "Make REDCap records", /^pumzi-redcap-records-[\d-]+\.csv$/));
  expect(redcap).toMatchObject({ rrate_rate: "", pumzi_age_months: "6", pumzi_action: "referred" });
  const bundle = JSON.parse(String(await download(page, "Make FHIR file", /fhir/)));
  expect(bundle.entry[0].resource).toEqual(observation);
  expect([observation, bundle].flatMap(fhirFaults)).toEqual([]);
});

test("a newborn's first count is not offered, and its second only once", async ({ page }) => {
  await page.goto(`${LINK}&age_months=1`);
  await countTaps(page, 72);
  await expect(page.getByRole("link")).toHaveCount(0);
  await press(page, "Yes", "None of these", "Count again");
  await countTaps(page, 50);
  expect(await sendBack(page)).toMatchObject({ status: "final", valueQuantity: quantity(50) });

  await page.goBack();
  const sent = page.getByText("Sent to https://forms.example (p-17)");
  await expect(sent).toBeVisible();
  await press(page, "Yes", "None of these");
  await expect(sent).toBeVisible();
  await expect(wayBack(page)).toHaveCount(0);
  await press(page, "It did not arrive");
  await expect(wayBack(page)).toBeVisible();
});
