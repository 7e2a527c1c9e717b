// Made-up records, and a way straight into the store, for the tests and the benchmark.

const FIRST_MS = Date.UTC(2026, 0, 1, 6);
const HOUR_MS = 3_600_000;
const SECONDS = 30;
const TRACE_HZ = 20;

/** @typedef {{ rate?: number } & Record<string, unknown>} Changes The rate, and other fields of the count. */

/** @type {(number: number, digits: number) => string} */
const hex = (number, digits) => number.toString(16).padStart(digits, "0");

/**
 * The id of a made-up count, in either format.
 * @param {number} index
 * @returns {string}
 */
export function countId(index) {
  return `${hex(FIRST_MS + index * HOUR_MS, 12)}-${hex(index, 14)}`;
}

/**
 * What both formats hold of a motion count of 30 s with its trace, an hour after the one before.
 * @param {number} index
 * @param {Changes} changes
 */
function measured(index, { rate = 30 + ((index * 7) % 40), ...changes }) {
  const levels = Uint8Array.from(
    { length: SECONDS * TRACE_HZ },
    (_, at) => 63.5 + 63.5 * Math.cos((2 * Math.PI * rate * at) / 60 / TRACE_HZ),
  );
  const count = {
    age: { band: "2-11-months" },
    method: "motion",
    full_minute: false,
    outcome: { counted: { rate, from_s: 0, to_s: SECONDS } },
    verdict: rate >= 50 ? "fast" : "not-fast",
    breaths: Array.from({ length: (rate * SECONDS) / 60 }, (_, n) => Math.round((6e5 * n) / rate) / 1e4),
    trace: { start_s: 0, levels: Buffer.from(levels).toString("base64") },
    ...changes,
  };
  return { stamp: { time: new Date(FIRST_MS + index * HOUR_MS).toISOString(), app: "0.1.0" }, count };
}

/**
 * A visit with one count.
 * @param {number} index
 * @param {Changes} [changes]
 * @param {Record<string, unknown>} [fields] Of the visit itself.
 * @returns {[id: string, text: string]}
 */
export function madeUpVisit(index, changes = {}, fields = {}) {
  const { stamp, count } = measured(index, changes);
  const id = `${countId(index).slice(0, 12)}-v${hex(index, 1)}`;
  const counts = [
    { id: countId(index), ...stamp, carries_on: false, changed: {}, standing: "decided", ...count },
  ];
  const child = { code: `K-${index}`, age: count.age, signs: [], cannot_repeat: false };
  const envelope = { format: 2, kind: "visit", id, visit: index, ...stamp };
  return [id, JSON.stringify({ ...envelope, ...child, counts, changed: {}, edited: true, ...fields })];
}

/**
 * The same count as format 1 stored it.
 * @param {number} index
 * @param {Changes} [changes]
 * @returns {[id: string, text: string]}
 */
export function format1Count(index, changes = {}) {
  const { stamp, count } = measured(index, changes);
  const body = { visit: index, repeat: "not-taken", signs: [], ...count };
  const envelope = {
    format: 1,
    kind: "count",
    id: countId(index),
    revision: 1,
    ...stamp,
    code: `K-${index}`,
  };
  return [envelope.id, JSON.stringify({ ...envelope, linked: false, body })];
}

/**
 * Puts values in the store of the page's site, whether or not they are records.
 * @param {import("@playwright/test").Page} page
 * @param {[id: string, value: unknown][]} rows
 * @param {"records" | "attachments"} [table]
 * @returns {Promise<void>}
 */
export function store(page, rows, table = "records") {
  return page.evaluate(
    ([json, table]) =>
      new Promise((resolve, reject) => {
        const request = indexedDB.open("pumzi");
        request.onupgradeneeded = () =>
          ["records", "attachments"].forEach((name) => request.result.createObjectStore(name));
        request.onsuccess = () => {
          const transaction = request.result.transaction(table, "readwrite");
          for (const [id, value] of JSON.parse(json)) transaction.objectStore(table).put(value, id);
          transaction.oncomplete = () => resolve(request.result.close());
          transaction.onabort = () => reject(transaction.error);
        };
      }),
    [JSON.stringify(rows), table],
  );
}
