// Everything that a spec needs, from one place.

export { expect } from "@playwright/test";
export { pumzi, setHidden } from "./actions";
export { launchOptions } from "./browser.mjs";
export { detectorOf } from "./detector.mjs";
export { DIST, test, withoutPacked } from "./fixtures";
export { breathing, still, type Movement } from "./motion.mjs";
export { checkScreen, expectAccessible } from "./screens";
export { middleOf, tapAt, touchAt } from "./touch.mjs";
