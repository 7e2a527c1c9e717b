// The phone check.

import { fakeCamera, writeClip } from "../camera/clips.mjs";
import { press } from "../count/steps";
import { breathing, checkScreen, expect, launchOptions, test } from "../support";

const CLIP = { light: 0.04, frozen: true };
test.use({ launchOptions: launchOptions(fakeCamera(CLIP)) });
test.beforeAll(() => writeClip(CLIP));

for (const [phone, first] of [
  ["with a gyroscope", "Belly"],
  ["with no motion sensor", "Camera"],
]) {
  test(`a phone ${phone} is offered "${first}" first`, async ({ page, motion }) => {
    if (first === "Belly") await motion(breathing(12, 20));
    await page.goto("setup/#check");
    await press(page, "Start");
    await page.getByText("Did you hear the sound?").waitFor({ timeout: 60_000 });
    await press(page, "No");
    await expect(page.getByTestId("finding")).toContainText([
      first === "Belly" ? /Belly: works.*Gyroscope, in steps of 0.1\s°\/s/ : "Belly: does not work",
      "Camera: works",
      "Sound: does not work",
      "Saving: works",
      "With no signal: does not work",
    ]);
    await checkScreen(page, "phone-check");
    await press(page, "Done", "Skip", "2 to 11 months");
    await expect(page.getByRole("button", { pressed: true })).toHaveText(first);
  });
}
