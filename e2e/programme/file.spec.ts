// A programme's file, from the host and from a supervisor.

import { button, holdClock, press, useRealTimeouts } from "../count/steps";
import { checkScreen, expect, setHidden, test } from "../support";
import { countMinute } from "../visit/steps";
import { EXAMPLE, host, load } from "./steps";

const STRICT = EXAMPLE.replace('["motion", "camera", "tap", "timer"]', '["camera", "timer"]')
  .replace("full_minute = false", "full_minute = true")
  .replace("Give the first", "<b>Give</b> the first");
const LINK = "?age_months=6&method=motion";

test.beforeEach(async ({ page }) => {
  await holdClock(page);
  await useRealTimeouts(page);
});

test("a host's file rules from the first visit, outlasts a bad one, and ends when it is taken away", async ({
  page,
  ownServer,
}) => {
  const methods = page.getByRole("navigation", { name: "Ways to count" }).getByRole("button");
  host(ownServer, STRICT);
  await page.goto(ownServer.url + LINK);
  await expect(methods).toHaveText(["Camera", "Timer"]);
  await expect(page.getByRole("switch")).toHaveCount(0);
  await countMinute(page, 55);
  await press(page, "Yes");
  await expect(button(page, "Harsh noise breathing in")).toBeVisible();
  await expect(button(page, "Cough for 14 days or more")).toHaveCount(0);
  await press(page, "None of these");
  await expect(page.getByText("Treat the child, as your programme says.")).toBeVisible();
  await expect(page.getByTestId("advice")).toHaveText(/^<b>Give<\/b> the first dose/);
  await checkScreen(page, "programme-advice");

  // The reader is not fetched again for the same file.
  ownServer.requests.length = 0;
  await page.goto(ownServer.url + LINK);
  await expect(methods).toHaveCount(2);
  expect(ownServer.requests.filter((path) => path.startsWith("setup"))).toEqual([]);

  host(ownServer, STRICT.replace('signs = ["convulsions", ', "signs = ["));
  await page.goto(`${ownServer.url}supervisor/`);
  await expect(page.getByRole("alert")).toContainText(/line 18: .*`convulsions`/);
  await page.goto(ownServer.url + LINK);
  await expect(methods).toHaveCount(2);

  host(ownServer);
  await page.clock.fastForward(60_000);
  await setHidden(page, false);
  await expect(methods).toHaveCount(4);
});

test("a supervisor sees what a file will change before it does, and no link can load one", async ({
  page,
}) => {
  const name = page.locator(".rules dd").first();
  await page.goto(`setup/#worker=A&methods=timer&programme=${encodeURIComponent(STRICT)}`);
  await checkScreen(page, "set-up-question");
  await press(page, "Yes");
  await page.getByRole("heading", { name: "Phone check" }).waitFor();
  await page.goto("setup/#programme");
  await expect(name).toHaveText("–");

  await load(page, EXAMPLE.replace('2-11-months = "treat"', "2-11-months = 55"));
  await expect(page.getByRole("alert")).toContainText("line 26: the cut-offs are the WHO's");
  await load(page, EXAMPLE);
  await expect(page.locator("dt:text('Days until') + dd > *")).toHaveText(["3", "2"]);
  await expect(page.getByText("Full minute")).toHaveCount(0);
  await checkScreen(page, "programme-changes");
  await press(page, "No");
  await expect(name).toHaveText("–");

  await load(
    page,
    Buffer.from(`\ufeff${EXAMPLE.replace('2-11-months = "treat"', '2-11-months = "refer"')}`, "utf16le"),
  );
  await press(page, "Yes");
  await expect(name).toHaveText("Example child health programme");
  await page.goto(LINK);
  await countMinute(page, 55);
  await press(page, "Yes", "None of these", "Referral note");
  await expect(page.getByTestId("note")).toContainText("Refer now");

  await page.goto("setup/#programme");
  await press(page, "Remove the loaded file", "Yes");
  await expect(name).toHaveText("–");
});

test("a set-up link changes nothing unless she agrees, and then sets her language", async ({ page }) => {
  const link = "setup/#worker=%3Cb%3E7&unit=Ziwani&language=sw";
  const worker = () => page.evaluate(() => localStorage.getItem("pumzi-worker"));
  await page.goto(link);
  await press(page, "No");
  await button(page, "Skip").waitFor();
  expect(await worker()).toBeNull();
  await page.goto(link);
  await press(page, "Yes");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Ukaguzi wa simu");
  expect(await worker()).toBe("<b>7");
});

test.describe("once cached", () => {
  test.use({ serviceWorkers: "allow" });

  test("a phone takes up the host's new file, and keeps it with no signal", async ({ page, ownServer }) => {
    await page.goto(ownServer.url + LINK);
    await page.getByTestId("offline-ready").waitFor({ state: "attached" });
    host(ownServer, STRICT);
    await page.reload();
    await expect(page.getByRole("button", { pressed: true })).toHaveText("Camera");
    await ownServer.stop();
    await page.goto(ownServer.url + LINK);
    await expect(page.getByRole("button", { pressed: true })).toHaveText("Camera");
  });
});
