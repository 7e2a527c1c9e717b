import { breathing, checkScreen, expect, test } from "../support";
import { countByTaps, expectCached, expectPicturesLoaded, expectRunning, openHome } from "./steps";
import { LANGUAGES, LATER_PAGES, TAP_LINK } from "./steps";

const linksTo = (name: string) => [`${name}/`, `${name}?a=1`, `${name}/index.html?a=1`];

test.use({ serviceWorkers: "allow" });

test.describe("after one visit, with the server stopped", () => {
  test.beforeEach(async ({ page, ownServer }) => {
    await page.goto(ownServer.url);
    await expectCached(page);
    await ownServer.stop();
    // Nothing may come from the browser's ordinary cache either.
    await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  });

  test("a count by taps gives its result", async ({ page, ownServer }) => {
    await page.goto(ownServer.url + TAP_LINK);
    await countByTaps(page);
    await expect(page.getByTestId("rate")).toHaveText("80");
    await expectPicturesLoaded(page);
    await expectCached(page);
  });

  test("a count by motion gives its result", async ({ page, ownServer, motion }) => {
    await motion(breathing(30));
    await page.goto(`${ownServer.url}?age_months=6&method=motion`);
    await page.getByTestId("start").click();
    await expect(page.getByTestId("rate")).toHaveText(/^(29|30|31)$/, { timeout: 90_000 });
  });

  test("the counter and the supervisor's page open by every form of their links", async ({
    page,
    ownServer,
  }) => {
    const counter = ["", "index.html", "?fbclid=x%2Fy&a=%ff#top", `index.html${TAP_LINK}`];
    for (const link of [...counter, ...linksTo("supervisor")]) {
      await page.goto(ownServer.url + link);
      await expectRunning(page);
      await expectPicturesLoaded(page);
    }
  });

  test("a page that was never opened asks for a signal, in her language, and leads back", async ({
    page,
    ownServer,
  }) => {
    expect(ownServer.requests.filter((path) => LATER_PAGES.some((name) => path.includes(name)))).toEqual([]);
    await page.evaluate(() => localStorage.setItem("pumzi-language", "sw"));
    await page.goto(`${ownServer.url}sensors/`);
    await expect(page.getByRole("heading")).toHaveText("Hii inahitaji mtandao mara ya kwanza.");
    await checkScreen(page, "no-signal");
    await page.getByRole("link").last().click();
    await expectRunning(page);
  });

  test("the picker changes the language", async ({ page }) => {
    await page.getByRole("button", { name: "Language" }).click();
    await page.locator('button[lang="sw"]').click();
    await expect(page.getByRole("heading")).toHaveText("Lugha");
  });

  test("every language is there", async ({ page, ownServer }) => {
    const screens = new Set<string>();
    for (const language of LANGUAGES) {
      await page.evaluate((code) => localStorage.setItem("pumzi-language", code), language);
      await page.goto(ownServer.url + TAP_LINK);
      await expectRunning(page);
      await expect(page.locator("html")).toHaveAttribute("lang", language);
      screens.add(await page.locator("body").innerText());
    }
    expect(screens.size).toBe(LANGUAGES.length);
  });
});

test("any other page is kept from when it is first opened, and its program is fetched once", async ({
  page,
  ownServer,
}) => {
  await page.goto(ownServer.url);
  await expectCached(page);
  for (const name of LATER_PAGES) {
    await page.goto(`${ownServer.url}${name}/`);
    await expectCached(page);
    expect(ownServer.requests.filter((path) => path.startsWith(name) && path.includes(".wasm"))).toHaveLength(
      1,
    );
  }
  await ownServer.stop();
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  for (const link of LATER_PAGES.flatMap(linksTo)) {
    await page.goto(ownServer.url + link);
    await expectRunning(page);
    await expectPicturesLoaded(page);
  }
});

