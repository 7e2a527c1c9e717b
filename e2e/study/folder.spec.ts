// A whole study in the browser: a folder, its reviewers, and the report that the command gives.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Page, TestInfo } from "@playwright/test";
import { button } from "../records/steps";
import { checkScreen, expect, pumzi, test } from "../support";
import { H264, writeFilm } from "./films.mjs";
import { LAPTOP, press, pressAt, saved, sayName } from "./steps";

test.use(LAPTOP);

function folderOf(info: TestInfo, files: Record<string, string | Int16Array>): string {
  const folder = info.outputPath("ward");
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(`${folder}/${name.replace(/[^/]*$/, "")}`, { recursive: true });
    writeFileSync(`${folder}/${name}`, text);
  }
  return folder;
}

async function open(page: Page, folder: string): Promise<void> {
  await page.goto("study/");
  await page.getByLabel("Open a folder").setInputFiles(folder);
}

function belt(rate: number): string {
  const row = (n: number): string => `${n / 25},${Math.sin((Math.PI * rate * n) / 750).toFixed(3)}\n`;
  return "t,belt\n" + Array.from({ length: 1600 }, (_, n) => row(n)).join("");
}

/** Marks seven breaths at this rate, by keys alone. */
async function mark(page: Page, rate: number): Promise<void> {
  await pressAt(page, "b", ...[3, 4, 5, 6, 7, 8, 9].map((n) => Math.round((60_000 * n) / rate) / 1000));
  await press(page, "F");
  await expect(page.getByTestId("marked-rate")).toHaveText(String(rate));
  await expect(page.getByText("Pumzi's count")).toHaveCount(0);
  await press(page, "Enter");
}

test("reviewers mark films unseen, on two computers, and are scored as the command scores them", async ({
  page,
}, info) => {
  const folder = folderOf(info, { "manifest.csv": "file,age_months\na.mp4,14\nslow.mp4,6\n" });
  writeFilm(`${folder}/a.mp4`, 30, 40, H264);
  writeFilm(`${folder}/slow.mp4`, 30, 40, ["-vf", "setpts=2*PTS", "-fps_mode", "passthrough", ...H264]);
  const row = (name: string) => page.getByRole("listitem").filter({ hasText: name });
  const review = async (first: number, second: number): Promise<void> => {
    await press(page, "Enter");
    await press(page, "N");
    await expect(page.getByTestId("marked")).toHaveText("Breaths marked: 0");
    await mark(page, first);
    await press(page, "2");
    await mark(page, second);
    await expect(page.getByTestId("progress")).toHaveText("You have finished 2 of 2");
  };

  await open(page, folder);
  await checkScreen(page, "study-who");
  await sayName(page, "Amina");
  await review(30, 30);
  await press(page, "W");
  await sayName(page, "Joy");
  await review(31, 40);
  await expect(row("a.mp4")).toContainText("Done");
  await expect(row("slow.mp4")).toContainText("Reviewers differ: look again");
  await checkScreen(page, "study-queue");

  // A reload loses nothing, and a newcomer is shown no flag.
  await open(page, folder);
  await sayName(page, "Ali");
  await expect(row("slow.mp4")).toHaveText(/Not begun\s*Reviewers: 2/);
  await press(page, "Enter");
  await press(page, "N");
  await pressAt(page, "b", 6, 8);
  await page.goBack();
  await expect(row("a.mp4")).toContainText("Begun");
  await expect(page.getByText("Marks by")).toContainText("Joy");
  for (const name of ["Ali", "Amina", "Joy"]) {
    await press(page, "W");
    await button(page, name).click();
    writeFileSync(`${folder}/${name}.reviews`, await saved(page, "Save the marks", `${name}.reviews`));
  }

  // Another computer has only the files.
  await page.evaluate(() => localStorage.clear());
  await open(page, folder);
  await button(page, "Ali").click();
  await expect(page.getByText("Marks by")).toHaveCount(0);
  await press(page, "Enter");
  await press(page, "N");
  await expect(page.getByTestId("marked")).toHaveText("Breaths marked: 2");
  await mark(page, 30);
  await expect(page.getByText("Does this video play slower")).toBeVisible();
  await page.keyboard.press("Escape");
  writeFileSync(`${folder}/Ali (1).reviews`, await saved(page, "Save the marks", "Ali.reviews"));
  await press(page, "R");
  await expect(page.getByTestId("report")).toContainText("slow.mp4: Amina 30.0, Joy 40.0", {
    timeout: 90_000,
  });
  await checkScreen(page, "study-report");

  const [here, there] = [await saved(page, "figures.json"), pumzi("score", folder, "--json").stdout].map(
    (text) => JSON.parse(text),
  );
  expect(here).toMatchObject({ cases: 2, answered: 1, minute2: 0.5, disputed: ["slow.mp4"], unfinished: [] });
  expect(here.each.map(({ whole }: { whole: number }) => Math.round(whole))).toEqual([30, 35]);
  for (const [place, { file, whole, reviewers, rate }] of here.each.entries()) {
    expect(there.each[place]).toMatchObject({ file, whole, reviewers });
    expect(Math.abs(there.each[place].rate - rate)).toBeLessThan(1);
  }
});

