// What a worker and a supervisor do, step by step.

import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { expect, tapAt } from "../support";

/** The backup that every release must open: eight counts of six visits, and a spirometry test. */
export const FIXTURE = "crates/pumzi-records/tests/fixtures/format-1.txt";
/** The counts CSV that format 1's release made of it. */
export const FIXTURE_COUNTS = "crates/pumzi-records/tests/fixtures/format-1-counts.csv";

export type Row = Record<string, string>;

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole("button", { name, exact: true });
}

/** The value beside a name in a list of facts. */
export function fact(within: Page | Locator, name: string): Locator {
  return within.locator(`dt:text-is("${name}") + dd`);
}

/** Makes a count of five taps from the start screen. */
export async function tap(page: Page, rate: number): Promise<void> {
  await page.getByTestId("start").click();
  await tapAt(page, rate);
}

export async function enter(page: Page, number: number): Promise<void> {
  for (const digit of String(number)) await button(page, digit).click();
  await button(page, "Done").click();
}

/** The texts in a table of the store, in the order of their keys. */
export function stored(page: Page, table: "records" | "attachments" = "records"): Promise<string[]> {
  return page.evaluate(async (table) => {
    const answer = <T>(request: IDBRequest<T>): Promise<T> =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    if (!(await indexedDB.databases()).some(({ name }) => name === "pumzi")) return [];
    const database = await answer(indexedDB.open("pumzi"));
    const texts = await answer(database.transaction(table).objectStore(table).getAll());
    database.close();
    return texts;
  }, table);
}

/** Waits until some stored record holds this text, since saving goes on behind the result. */
export async function expectStored(page: Page, text: string): Promise<void> {
  await expect.poll(async () => (await stored(page)).join("\n")).toContain(text);
}

/** Makes files with the named button, and downloads the one whose name matches. */
export async function download(page: Page, maker: string, name: RegExp): Promise<Buffer> {
  const offer = page.getByRole("group", { name });
  if (!(await offer.isVisible())) await button(page, maker).click();
  const [file] = await Promise.all([page.waitForEvent("download"), button(offer, "Download").click()]);
  expect(file.suggestedFilename()).toMatch(name);
  return readFile(await file.path());
}

export function rows(csv: Uint8Array, delimiter = ","): Row[] {
  return parse<Row>(Buffer.from(csv), { bom: true, columns: true, delimiter });
}

export async function exportedCounts(page: Page): Promise<Row[]> {
  await page.goto("supervisor/#export");
  return rows(await download(page, "Make CSV", /^pumzi-counts-[\d-]+\.csv$/));
}

export async function exportedVisits(page: Page): Promise<Row[]> {
  await page.goto("supervisor/#export");
  return rows(await download(page, "Make CSV", /^pumzi-visits-[\d-]+\.csv$/));
}

/** Answers the question that every deletion asks. */
export async function answerDialog(page: Page, answer: "Delete" | "Cancel"): Promise<void> {
  await button(page.getByRole("dialog"), answer).click();
}

/** Chooses a file on the backup screen: a path, or its bytes. */
export async function restore(page: Page, file: string | Buffer): Promise<void> {
  const chosen =
    typeof file === "string" ? file : { name: "backup.txt", mimeType: "text/plain", buffer: file };
  await page.getByLabel("Choose a backup").setInputFiles(chosen);
}

export async function restoreFixture(page: Page): Promise<void> {
  await page.goto("supervisor/#backup");
  await restore(page, FIXTURE);
  await expect(page.getByText("Restored: 7. Already here: 0.")).toBeVisible();
}

/** Sets how much the site may store, or lifts the limit. */
export async function quotaOf(page: Page): Promise<(bytes?: number) => Promise<unknown>> {
  const session = await page.context().newCDPSession(page);
  const { origin } = new URL(page.url());
  return (quotaSize) => session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize });
}
