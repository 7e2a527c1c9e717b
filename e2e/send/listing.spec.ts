import type { Page } from "@playwright/test";
import { readServers } from "../../scripts/site/servers.mjs";
import { checkScreen, expect } from "../support";
import { test } from "./steps";

async function reach(page: Page): Promise<string | undefined> {
  const policy = await page.locator("meta[http-equiv]").getAttribute("content");
  return policy?.match(/connect-src ([^;]*)/)?.[1];
}

test("the default build reaches no other origin, whatever a link says", async ({ page, fhir }) => {
  await page.goto("supervisor/");
  await page.getByRole("button", { name: "Send to a server" }).click();
  await expect(page.getByText("reaches no server")).toBeVisible();
  expect(await reach(page)).toBe("'self'");
  await checkScreen(page, "send-no-servers");
  await page.goto(`?iss=${fhir.base}&launch=for-p-1`);
  await expect(page.getByTestId("fault")).toContainText("not on Pumzi's list");
  expect(fhir.requests).toEqual([]);
});

test("only listed origins enter the policy, and only a health record is an iss", async ({
  page,
  fhir,
  publish,
}) => {
  await publish(`fhir ${fhir.base}, smart ${fhir.origin}/record pumzi`);
  for (const iss of [fhir.base, `${fhir.origin}/record/../fhir`, `${fhir.origin}/records`, "<b>text</b>"]) {
    await page.goto(`send/?${new URLSearchParams({ iss, launch: "1" })}`);
    await expect(page.getByTestId("fault")).toContainText(`so nothing is sent.${iss}`);
  }
  expect(await reach(page)).toBe(`'self' ${fhir.origin}`);
  expect(fhir.requests).toEqual([]);
});

test("a wrong list stops the build with the cause, and is not quoted", () => {
  const wrong = {
    "fhir http://fhir.example.org": /must be https/,
    "fhir https://*.example.org": /no wildcard/,
    "fhir https://user:secret@example.org": /no user name/,
    "redcap https://example.org/api/ secret": /token is entered on the phone/,
    "smart https://example.org": /client id/,
    "https://example.org": /must start with/,
    "fhir https://example.org, fhir https://example.org/": /entry 2: .* twice/,
  };
  for (const [setting, cause] of Object.entries(wrong)) {
    expect(() => readServers(setting)).toThrow(cause);
    expect(() => readServers(setting)).not.toThrow("secret");
  }
});
