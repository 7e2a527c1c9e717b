import { checkScreen, expect, pumzi, tapAt, test } from "../support";
import { fhirFaults, quantity } from "./fhir";
import { button, download, expectStored, exportedCounts, fact, quotaOf, rows, tap } from "./steps";

const TAPS = "./?age_months=6&method=tap";
const HARD_CODE = `=SUM(1;2)<img src=x onerror="alert('x')">, आशा`;

test.use({ timezoneId: "Asia/Kolkata" });

test("a count with a hard code outlives a reload, and is the same in the page, CSV, REDCap and FHIR", async ({
  page,
}) => {
  await page.goto(TAPS);
  const before = Date.now();
  await tap(page, 75);
  await expect(page.getByTestId("rate")).toHaveText("75");
  await page.getByLabel("Child code").fill(HARD_CODE);
  await page.reload();
  await expect(page.getByLabel("Child code")).toHaveValue(HARD_CODE);
  await button(page, "Yes").click();
  await button(page, "Fits in this illness").click();
  await expectStored(page, "convulsions");

  const [count, ...others] = await exportedCounts(page);
  expect(others).toEqual([]);
  expect(count).toMatchObject({
    code: `'${HARD_CODE}`,
    age_months: "6",
    method: "tap",
    rate: "75",
    refusal: "",
    verdict: "fast",
    danger_signs: "convulsions",
    matches_child: "yes",
    app_version: await page.locator("html").getAttribute("data-version"),
    time: expect.stringMatching(/\+05:30$/),
  });
  expect(Date.parse(count.time)).toBeGreaterThanOrEqual(before);
  expect(Date.parse(count.time)).toBeLessThan(Date.now());
  const taps = count.breath_times_s.split(" ").map(Number);
  expect(taps).toEqual([0, 0.8, 1.6, 2.4, 3.2].map((time) => expect.closeTo(time, 1)));
  const replayed = JSON.parse(pumzi("taps", ...taps.map(String), "--age-months", "6", "--json").stdout);
  // Taps are kept to a tenth of a millisecond, which is a hundredth of a breath a minute here.
  expect(replayed).toMatchObject({ rate: expect.closeTo(Number(count.rate_unrounded), 1), verdict: "fast" });

  const [redcap] = rows(await download(page, "Make REDCap files", /^pumzi-redcap-[\d-]+\.csv$/));
  const fraction = `${count.time.slice(20, 23)}0`;
  expect(redcap).toEqual({
    record_id: `'${HARD_CODE}`,
    redcap_repeat_instrument: "rrate",
    redcap_repeat_instance: "new",
    rrate_rate: "75",
    rrate_time: count.local_time,
    rrate_taps: [`${count.local_time}.${fraction}`, ...taps.slice(1).map((time) => time.toFixed(4))].join(
      ";",
    ),
  });

  await page.goto("supervisor/#history");
  const record = page.getByTestId("record");
  await expect(record.locator(".code")).toHaveText(HARD_CODE);
  await expect(record.getByRole("heading")).toHaveText("75: Fast");
  await record.getByText("Details").click();
  await expect(fact(record, "Danger signs")).toHaveText("Fits in this illness");
  const observation = JSON.parse(String(await download(page, "Make FHIR file", /\.json$/)));
  expect(observation.subject.identifier.value).toBe(HARD_CODE);
  expect(observation.effectiveDateTime).toBe(count.time);
  expect(observation.valueQuantity).toEqual(quantity(75));
  expect(fhirFaults(observation)).toEqual([]);
});

test("a young infant's two counts are two rows of one visit, and the second decides", async ({ page }) => {
  await page.goto("./?age_months=1&method=tap");
  await tap(page, 80);
  await button(page, "Yes").click();
  await button(page, "None of these").click();
  await button(page, "Count again").click();
  await tap(page, 50);
  await page.getByLabel("Child code").fill("N1");
  await expectStored(page, '"N1"');

  const [first, second] = await exportedCounts(page);
  expect(first).toMatchObject({ code: "N1", rate: "80", verdict: "count-again", first_rate: "", repeat: "" });
  expect(second).toMatchObject({ code: "N1", rate: "50", verdict: "not-fast", first_rate: "80" });
  expect(second.visit).toBe(first.visit);
  await page.goto("supervisor/#history");
  await expect(page.getByTestId("record")).toHaveCount(1);
  await expect(fact(page, "Children breathing fast")).toHaveText("0% (0 of 1)");
});

test("two tabs keep both their counts, and an example is never saved", async ({ page, context }) => {
  const other = await context.newPage();
  for (const [tab, rate] of [
    [page, 100],
    [other, 80],
  ] as const) {
    await tab.goto(TAPS);
    await tap(tab, rate);
    await expect(tab.getByTestId("rate")).toHaveText(String(rate));
  }
  await page.getByLabel("Child code").fill("first tab");
  await expectStored(page, "first tab");

  await other.goto("./?age_months=6&method=motion");
  await button(other, "Try an example").click();
  await expect(other.getByTestId("rate")).toBeVisible({ timeout: 90_000 });
  await expect(other.getByLabel("Child code")).toHaveCount(0);
  expect(await exportedCounts(other)).toMatchObject([
    { rate: "100", code: "first tab" },
    { rate: "80", code: "" },
  ]);
});

