import type { Page } from "@playwright/test";
import { checkScreen, expect, launchOptions, test } from "../support";
import { expectCached, openHome, versionOf } from "./steps";

// The whole browser: its shell would find any page fit to install.
test.use({ launchOptions: launchOptions() });

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("Chromium finds it fit to install", async ({ page, baseURL }) => {
    await page.goto("./");
    await expectCached(page);
    const session = await page.context().newCDPSession(page);
    const { errors, manifest } = await session.send("Page.getAppManifest");
    expect(errors).toEqual([]);
    expect(manifest).toMatchObject({ startUrl: baseURL, scope: baseURL, display: "kStandalone" });
    const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
    // A test's browser profile is always a private one.
    expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  });
});

async function openAbout(page: Page): Promise<void> {
  await openHome(page);
  await page.getByRole("button", { name: "More" }).click();
  await page.getByRole("button", { name: "About Pumzi" }).click();
}

test("the About screen shows the version, both ways to install, and the browser's own offer", async ({
  page,
}) => {
  await openAbout(page);
  await expect(page.getByTestId("version")).toHaveText((await versionOf(page)) ?? "none");
  await expect(page.getByText(/^(Android|iPhone): /)).toHaveCount(2);

  await page.evaluate(() => {
    const prompt = () => (document.title = "prompted");
    dispatchEvent(Object.assign(new Event("beforeinstallprompt"), { prompt }));
  });
  const install = page.getByRole("button", { name: "Install", exact: true });
  await expect(install).toBeVisible();
  await checkScreen(page, "install");
  await install.click();
  await expect(page).toHaveTitle("prompted");
  await expect(install).toHaveCount(0);
});

test.describe("on an iPhone", () => {
  test.use({ userAgent: "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Version/17.5 Safari/604.1" });

  test("it gives only the iPhone's steps, and says why they matter", async ({ page }) => {
    await openAbout(page);
    await expect(page.getByText(/^(Android|iPhone): /)).toHaveText(/^iPhone/);
    await expect(page.getByText("Safari erases a site")).toBeVisible();
  });
});
