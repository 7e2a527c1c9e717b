// How tests and benchmarks start Chromium.

import { chromium } from "@playwright/test";
import { findChromium } from "./programs.mjs";

/** A small Android phone, held upright. */
export const PHONE = {
  viewport: { width: 360, height: 640 },
  hasTouch: true,
  isMobile: true,
  locale: "en-GB",
};

/** Chromium heeds only the last list that it is given, so this one repeats what matters of Playwright's. */
const DISABLED_FEATURES = [
  // Playwright's, for steady navigation and no calls home.
  "AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,ThirdPartyStoragePartitioning",
  "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
  // The address bar's hidden pages, which cost every test a second of processor time.
  "PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxPopup",
  // A process made ready for a page that never comes, and a new frame for each document: a sixth of a short test.
  "SpareRendererForSitePerProcess,RenderDocument",
];

/**
 * @param {string[]} [args] More command-line switches, such as those for a fake camera.
 * @returns {import("@playwright/test").LaunchOptions}
 */
export function launchOptions(args = []) {
  return {
    executablePath: findChromium(),
    args: [
      // The browser itself must not reach for the network either.
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-quic",
      "--disable-sync",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
      // With no graphics card, emulating one costs more than drawing in software.
      "--disable-gpu",
      `--disable-features=${DISABLED_FEATURES.join()}`,
      ...args,
    ],
  };
}

/**
 * @param {string[]} [args]
 * @returns {Promise<import("@playwright/test").Browser>}
 */
export function launch(args = []) {
  return chromium.launch(launchOptions(args));
}