test("a full store says so beside the result, and the count is saved once there is room", async ({
  page,
}) => {
  await page.goto(TAPS);
  const setQuota = await quotaOf(page);
  await setQuota(1);
  await tap(page, 100);
  await expect(page.getByRole("alert")).toContainText("Not saved: the phone is full");
  await expect(page.getByTestId("rate")).toHaveText("100");
  await expect(page.getByRole("alert")).toBeInViewport({ ratio: 1 });
  await checkScreen(page, "result-not-saved");

  await setQuota();
  await button(page, "Save again").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect(await exportedCounts(page)).toMatchObject([{ rate: "100" }]);
});

test("with all storage blocked the result still shows, and every screen says why", async ({ page }) => {
  await page.addInitScript(() => {
    for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("Blocked", "SecurityError");
        },
      });
    }
  });
  await page.goto(TAPS);
  await page.getByTestId("start").click();
  await tapAt(page, 100);
  await expect(page.getByRole("alert")).toContainText("Not saved: this browser does not allow it");
  await expect(page.getByTestId("rate")).toHaveText("100");

  await page.goto("supervisor/#history");
  await expect(page.getByRole("alert")).toContainText("does not allow Pumzi to keep records");
  await page.goto("supervisor/#paired");
  await page.getByLabel("Keep raw signals").click();
  await expect(page.getByText("does not allow Pumzi to keep records")).toBeVisible();
  await expect(page.getByLabel("Keep raw signals")).not.toBeChecked();
});

test("lasting storage is asked for once, at the first save, and a refusal stops nothing", async ({
  page,
}) => {
  let asked = 0;
  await page.exposeFunction("refuse", () => void asked++);
  await page.addInitScript(() => {
    const { refuse } = window as unknown as { refuse: () => Promise<void> };
    navigator.storage.persist = () => refuse().then(() => false);
  });
  await page.goto(TAPS);
  await page.getByTestId("start").click();
  expect(asked).toBe(0);
  await tapAt(page, 100);
  await page.getByLabel("Child code").fill("K-1");
  await expectStored(page, '"K-1"');
  await expect.poll(() => asked).toBe(1);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a count that found no room outlives the next child and the page, and is saved once there is room", async ({
  page,
}) => {
  await page.goto(TAPS);
  const setQuota = await quotaOf(page);
  await setQuota(1);
  await tap(page, 100);
  for (const name of ["Yes", "None of these", "Next child"]) await button(page, name).click();
  await expect(page.locator(".home").getByRole("alert")).toContainText("Not saved");
  await checkScreen(page, "home-not-saved");
  await page.goto("supervisor/");
  await setQuota();
  expect(await exportedCounts(page)).toMatchObject([{ rate: "100", danger_signs: "none" }]);
});

test("a connection that is lost as WebKit loses it is opened again", async ({ page }) => {
  await page.addInitScript(() => {
    // Its transactions still begin, and then fail.
    const [seen, lost] = [new Set<IDBDatabase>(), new Set<IDBDatabase>()];
    const begin = IDBDatabase.prototype.transaction;
    IDBDatabase.prototype.transaction = function (...args) {
      const transaction = begin.apply(this, args);
      seen.add(this);
      if (lost.has(this)) queueMicrotask(() => transaction.abort());
      return transaction;
    };
    addEventListener("lose", () => seen.forEach((database) => lost.add(database)));
  });
  await page.goto(TAPS);
  await tap(page, 100);
  await expectStored(page, '"tap"');
  await page.evaluate(() => dispatchEvent(new Event("lose")));
  await page.getByLabel("Child code").fill("K-1");
  await expectStored(page, '"K-1"');
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a clock that is set back is noticed, and the new count is still the newer", async ({ page }) => {
  await page.goto(TAPS);
  await tap(page, 100);
  await expectStored(page, '"tap"');
  await expect(page.getByTestId("clock-behind")).toHaveCount(0);
  await page.addInitScript(() => {
    const then = new Date("2010-05-05T12:00Z").getTime();
    window.Date = new Proxy(Date, {
      construct: (Real, args) => Reflect.construct(Real, args.length ? args : [then]),
    });
  });
  await page.goto(TAPS);
  await tap(page, 80);
  await expect(page.getByTestId("clock-behind")).toContainText("2010-05-05");
  await checkScreen(page, "clock-behind");
  await expectStored(page, "2010-05-05");
  await page.goto("supervisor/#history");
  await expect(page.getByTestId("record").getByRole("heading")).toHaveText(["80: Fast", "100: Fast"]);
  await expect(page.getByTestId("record").first()).toContainText("date was wrong");
});

test("a code is the same child on any keyboard", async ({ page }) => {
  for (const code of ["é-17", "e\u0301-१\u200d७"]) {
    await page.goto(TAPS);
    await tap(page, 100);
    await page.getByLabel("Child code").fill(code);
    await button(page, "Yes").click();
  }
  await button(page, "Fits in this illness").click();
  await expectStored(page, "convulsions");
  expect(await exportedCounts(page)).toMatchObject([{ code: "é-17" }, { code: "é-17" }]);
});
