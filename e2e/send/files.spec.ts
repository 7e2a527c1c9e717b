import { madeUpVisit, store } from "../records/made-up.mjs";
import { button, download, restoreFixture, rows } from "../records/steps";
import { checkScreen, expect } from "../support";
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

test("a rate that is turned down after its import is taken back by the next file", async ({
  page,
  redcap,
}) => {
  for (const [changes, rate] of [
    [{}, "30"],
    [{ matches_child: false, standing: "turned-down" }, "NA"],
  ] as const) {
    await store(page, [madeUpVisit(0, changes)]);
    await page.reload();
    const file = await download(page, "Make REDCap records", /records-[\d-]+\.csv$/);
    expect(redcap.importRows(rows(file)).status).toBe(200);
    expect([...redcap.records.values()]).toMatchObject([{ rrate_rate: rate }]);
  }
});

test("RRate-style files take new instances, and hold each rate once unless she asks", async ({ page }) => {
  const exported = async () => {
    const file = await download(page, "Make REDCap files", /^pumzi-redcap-[\d-]+\.csv$/);
    return rows(file).map((row) => `${row.record_id} ${row.redcap_repeat_instance}`);
  };
  await page.goto("supervisor/#export");
  await store(page, [madeUpVisit(0)]);
  // A file that is made and never taken has gone nowhere.
  await download(page, "Make REDCap files", /instrument/);
  await page.reload();
  expect(await exported()).toEqual(["K-0 new"]);
  await store(page, [madeUpVisit(1)]);
  await page.reload();
  expect(await exported()).toEqual(["K-1 new"]);
  await expect(page.getByText("an earlier file has them: 1.")).toBeVisible();
  await checkScreen(page, "rrate-file");
  await page.getByLabel("Include rates that an earlier file has").check();
  await expect(button(page, "Make REDCap files")).toBeVisible();
  expect(await exported()).toEqual(["K-0 new", "K-1 new"]);
});
