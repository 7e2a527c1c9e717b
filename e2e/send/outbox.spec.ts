import { setTimeout as pause } from "node:timers/promises";
import { countByTaps, expectCached, TAP_LINK } from "../platform/steps";
import { madeUpVisit, store } from "../records/made-up.mjs";
import { answerDialog, button, download, expectStored, fact } from "../records/steps";
import { checkScreen, expect } from "../support";
import type { Fault } from "./loopback";
import { expectTally, fill, redcapTest, send, setUp, test } from "./steps";

/** Each fault, what the phone says of it, and how many of 130 records the server has by then. */
const FAULTS: [name: string, fault: Fault, message: RegExp, stored: number][] = [
  ["the signal is lost", () => undefined, /signal is lost/, 100],
  ["the reply is lost", (serve) => serve().then(() => undefined), /signal is lost/, 130],
  ["401", () => ({ status: 401, body: "" }), /does not accept the token.*401/, 100],
  ["429", () => ({ status: 429, body: "", headers: { "Retry-After": "60" } }), /is busy.*429/, 100],
  ["500", (serve) => serve().then(() => ({ status: 500, body: "<h1>Oops</h1>" })), /has a fault.*500/, 130],
  ["a sign-in page", () => ({ status: 200, body: "<!doctype html><form>" }), /sign-in page/, 100],
  ["a redirect", () => ({ status: 302, body: "", headers: { Location: "/login" } }), /sign-in page/, 100],
  ["a reply about nothing", () => ({ status: 200, body: [] }), /not understood/, 100],
];

const TESTS = { fhir: test, redcap: redcapTest };

