// A site that lists the test's own servers, and what a supervisor does there.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { assemble } from "../../scripts/site/assemble.mjs";
import { findPages } from "../../scripts/site/pages.mjs";
import { countId, madeUpVisit, store } from "../records/made-up.mjs";
import { button, download, fact } from "../records/steps";
import { test as base, expect } from "../support";
import { FHIR_TOKEN, fhirServer, type FhirServer } from "./fhir-server";
import type { Api } from "./loopback";
import { REDCAP_TOKEN, redcapStandIn, type RedcapStandIn } from "./redcap-stand-in";

/** Either kind of server, as the outbox's tests see it. */
export interface Target {
  api: Api;
  token: string;
  /** The id and rate of each count that it holds, by id. A rate that was taken back is 0. */
  held(): Promise<[string, number][]>;
  /** Makes it refuse the counts of this rate. */
  refuse(rate?: number): void;
}

interface Fixtures {
  fhir: FhirServer;
  redcap: RedcapStandIn;
  target: Target;
  /** Builds the site with this `PUMZI_SERVERS`, and serves it at the test's base address. */
  publish: (servers: string) => Promise<void>;
}

const OUT_OF_RANGE = "The rate is out of the project's range";

export const test = base.extend<Fixtures>({
  baseURL: ({ ownServer }, use) => use(ownServer.url),

  publish: async ({ ownServer, faults }, use) => {
    const folder = mkdtempSync(join(tmpdir(), "pumzi-servers-"));
    await use(async (servers) => {
      await assemble(findPages(), folder, { servers });
      ownServer.publish(folder);
      for (const origin of servers.match(/http:\/\/[\d.:]+/g) ?? [])
        faults.allow(RegExp(`another origin: ${origin}/`));
    });
    rmSync(folder, { recursive: true });
  },

  fhir: async ({}, use) => {
    const server = await fhirServer();
    await use(server);
    server.stop();
  },

  redcap: async ({ page }, use) => {
    const server = await redcapStandIn();
    await page.goto("supervisor/#export");
    server.addInstrument(await download(page, "Make REDCap records", /instrument/));
    await use(server);
    server.stop();
  },

  target: async ({ fhir, publish }, use) => {
    await publish(`fhir ${fhir.base}`);
    await use({
      api: fhir,
      token: FHIR_TOKEN,
      held: async () =>
        (await fhir.observations())
          .map(({ identifier, status, valueQuantity }): [string, number] => [
            identifier?.[0].value ?? "",
            (status === "final" && valueQuantity?.value) || 0,
          ])
          .sort(),
      refuse: (rate) =>
        (fhir.objects = (it) => (rate && it.valueQuantity?.value === rate ? OUT_OF_RANGE : undefined)),
    });
  },
});

/** The same, with the REDCap stand-in as its target. */
export const redcapTest = test.extend({
  target: async ({ redcap, publish }, use) => {
    await publish(`redcap ${redcap.url}`);
    await use({
      api: redcap,
      token: REDCAP_TOKEN,
      held: async () =>
        [...redcap.records].map(([id, row]): [string, number] => [id, Number(row.rrate_rate)]).sort(),
      refuse: (rate) =>
        (redcap.objects = (row) => (row.rrate_rate === String(rate) ? OUT_OF_RANGE : undefined)),
    });
  },
});

/** Puts visits on the phone, and gives what a server should hold of them. */
export async function fill(page: Page, length: number): Promise<[string, number][]> {
  const records = Array.from({ length }, (_, index) => madeUpVisit(index));
  await page.goto("send/");
  await store(page, records);
  return records.map(([, text], index) => [countId(index), JSON.parse(text).counts[0].outcome.counted.rate]);
}

export async function setUp(page: Page, token: string): Promise<void> {
  await page.goto("send/");
  await page.getByLabel("Token").fill(token);
  await button(page, "Test and save").click();
  await expect(page.getByText("The connection works.")).toBeVisible();
}

/** Touches Send, and waits for the end, however it goes. */
export async function send(page: Page, timeout?: number): Promise<void> {
  await button(page, "Send").click();
  await expect(button(page, "Send")).toBeVisible({ timeout });
}

export async function expectTally(page: Page, sent: number, unsent: number): Promise<void> {
  await expect(fact(page, "Sent")).toHaveText(String(sent));
  await expect(fact(page, "Not sent")).toHaveText(String(unsent));
}
