// What the build makes of locales/. No browser is needed.

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { assemble } from "../../scripts/site/assemble.mjs";
import { findPages } from "../../scripts/site/pages.mjs";
import { readLocales } from "../../scripts/site/words.mjs";

const english = readFileSync("locales/en.toml", "utf8");
let scratch: string;
let locales: string;

test.beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), "pumzi-locales-"));
  locales = join(scratch, "locales");
  cpSync("locales", locales, { recursive: true });
});

test.afterEach(() => rmSync(scratch, { recursive: true }));

test("a language that is not whole fails the build, by file and key", () => {
  for (const [from, to, fault] of [
    ['\nback = "Back"', "", "common.back is missing"],
    ['back = "Back"', 'back = " "', "common.back is empty or is not text"],
    ['back = "Back"', "back = 1", "common.back is empty or is not text"],
    ['back = "Back"', 'back = "Back"\nbak = "Back"', "common.bak is not in en.toml"],
    ['back = "Back"', 'back = "Back {"', "common.back has other {placeholders}"],
    ['"ltr"', '"up"', "language.direction is ltr or rtl"],
    ['"0123456789"', '"012345678"', "language.digits come in sets of ten"],
  ]) {
    writeFileSync(join(locales, "xx.toml"), english.replace(from, to));
    expect(() => readLocales(locales, false)).toThrow(`xx.toml: ${fault}`);
  }
});

test("English fills the gaps of a draft", () => {
  writeFileSync(join(locales, "xx.toml"), english.replace('\nback = "Back"', ""));
  expect(readLocales(locales, true).at(-1)?.sentences.get("common.back")).toBe("Back");
});

test("a new language changes no program, and no file of another language", async () => {
  const build = async (name: string) => {
    await assemble(findPages(), join(scratch, name), { locales });
    return readdirSync(join(scratch, name), { recursive: true, encoding: "utf8" });
  };
  const before = await build("before");
  writeFileSync(join(locales, "xx.toml"), english);
  const added = (await build("after")).filter((path) => !before.includes(path) && !path.endsWith(".html"));
  expect(added.filter((path) => !/^words\/\w+-xx-/.test(path))).toEqual([]);
  expect(added).toHaveLength(findPages().length);
});
