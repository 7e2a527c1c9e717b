// A camera in the dark.

import { checkScreen, expect, launchOptions, test } from "../support";
import { fakeCamera, writeClip } from "./clips.mjs";
import { COUNT, start } from "./watch";

const CLIP = { light: 0.04, frozen: true };
test.use({ launchOptions: launchOptions(fakeCamera(CLIP)) });
test.beforeAll(() => writeClip(CLIP));

test("the worker is shown that more light is needed", async ({ page }) => {
  await start(page);
  await expect(page.locator(".viewfinder .picture")).toHaveAttribute(
    "data-picture",
    /hint-more-light/,
    COUNT,
  );
  await checkScreen(page, "camera-counting");
});
