import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Page } from "@playwright/test";
import { unzipSync, zipSync } from "fflate";
import { checkScreen, DIST, expect, test, withoutPacked } from "../support";
import { countByTaps, expectCached, expectRunning, openHome, versionOf } from "./steps";
import { OTHER_PAGES, TAP_LINK } from "./steps";

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("a zip of the build counts from the top of Python's plain file server", async ({ page }, {
    outputDir,
  }) => {
    const paths = readdirSync(DIST, { recursive: true, encoding: "utf8" });
    const files = paths.filter((path) => statSync(join(DIST, path)).isFile());
    const zip = zipSync(Object.fromEntries(files.map((path) => [path, readFileSync(join(DIST, path))])));
    for (const [path, content] of Object.entries(unzipSync(zip))) {
      mkdirSync(dirname(join(outputDir, path)), { recursive: true });
      writeFileSync(join(outputDir, path), content);
    }

    const call = ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1"];
    const server = spawn("python3", call, { cwd: outputDir, stdio: ["ignore", "pipe", "ignore"] });
    try {
      const port = String((await once(server.stdout, "data"))[0]).match(/port (\d+)/)?.[1];
      await page.goto(`http://127.0.0.1:${port}/${TAP_LINK}`);
      await expectCached(page);
      await countByTaps(page);
    } finally {
      server.kill();
    }
  });

  test("a host that redirects index.html and does not know .wasm works, also offline", async ({
    page,
    ownServer,
  }) => {
    ownServer.intercept((path, response) => {
      if (path.endsWith("index.html")) return !!response.writeHead(308, { Location: "./" }).end();
      if (withoutPacked(path, response)) return true;
      return path.endsWith(".wasm") && !!response.end(readFileSync(join(DIST, path)));
    });
    await page.goto(ownServer.url);
    await expectCached(page);
    await ownServer.stop();
    await page.goto(ownServer.url + TAP_LINK);
    await countByTaps(page);
  });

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

for (const path of ["", ...OTHER_PAGES.map((name) => `${name}/`)]) {
  test(`the policy of "${path}index.html" refuses inline code and other origins`, async ({
    page,
    faults,
    ownServer,
  }) => {
    faults.allow(/policy violation|another origin/);
    await page.goto(`./${path}`);
    await expectRunning(page);
    // The second server has another port, which makes it another origin.
    const refused = await page.evaluateHandle(async (elsewhere) => {
      const directives = new Set<string>();
      addEventListener("securitypolicyviolation", (event) => directives.add(event.effectiveDirective));
      document.head.append(Object.assign(document.createElement("script"), { text: "document.title = ''" }));
      document.head.append(
        Object.assign(document.createElement("style"), { textContent: "a { color: red }" }),
      );
      new Image().src = elsewhere;
      await fetch(elsewhere).catch(() => undefined);
      return directives;
    }, ownServer.url);
    await expect
      .poll(() => refused.evaluate((directives) => [...directives].sort()))
      .toEqual(["connect-src", "img-src", "script-src-elem", "style-src-elem"]);
    expect(ownServer.requests).toEqual([]);
  });
}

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