test("the page's report is the command's, byte for byte", async ({ page }, info) => {
  const folder = folderOf(info, {
    "manifest.csv":
      "file,kind,rate,age_months,Site name\na.csv,,30,6,<b>ward\nb.csv,,,14,home\nflat.csv,negative,,6,home\n",
    "part 2/manifest-part-2.csv":
      "file,reference,Site name\nc.csv,50,home\nc.csv,50,home\nexport,24,home\nr.dat,36,home\n",
    "a.csv": belt(30),
    "b.csv": belt(60),
    "b.breaths": Array.from({ length: 59 }, (_, n) => (n + 0.25) * 1.02).join("\n"),
    "flat.csv": belt(0),
    "forgotten.csv": belt(40),
    "part 2/r.hea": "r 1 25 1600\nr.dat 16 200 16 0 0 0 0 Resp\n",
    "part 2/r.dat": Int16Array.from({ length: 1600 }, (_, n) => 999 * Math.sin((Math.PI * 36 * n) / 750)),
    "part 2/c.csv": belt(44),
    "part 2/export/belt.csv": belt(24),
  });
  const report = (...flags: string[]): string => {
    pumzi("score", folder, "--report", info.outputPath("report.html"), ...flags);
    return readFileSync(info.outputPath("report.html"), "utf8");
  };
  await open(page, folder);
  await expect(page.getByText("the manifest does not list them: forgotten.csv")).toBeVisible();
  await button(page, "Figures and report").click();
  expect(await saved(page, "report.html")).toBe(report());
  await page.getByLabel("Group by").selectOption("Site name");
  await page.getByLabel("Full minute").check();
  expect(await saved(page, "report.html")).toBe(report("--by", "Site name", "--full-minute"));
  await expect(page.getByRole("rowheader", { name: "<b>ward" })).toBeVisible();
});

test("a faulty folder is refused with its cause, and what cannot be counted is named", async ({
  page,
}, info) => {
  await open(page, folderOf(info, { "notes.pdf": "" }));
  await expect(page.getByText("holds no film or recording")).toBeVisible();
  await open(page, folderOf(info, { "manifest.csv": "file,reference\na.avi,30\na.avi,31\n" }));
  await expect(page.getByText('line 3: "a.avi" is on line 2')).toBeVisible();

  const manifest = "file,reference\nlog.txt,\na.avi,30\ngone.mp4,30\n";
  await open(
    page,
    folderOf(info, { "manifest.csv": manifest, "a.avi": "?", "log.txt": "1\n2\n3\n".repeat(99) }),
  );
  await expect(page.getByText("Not found in the study: gone.mp4")).toBeVisible();
  await sayName(page, "Amina");
  await press(page, "Enter");
  await expect(page.getByText("Answer this in manifest.csv")).toContainText("sample rate");
  await page.keyboard.press("Escape");
  await press(page, "R");
  await expect(page.getByText("could not be counted here")).toContainText(
    /a\.avi \(a browser reads only.*gone\.mp4/,
  );
});

test("on a laptop the film fills the window, and keys move through it", async ({ page }, info) => {
  await page.goto("study/");
  const chooser = page.waitForEvent("filechooser");
  await press(page, "V");
  await (
    await chooser
  ).setFiles(writeFilm(info.outputPath("a.mp4"), 30, 10, ["-vf", "scale=640:360,setsar=1", ...H264]));
  await press(page, "N");
  await sayName(page, "Amina");
  await expect(page.getByTestId("marked")).toBeVisible();
  const box = await page.locator("video").boundingBox();
  expect(Math.min((box?.width ?? 0) / 1280, (box?.height ?? 0) / 720)).toBeGreaterThan(0.75);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(720);

  const place = page.getByTestId("place");
  const marked = page.getByTestId("marked");
  for (const [keys, shown, text] of [
    [["End", "Shift+ArrowLeft", "ArrowLeft"], place, "8.93 / 10"],
    [["b", "Home", "ArrowRight", "u"], marked, "Breaths marked: 2"],
    [["Backspace"], marked, "Breaths marked: 1"],
    [["z"], marked, "Breaths marked: 2"],
  ] as const) {
    for (const key of keys) await page.keyboard.press(key);
    await expect(shown).toHaveText(text);
  }
  for (const key of ["m", "s", "Space"]) await page.keyboard.press(key);
  await expect(button(page, "Movement")).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByLabel("Speed")).toHaveValue("0.5");
  await expect(button(page, "Pause")).toBeVisible();
  if (process.env.PUMZI_SHOTS) await page.screenshot({ path: `${process.env.PUMZI_SHOTS}/study-laptop.png` });
});