for (const [protocol, test] of Object.entries(TESTS)) {
  test.describe(protocol === "fhir" ? "to a FHIR server" : "to the REDCap stand-in", () => {
    for (const [name, fault, message, stored] of FAULTS) {
      test(`${name} in mid-upload is named, and sending again leaves each record once`, async ({
        page,
        target,
      }) => {
        const all = await fill(page, 130);
        await setUp(page, target.token);
        target.api.spoil(fault, 1);
        await send(page);
        await expect(page.getByTestId("fault")).toHaveText(message);
        await expectTally(page, 100, 30);
        expect(await target.held()).toHaveLength(stored);

        target.api.spoil();
        await send(page);
        await expectTally(page, 130, 0);
        await expect(page.getByTestId("fault")).toBeHidden();
        expect(await target.held()).toEqual(all);
      });
    }

    test("only what the server took is marked, and a correction is sent too", async ({ page, target }) => {
      const all = await fill(page, 5);
      await page.getByLabel("Token").fill("not-the-token");
      await button(page, "Test and save").click();
      await expect(page.getByTestId("fault")).toContainText("does not accept the token");
      await expect(page.getByTestId("fault")).not.toContainText("not-the-token");
      await checkScreen(page, `send-${protocol}-set-up`);
      await setUp(page, target.token);
      expect(await target.held()).toEqual([]);

      target.refuse(all[3][1]);
      await send(page);
      await expect(page.getByTestId("refused")).toHaveText(/refused: 1\..*K-3.*out of the project's range/);
      await expectTally(page, 4, 1);
      await checkScreen(page, `send-${protocol}-refused`);
      await page.goto("supervisor/#history");
      await expect(page.getByTestId("sent")).toHaveText(["Sent", "Not sent", "Sent", "Sent", "Sent"]);

      target.refuse();
      await store(page, [madeUpVisit(0, { matches_child: false, standing: "turned-down" })]);
      await page.goto("send/");
      await expectTally(page, 3, 2);
      await send(page);
      await expectTally(page, 5, 0);
      expect(await target.held()).toEqual([[all[0][0], 0], ...all.slice(1)]);
      const requests = target.api.requests.length;
      await send(page);
      expect(target.api.requests).toHaveLength(requests);
    });

    test("Stop ends the wait for a server that hangs", async ({ page, target }) => {
      const all = await fill(page, 3);
      await setUp(page, target.token);
      target.api.spoil(() => new Promise(() => {}));
      for (const name of ["Send", "Test and save"]) {
        const requests = target.api.requests.length;
        await button(page, name).click();
        await expect.poll(() => target.api.requests.length).toBe(requests + 1);
        await button(page, "Stop").click();
        await expect(button(page, name)).toBeEnabled();
        await expect(page.getByTestId("fault")).toBeHidden();
      }
      target.api.spoil();
      await send(page);
      expect(await target.held()).toEqual(all);
    });

    test("a reload while sending, and then two tabs, leave each record once", async ({
      page,
      target,
      context,
    }) => {
      const all = await fill(page, 330);
      await setUp(page, target.token);
      const hasReloaded = new Promise<void>((resolve) => {
        const reload = () => page.reload().then(() => void resolve());
        target.api.spoil((serve) => serve().then(reload), 1);
      });
      await button(page, "Send").click();
      await hasReloaded;
      await expectTally(page, 100, 230);
      expect(await target.held()).toHaveLength(200);

      target.api.spoil((serve) => pause(500).then(serve));
      const [other, requests] = [await context.newPage(), target.api.requests.length];
      await other.goto("send/");
      await Promise.all([send(page), send(other)]);
      for (const tab of [page, other]) await expectTally(tab, 330, 0);
      expect(await target.held()).toEqual(all);
      expect(target.api.requests.length - requests).toBe(3);
      expect(target.api.mostAtOnce).toBe(1);
    });

    test("10,000 records go in bounded batches, with progress, and can be stopped", async ({
      page,
      target,
    }) => {
      test.setTimeout(400_000);
      const all = await fill(page, 10_000);
      await setUp(page, target.token);
      await button(page, "Send").click();
      await expect(fact(page, "Sent")).toHaveText(/^[2-9]\d\d+$/, { timeout: 60_000 });
      await expect(page.getByRole("progressbar")).toHaveAttribute("max", "10000");
      await button(page, "Stop").click();
      await expect(button(page, "Send")).toBeVisible({ timeout: 60_000 });
      await expect(fact(page, "Not sent")).not.toHaveText("0");
      await send(page, 300_000);
      await expectTally(page, 10_000, 0);
      expect(await target.held()).toEqual(all);
      // Two for the test, and one for the batch that Stop may have cut off.
      expect(target.api.requests.length).toBeLessThanOrEqual(2 + 100 + 1);
      expect(Math.max(...target.api.requests.map(({ bytes }) => bytes))).toBeLessThan(150_000);
    });
  });
}

test.describe("whenever there is signal", () => {
  test.use({ serviceWorkers: "allow" });

  test("a count made offline leaves from the counter, and an example does not", async ({
    page,
    target,
    context,
  }) => {
    await setUp(page, target.token);
    await page.getByLabel("Send whenever there is signal").check();
    await expectCached(page);
    await context.setOffline(true);
    await page.goto("?age_months=6&method=motion");
    await button(page, "Try an example").click();
    await expect(page.getByTestId("rate")).toBeVisible({ timeout: 90_000 });
    await page.goto(TAP_LINK);
    await countByTaps(page);
    await expectStored(page, '"tap"');
    const rate = Number(await page.getByTestId("rate").textContent());
    expect(await target.held()).toEqual([]);

    await context.setOffline(false);
    await expect.poll(target.held).toEqual([[expect.any(String), rate]]);
  });
});

test("nothing is sent unasked, and the token is in no file and can be removed", async ({ page, target }) => {
  const logs: string[] = [];
  page.on("console", (message) => logs.push(message.text()));
  await fill(page, 3);
  await setUp(page, target.token);
  await page.goto("supervisor/#backup");
  const files = [await download(page, "Make backup", /backup/)];
  await page.goto("supervisor/#export");
  files.push(await download(page, "Make CSV", /counts/), await download(page, "Make FHIR batch", /batch/));
  expect(await target.held()).toEqual([]);

  await page.goto("send/");
  await send(page);
  expect([...files, ...logs, ...target.api.requests.map(({ url }) => url)].join()).not.toContain(
    target.token,
  );
  const kept = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  expect(await kept()).toContain(target.token);
  await button(page, "Remove server and token").click();
  await button(page, "Delete").click();
  await expect(button(page, "Send")).toBeHidden();
  expect(await kept()).not.toContain(target.token);
  await page.goto("supervisor/#history");
  await expect(page.locator(".code")).toHaveCount(3);
});

redcapTest("a REDCap whose API is switched off fails the test", async ({ page, target, redcap }) => {
  redcap.isApiOn = false;
  await page.goto("send/");
  await page.getByLabel("Token").fill(target.token);
  await button(page, "Test and save").click();
  await expect(page.getByTestId("fault")).toContainText("API has been disabled");
  await expect(button(page, "Send")).toBeHidden();
});

test("a second phone leaves the server's corrections alone, until a person chooses", async ({
  page,
  target,
  fhir,
}) => {
  await fill(page, 3);
  await setUp(page, target.token);
  await send(page);
  for (const copy of (await fhir.observations()).filter((it) => it.valueQuantity?.value !== 30))
    await fhir.amend({ ...copy, valueQuantity: { ...copy.valueQuantity, value: 50 } });
  const rates = async () => (await fhir.observations()).map((it) => it.valueQuantity?.value).sort();
  // With no marks, this is any other phone that holds the same records.
  await page.evaluate(() => void indexedDB.deleteDatabase("pumzi-sent"));
  await send(page);
  expect(await rates()).toEqual([30, 50, 50]);
  await page.goto("supervisor/");
  await expect(page.getByTestId("unsent")).toContainText("differ on the server: 2.");

  await page.getByTestId("unsent").getByRole("link").click();
  await expect(page.getByTestId("differing")).toContainText("K-1rate: 50 / 37status: amended / final");
  await page.getByLabel(/K-1$/).check();
  await checkScreen(page, "send-differing");
  await button(page, "Replace with this phone's").click();
  await expectTally(page, 2, 0);
  await button(page, "Keep the server's versions").click();
  await expectTally(page, 3, 0);
  expect(await rates()).toEqual([30, 37, 50]);
});

test("the supervisor's first screen says what is unsent and why", async ({ page, target }) => {
  await fill(page, 3);
  await setUp(page, target.token);
  await page.goto("supervisor/");
  await expect(page.getByTestId("unsent")).toContainText("Visits not sent: 3. They wait for someone");
  await page.goto("send/");
  target.api.spoil(() => ({ status: 401, body: "" }));
  await page.getByLabel("Send whenever there is signal").check();
  await page.goto("supervisor/");
  await expect(page.getByTestId("unsent")).toContainText("3. The server does not accept the token.");
  await checkScreen(page, "supervisor-unsent");
  target.api.spoil();
  await page.reload();
  await expect.poll(target.held).toHaveLength(3);
  await expect(page.getByTestId("unsent")).toBeHidden();
});

test("deleting what was sent says that the server keeps it, and leaves no mark", async ({ page, target }) => {
  const marks = () =>
    page.evaluate(async () => {
      const answer = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
      return answer(
        (await answer(indexedDB.open("pumzi-sent"))).transaction("marks").objectStore("marks").count(),
      );
    });
  await fill(page, 2);
  await setUp(page, target.token);
  await send(page);
  await store(page, [madeUpVisit(2)]);
  await page.goto("supervisor/#history");
  for (const [left, words] of [
    [2, /monthly report\.$/],
    [1, /stays on the server/],
  ] as const) {
    const newest = page.getByTestId("record").first();
    await newest.getByText("Details").click();
    await button(newest, "Delete").click();
    await expect(page.getByRole("dialog").getByRole("alert")).toHaveText(words);
    await answerDialog(page, "Delete");
    await expect(page.getByTestId("record")).toHaveCount(left);
    expect(await marks()).toBe(left);
  }
  await page.goto("supervisor/#backup");
  await button(page, "Delete all records").click();
  await expect(page.getByRole("dialog")).toContainText("stays on the server");
  await answerDialog(page, "Delete");
  await expect.poll(marks).toBe(0);
  expect(await target.held()).toHaveLength(2);
});

test("a server that the host lists no more is sent nothing", async ({ page, target, publish }) => {
  await fill(page, 3);
  await setUp(page, target.token);
  await publish("");
  await page.reload();
  await expect(page.getByTestId("fault")).toContainText("not on Pumzi's list");
  await expect(button(page, "Send")).toBeHidden();
  await expect(button(page, "Remove server and token")).toBeVisible();
});