test("pages that are not on the phone are marked, and one touch fetches them all", async ({
  page,
  ownServer,
}) => {
  const fetchAll = page.getByRole("button", { name: "Get all pages onto this phone" });
  const allReady = page.getByText("Works with no signal", { exact: true });
  await openHome(page, ownServer.url);
  await expectCached(page);
  await expect(allReady).toBeHidden();
  await page.getByRole("button", { name: "More" }).click();
  await expect(page.getByTestId("needs-signal")).toHaveCount(2);
  await checkScreen(page, "more-not-kept");

  await page.goto(`${ownServer.url}supervisor/`);
  await expect(page.getByTestId("needs-signal").first()).toBeVisible();
  await checkScreen(page, "supervisor-not-kept");
  ownServer.intercept((path) => path.startsWith("voice"));
  await fetchAll.click();
  await expect(page.getByText("Some pages did not arrive.")).toBeVisible({ timeout: 60_000 });
  await expectCached(page);
  ownServer.intercept();
  await fetchAll.click();
  await expect(allReady).toBeVisible({ timeout: 60_000 });
  await expect(page.getByTestId("needs-signal")).toHaveCount(0);

  await ownServer.stop();
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  for (const name of LATER_PAGES) {
    await page.goto(`${ownServer.url}${name}/`);
    await expectRunning(page);
  }
  await page.goto(ownServer.url);
  await expect(allReady).toBeVisible();
});

for (const [what, hangs] of [
  ["everything", /^/],
  ["the style sheet", /^sensors-.*css$/],
] as const) {
  test(`a page whose host hangs on ${what} says so, and "Try again" opens that page`, async ({
    page,
    ownServer,
  }) => {
    await page.goto(ownServer.url);
    await expectCached(page);
    ownServer.intercept((path) => hangs.test(path));
    await page.goto(`${ownServer.url}sensors/?a=1`);
    await expect(page.getByText("No answer came.")).toBeVisible();
    ownServer.intercept();
    await page.getByRole("link", { name: "Try again" }).click();
    await expectRunning(page);
    await expect(page.locator("html")).toHaveAttribute("data-page", "sensors/");
  });
}

test("the first screen says that it works offline only once it does", async ({ page, ownServer }) => {
  ownServer.intercept((path, response) => path.endsWith("icon-192.png") && !!response.destroy());
  await openHome(page, ownServer.url);
  await expect.poll(() => ownServer.requests).toContain("icons/icon-192.png");
  await expect.poll(() => page.evaluate(isInstalling)).toBe(false);
  await expect(page.getByText("Getting ready to work with no signal")).toBeVisible();
  await expect(page.getByTestId("offline-ready")).toHaveCount(0);

  // The signal comes back, and the download goes on from where it broke off.
  ownServer.intercept();
  ownServer.requests.length = 0;
  await page.evaluate(() => dispatchEvent(new Event("online")));
  await expectCached(page);
  await expect(page.getByText("Counting works with no signal")).toBeVisible();
  expect(ownServer.requests.filter((path) => path.startsWith("boot-"))).toEqual([]);
});

test("a sign-in page served in place of a file is not cached", async ({ page, ownServer }) => {
  ownServer.intercept(
    (path, response) => path.startsWith("words/counter-sw") && !!response.end("<h1>Sign in</h1>"),
  );
  await page.goto(ownServer.url);
  await expect.poll(() => ownServer.requests.join()).toContain("words/counter-sw");
  await expect.poll(() => page.evaluate(isInstalling)).toBe(false);
  await expect(page.getByTestId("offline-ready")).toHaveCount(0);
});

test("a cache that the browser emptied is filled again", async ({ page, ownServer }) => {
  await page.goto(ownServer.url);
  await expectCached(page);
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await page.reload();
  await expectCached(page);
  await ownServer.stop();
  await page.goto(ownServer.url + TAP_LINK);
  await countByTaps(page);
});

test("with storage full it still counts, and does not claim to work offline", async ({ page, ownServer }) => {
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", {
    origin: new URL(ownServer.url).origin,
    quotaSize: 100_000,
  });
  await page.goto(ownServer.url + TAP_LINK);
  await countByTaps(page);
  await expect.poll(() => ownServer.requests).toContain("service-worker.js");
  await expect.poll(() => page.evaluate(isInstalling)).toBe(false);
  await expect(page.getByTestId("offline-ready")).toHaveCount(0);
});

test("a first visit to another page caches the counter too", async ({ page, ownServer }) => {
  await page.goto(`${ownServer.url}supervisor/`);
  await expectCached(page);
  await ownServer.stop();
  await page.goto(ownServer.url + TAP_LINK);
  await countByTaps(page);
});

async function isInstalling(): Promise<boolean> {
  return Boolean((await navigator.serviceWorker.getRegistration())?.installing);
}
