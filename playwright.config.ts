import { defineConfig } from "@playwright/test";
import { launchOptions, PHONE } from "./e2e/support/browser.mjs";
import { findShell } from "./e2e/support/programs.mjs";

export default defineConfig({
  testDir: "e2e",
  // A count takes up to a minute of real time, and a busy machine needs room beyond that.
  timeout: 150_000,
  expect: { timeout: 15_000 },
  fullyParallel: true,
  // A browser that hangs must end the run with a report, and not hold up a build machine.
  globalTimeout: 40 * 60_000,
  // The tests mostly wait, but emulated sensors run in real time: more browsers would starve each other.
  workers: 3,
  // The other browsers wait out a real minute, so they start first.
  projects: [
    { name: "others", testMatch: "other-browsers.spec.ts" },
    { name: "chromium", testIgnore: "other-browsers.spec.ts" },
  ],
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    ...PHONE,
    locale: process.env.PUMZI_LOCALE ?? PHONE.locale,
    // A spec that needs the whole browser sets its own.
    launchOptions: { ...launchOptions(), executablePath: findShell() },
    // Caching the whole site costs every test a second or more. The specs about it turn this on.
    serviceWorkers: "block",
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
  },
});
