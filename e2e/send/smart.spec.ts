import type { Page } from "@playwright/test";
import { press } from "../count/steps";
import { countByTaps } from "../platform/steps";
import { madeUpVisit, store } from "../records/made-up.mjs";
import { button, expectStored, fact } from "../records/steps";
import { checkScreen, expect, tapAt } from "../support";
import type { FhirServer } from "./fhir-server";
import { CLIENT_ID, signInServer, type SignInServer } from "./sign-in-server";
import { expectTally, send, test as base } from "./steps";

const test = base.extend<{ signIn: SignInServer }>({
  signIn: [
    async ({ fhir, publish, ownServer }, use) => {
      const server = await signInServer(fhir, `${ownServer.url}send/`);
      await publish(`smart ${fhir.base} ${CLIENT_ID} ${server.origin}`);
      await use(server);
      server.stop();
    },
    { auto: true },
  ],
});

const nameOf = (fhir: FhirServer) => fhir.base.replace("http://", "");
const writer = (page: Page, fhir: FhirServer, patient: string) =>
  button(page, `Send to ${nameOf(fhir)} (${patient})`);

async function launch(page: Page, fhir: FhirServer, patient: string): Promise<void> {
  await page.goto(`send/?iss=${fhir.base}&launch=for-${patient}`);
  await expect(fact(page, "Patient")).toHaveText(patient);
}

/** Counts the patient, and comes back with the rate. */
async function count(page: Page, ...answers: string[]): Promise<number> {
  const href = await page.getByRole("link", { name: "Count a child" }).getAttribute("href");
  await page.goto(new URL(`${href}&age_months=6&method=tap`, page.url()).href);
  await countByTaps(page);
  await expectStored(page, '"tap"');
  const rate = Number(await page.getByTestId("rate").textContent());
  await press(page, ...answers);
  await page.getByRole("link", { name: "Health record" }).click();
  return rate;
}

async function written(fhir: FhirServer) {
  return (await fhir.observations()).map(({ subject, valueQuantity }) => [
    subject?.reference,
    valueQuantity?.value,
  ]);
}

test("a launch writes its patient's count and no other, once, after a touch", async ({
  page,
  fhir,
  signIn,
}) => {
  await page.goto("send/");
  const [id, text] = madeUpVisit(1);
  await store(page, [[id, JSON.stringify({ ...JSON.parse(text), code: "p-1", patient: "p-1" })]]);
  await launch(page, fhir, "p-1");
  expect(Object.fromEntries(signIn.requests[0])).toMatchObject({
    scope: "launch patient/Observation.cus",
    code_challenge_method: "S256",
    state: expect.stringMatching(/^[\w-]{43}$/),
  });
  expect(new URL(page.url()).search).toBe("");
  await checkScreen(page, "smart-signed-in");
  const rate = await count(page, "Yes", "None of these");
  await expect(writer(page, fhir, "p-1")).toBeVisible();
  await checkScreen(page, "smart-offer");

  // That visit is finished, so the same link now opens the next child's.
  await page.goto("?patientId=p-1&age_months=6&method=tap");
  await page.getByTestId("start").click();
  await tapAt(page, 110);
  await expect(page.getByTestId("rate")).not.toHaveText(String(rate));
  await page.goto("send/");
  expect(await written(fhir)).toEqual([]);

  fhir.spoil((serve) => serve().then(() => undefined), 1);
  await writer(page, fhir, "p-1").click();
  await expect(page.getByTestId("fault")).toContainText("signal is lost");
  fhir.spoil();
  await writer(page, fhir, "p-1").click();
  await expect(page.getByText("Sent", { exact: true })).toBeVisible();
  expect(await written(fhir)).toEqual([["Patient/p-1", rate]]);

  await launch(page, fhir, "p-3");
  await expect(page.getByRole("link", { name: "Count a child" })).toBeVisible();
  await button(page, "Sign out").click();
  await expect(fact(page, "Patient")).toBeHidden();
  const kept = await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  expect([...signIn.tokens].filter((token) => kept.includes(token))).toEqual([]);
});

test("standalone, she chooses the patient, and a lapsed sign-in loses no count", async ({
  page,
  fhir,
  signIn,
}) => {
  const signInFor = async (choice: string) => {
    await button(page, `Sign in to ${nameOf(fhir)}`).click();
    await page.getByRole("link", { name: choice }).click();
  };
  fhir.takesBatches = false;
  await page.goto("send/");
  await signInFor("Decline");
  await expect(page.getByTestId("fault")).toContainText("Permission to write was not given");
  await signInFor("Patient p-2");
  expect(signIn.requests[1].get("scope")).toBe("launch/patient patient/Observation.cus");
  const rate = await count(page);

  signIn.tokens.clear();
  await writer(page, fhir, "p-2").click();
  await expect(page.getByTestId("fault")).toContainText("run out");
  await signInFor("Patient p-2");
  await writer(page, fhir, "p-2").click();
  await expect.poll(() => written(fhir)).toEqual([["Patient/p-2", rate]]);
});

test("the outbox signs in, renews its token unasked, and says when it no longer can", async ({
  page,
  fhir,
  signIn,
}) => {
  await page.goto("send/");
  await button(page, "Sign in and save").click();
  await expect(page.getByText("The connection works.")).toBeVisible();
  expect(signIn.requests[0].get("scope")).toBe("offline_access user/Observation.cus");
  await checkScreen(page, "smart-outbox");
  // The server gives a new refresh token each time, and ends the sign-in if an old one comes back.
  for (const index of [0, 1]) {
    signIn.tokens.clear();
    await store(page, [madeUpVisit(index)]);
    await send(page);
    await expectTally(page, index + 1, 0);
  }

  signIn.tokens.clear();
  await signIn.revoke();
  await page.getByLabel("Send whenever there is signal").check();
  await store(page, [madeUpVisit(2)]);
  await page.goto("supervisor/");
  await expect(page.getByTestId("unsent")).toContainText("Visits not sent: 1. The sign-in has run out.");
  await page.getByTestId("unsent").getByRole("link").click();
  await button(page, "Sign in and save").click();
  await expect.poll(fhir.observations).toHaveLength(3);

  await button(page, "Remove server and token").click();
  await button(page, "Delete").click();
  await expect
    .poll(() => page.evaluate(() => JSON.stringify([localStorage, sessionStorage])))
    .not.toContain("token");
});

test("a sign-in that this tab did not start, or has used, is refused", async ({ page, fhir, signIn }) => {
  const callback = page.waitForRequest(/\/send\/\?code=/);
  await launch(page, fhir, "p-1");
  const used = (await callback).url();
  await page.goto(used);
  await expect(page.getByTestId("fault")).toContainText("not started here");

  await button(page, `Sign in to ${nameOf(fhir)}`).click();
  await expect(page.getByRole("link", { name: "Decline" })).toBeVisible();
  await page.goto(used);
  await expect(page.getByTestId("fault")).toContainText("not started here");
  await expect(fact(page, "Patient")).toBeHidden();
  expect(signIn.tokens.size).toBe(1);
});

test("a health record cannot send the user to a sign-in that is not listed", async ({
  page,
  fhir,
  redcap,
}) => {
  fhir.discovery = { ...fhir.discovery, authorization_endpoint: `${redcap.origin}/auth` };
  await page.goto(`send/?iss=${fhir.base}&launch=for-p-1`);
  await expect(page.getByTestId("fault")).toContainText("not on Pumzi's list");
  expect(redcap.requests).toEqual([]);
});
