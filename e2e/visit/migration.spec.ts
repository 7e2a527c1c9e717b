// A phone whose store was written in format 1, a record for each count.

import type { Page } from "@playwright/test";
import { readServers } from "../../scripts/site/servers.mjs";
import { countId, format1Count, store } from "../records/made-up.mjs";
import { download, exportedCounts, fact, quotaOf, stored } from "../records/steps";
import { expect, test } from "../support";

const SIGNAL = "t,ax,ay,az\n0.0,0.1,0.0,9.8\n";
/** Nothing is asked of it. */
const [SERVER] = readServers("fhir http://127.0.0.1/fhir");
/** Three transactions' worth, in visits of three counts, so that some visits lie across two. */
const MANY = Array.from({ length: 450 }, (_, index) => format1Count(index, { visit: Math.floor(index / 3) }));

test.beforeEach(({ page }) => page.goto("supervisor/"));

async function formats(page: Page): Promise<number[]> {
  return (await stored(page)).map((text) => JSON.parse(text).format);
}

/** Notes that these records were sent, as format 1 did: by the FNV-1a of their text. */
async function markSent(page: Page, records: [id: string, text: string][]): Promise<void> {
  const mix = (hash: bigint, byte: number) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  const hash = (text: string) =>
    Buffer.from(text).reduce(mix, 0xcbf29ce484222325n).toString(16).padStart(16, "0");
  await page.evaluate(
    ([server, place, marks]) =>
      new Promise((resolve) => {
        document.documentElement.dataset.servers = JSON.stringify([server]);
        localStorage.setItem("pumzi-send-to", JSON.stringify({ server, token: "" }));
        const request = indexedDB.open("pumzi-sent");
        request.onupgradeneeded = () => {
          const table = request.result.createObjectStore("marks");
          for (const [id, hash] of marks) table.put(`${id} ${place} ${hash}`, `${id} ${place}`);
        };
        request.onsuccess = () => resolve(request.result.close());
      }),
    [SERVER, hash(SERVER.url), records.map(([id, text]) => [id, hash(text)])] as const,
  );
}

test("counts become visits with their attachments, their spare copies and what was sent", async ({
  page,
}) => {
  const [first, second, corrected, waiting] = [0, 0, 2, 3].map((visit, index) =>
    format1Count(index, { visit }),
  );
  await store(page, [first, second, corrected]);
  await store(page, [[first[0], SIGNAL]], "attachments");
  await markSent(page, [first, second, format1Count(2, { rate: 99 })]);
  await page.evaluate(
    ([id, text, signal]) => localStorage.setItem(`pumzi-spare ${id}`, `${text}\n${signal}`),
    [...waiting, SIGNAL],
  );

  await page.goto("supervisor/#history");
  await expect(page.getByTestId("sent")).toHaveText(["Not sent", "Not sent", "Sent"]);
  await expect(fact(page, "Counts")).toHaveText("4");
  expect(await formats(page)).toEqual([2, 2, 2]);
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain("pumzi-spare");

  await page.goto("supervisor/#backup");
  const lines = String(await download(page, "Make backup", /backup/))
    .trim()
    .split("\n")
    .slice(1);
  const attachments = Object.assign({}, ...lines.map((line) => JSON.parse(line).attachments));
  expect(attachments).toEqual({ [first[0]]: SIGNAL, [waiting[0]]: SIGNAL });
});

/** Every count is there, in its visit, however many are still in format 1. */
async function expectAll(page: Page): Promise<void> {
  const counts = await exportedCounts(page);
  expect(counts.map(({ id }) => id)).toEqual(MANY.map((_, index) => countId(index)));
  await page.goto("supervisor/#history");
  await expect(fact(page, "Visits")).toHaveText("150");
}

test("a migration that finds no room, or is cut off, loses nothing and is finished later", async ({
  page,
  context,
}) => {
  const setQuota = await quotaOf(page);
  await setQuota(5_000_000);
  await store(page, MANY);
  await setQuota(1);
  // Chromium looks at the quota again only when the room that it last found is used up.
  await expect
    .poll(() => store(page, MANY.slice(0, 100)).catch(() => "full"), { intervals: [0] })
    .toBe("full");
  await expectAll(page);
  expect(await formats(page)).toContain(1);
  await setQuota();

  // The second transaction to write is still open when its page closes.
  const closing = await context.newPage();
  await closing.addInitScript(() => {
    const writers = new Set<IDBTransaction>();
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      if (!writers.has(this.transaction) && writers.add(this.transaction).size === 2) {
        const holdOpen = (): unknown => (this.count().onsuccess = holdOpen);
        holdOpen();
        document.title = "Writing";
      }
      return put.apply(this, args);
    };
  });
  await closing.goto("supervisor/#history");
  await expect(closing).toHaveTitle("Writing");
  await closing.close();
  expect(new Set(await formats(page))).toEqual(new Set([1, 2]));

  await page.reload();
  await expectAll(page);
  expect(await formats(page)).toEqual(Array(150).fill(2));
});
