// The `test` that every spec uses: it serves the build, and fails on anything that Pumzi must never do.

import { test as base, expect, type BrowserContext } from "@playwright/test";
import { PACKED } from "../../web/unpack";
import { emulateMotion, type Movement, type Sensors } from "./motion.mjs";
import { serve, type Interceptor, type Server } from "./server.mjs";

/** The build under test. */
export const DIST = process.env.PUMZI_DIST ?? "dist";

/** What went wrong in the browser, and what this test expects to. */
export interface Faults {
  /** Lets a page error, a policy violation or a request to another origin pass if it matches. */
  allow(pattern: RegExp): void;
}

interface TestFixtures {
  faults: Faults;
  /** Gives the page motion sensors and moves them until the test ends. Call it before `page.goto`. */
  motion: (movement: Movement, fitted?: Parameters<typeof emulateMotion>[2]) => Promise<Sensors>;
  /** A server for this test alone, to stop, spoil or publish to. Go to its `url`. */
  ownServer: Server;
}

export const test = base.extend<TestFixtures, { server: Server }>({
  server: [
    async ({}, use) => {
      const server = await serve(DIST);
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],

  // The shell refuses what the whole browser allows unasked.
  permissions: ({ launchOptions }, use) =>
    use(launchOptions.executablePath?.endsWith("shell") ? ["gyroscope", "screen-wake-lock"] : undefined),

  baseURL: ({ server, serviceWorkers }, use) => use(standInForCache(server, serviceWorkers).url),

  ownServer: async ({ serviceWorkers }, use) => {
    const server = await serve(DIST);
    await use(standInForCache(server, serviceWorkers));
    await server.stop();
  },

  motion: async ({ page }, use) => {
    const started: Sensors[] = [];
    await use(async (movement, fitted) => {
      // For each reading sent outside a step, Playwright would search all the earlier ones for a step to put it in.
      const sensors = await base.step("Move the phone", () => emulateMotion(page, movement, fitted));
      started.push(sensors);
      return sensors;
    });
    await Promise.all(started.map((sensors) => sensors.stop()));
  },

  faults: [
    async ({ context }, use) => {
      const found = await watchForFaults(context);
      const allowed: RegExp[] = [];
      await use({ allow: (pattern) => void allowed.push(pattern) });
      expect(found.filter((fault) => !allowed.some((pattern) => pattern.test(fault)))).toEqual([]);
    },
    { auto: true },
  ],
});

/** Makes a host one that has no packed programs. */
export const withoutPacked: Interceptor = (path, response) =>
  path.endsWith(PACKED) && !!response.writeHead(404).end();

/** A phone unpacks each program once, for its service worker. With none, every page of a test would unpack it again. */
function standInForCache(server: Server, serviceWorkers: "allow" | "block"): Server {
  server.intercept(serviceWorkers === "block" ? withoutPacked : undefined);
  return server;
}

async function watchForFaults(context: BrowserContext): Promise<string[]> {
  const found: string[] = [];
  context.on("weberror", (error) =>
    found.push(`page error: ${error.error().stack ?? error.error().message}`),
  );

  context.on("request", (request) => {
    if (!/^(http|ws)/.test(request.url()) || request.isNavigationRequest()) return;
    const asker = request.serviceWorker()?.url() ?? request.frame().url();
    if (asker.startsWith("http") && new URL(asker).origin !== new URL(request.url()).origin) {
      found.push(`request to another origin: ${request.url()}`);
    }
  });

  const mark = "policy violation: ";
  context.on("console", (message) => {
    if (message.text().startsWith(mark)) found.push(message.text());
  });
  await context.addInitScript((mark) => {
    addEventListener("securitypolicyviolation", (event) =>
      console.error(`${mark}${event.effectiveDirective} ${event.blockedURI} ${event.sample}`),
    );
  }, mark);
  return found;
}
