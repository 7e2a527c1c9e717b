import { download, restoreFixture, rows } from "../records/steps";
import { expect } from "../support";
import { FHIR_TOKEN } from "./fhir-server";
import { test } from "./steps";

test("a FHIR server takes the batch file, and takes nothing more from it a second time", async ({
  page,
  fhir,
}) => {
  await restoreFixture(page);
  await page.goto("supervisor/#export");
  const body = String(await download(page, "Make FHIR batch", /^pumzi-fhir-batch/));
  const headers = { Authorization: `Bearer ${FHIR_TOKEN}`, "Content-Type": "application/fhir+json" };
  for (const status of ["201", "200"]) {
    const { entry } = await (await fetch(fhir.base, { method: "POST", headers, body })).json();
    expect(entry).toEqual(
      Array(8).fill(expect.objectContaining({ response: expect.objectContaining({ status }) })),
    );
    expect(await fhir.observations()).toHaveLength(8);
  }
});

test("the REDCap stand-in takes the records file twice, as one record for each count", async ({
  page,
  redcap,
}) => {
  await restoreFixture(page);
  await page.goto("supervisor/#export");
  const records = rows(await download(page, "Make REDCap records", /^pumzi-redcap-records-[\d-]+\.csv$/));
  for (let time = 0; time < 2; time++) expect(redcap.importRows(records).status).toBe(200);
  expect(redcap.records.size).toBe(8);
});
