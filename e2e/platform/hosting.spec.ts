import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { DIST, expect, test, withoutPacked } from "../support";
import { countByTaps, expectCached, expectRunning, OTHER_PAGES, TAP_LINK } from "./steps";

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
