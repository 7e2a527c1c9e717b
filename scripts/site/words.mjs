// Reads locales/, checks that every language is whole, and picks out the sentences that a page shows.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { addByContent } from "./files.mjs";
import { readToml } from "./pages.mjs";

/** The language that the others are checked against, and the one used when the phone asks for none of ours. */
const SOURCE = "en";

/**
 * @typedef {Omit<import("../../web/boot/language").Language, "files">} Facts
 * @typedef {{ facts: Facts, sentences: Map<string, string> }} Locale Its sentences go by `section.key`.
 * @typedef {{ keys: string[], paths: string[] }} Words Some sentences, and their file in each language.
 */

/**
 * English first, then the others by code.
 * @param {string} folder
 * @param {boolean} [isDraft] Lets English fill the gaps of a translation.
 * @returns {Locale[]}
 */
export function readLocales(folder, isDraft = Boolean(process.env.PUMZI_DRAFT)) {
  const codes = readdirSync(folder).flatMap((file) =>
    file.endsWith(".toml") ? basename(file, ".toml") : [],
  );
  const locales = [...new Set([SOURCE, ...codes.sort()])].map((code) => readLocale(folder, code));
  const english = locales[0].sentences;
  if (isDraft) for (const locale of locales) locale.sentences = new Map([...english, ...locale.sentences]);
  const faults = locales.flatMap((locale) =>
    faultsOf(locale, english).map((fault) => `${locale.facts.code}.toml: ${fault}`),
  );
  if (faults.length) throw new Error(faults.join("\n"));
  return locales;
}

/**
 * The keys of the plain page, and those that `pumzi-web`'s `t` functions left in a compiled program.
 * @param {Buffer} wasm
 * @param {Locale} english
 * @returns {string[]}
 */
export function keysUsedBy(wasm, english) {
  // One pass for what could hold a key, since searching a debug build for each would take seconds.
  const text = (wasm.toString("latin1").match(/[\w.-]{4,}/g) ?? []).filter((run) => run.includes(".")).join();
  return [...english.sentences.keys()].filter((key) => key.startsWith("plain.") || text.includes(key));
}

/**
 * Adds a file of these sentences for each language. It is a bare list, since the keys would add a third to each.
 * @param {import("./files.mjs").Files} files
 * @param {Locale[]} locales
 * @param {string} name
 * @param {string[]} keys
 * @returns {Words}
 */
export function addWords(files, locales, name, keys) {
  const paths = locales.map(({ facts, sentences }) => {
    const list = JSON.stringify(keys.map((key) => sentences.get(key)));
    return addByContent(files, `words/${name}-${facts.code}.json`, list);
  });
  return { keys, paths };
}

/**
 * @param {string} folder
 * @param {string} code
 * @returns {Locale}
 */
function readLocale(folder, code) {
  const { language, ...sections } = readToml(join(folder, `${code}.toml`));
  const sentences = Object.entries(sections).flatMap(([section, entries]) =>
    Object.entries(entries).map(
      ([key, text]) => /** @type {[string, string]} */ ([`${section}.${key}`, text]),
    ),
  );
  return { facts: /** @type {Facts} */ ({ code, ...language }), sentences: new Map(sentences) };
}

/**
 * Everything that keeps a language from standing in for English.
 * @param {Locale} locale
 * @param {Map<string, string>} english
 * @returns {string[]}
 */
function faultsOf({ facts, sentences }, english) {
  const faults = [];
  if (!isText(facts.name) || !isText(facts.sample)) faults.push("language needs a name and a sample");
  if (!["ltr", "rtl"].includes(facts.direction)) faults.push("language.direction is ltr or rtl");
  if (!/^\S{10}( \S{10})*$/u.test(facts.digits)) faults.push("language.digits come in sets of ten");
  for (const key of new Set([...english.keys(), ...sentences.keys()])) {
    const [source, text] = [english.get(key), sentences.get(key)];
    if (text === undefined) faults.push(`${key} is missing`);
    else if (source === undefined) faults.push(`${key} is not in en.toml`);
    else if (!isText(text)) faults.push(`${key} is empty or is not text`);
    else if (placeholders(text) !== placeholders(source))
      faults.push(`${key} has other {placeholders} than in English`);
  }
  return faults;
}

/** @param {unknown} value */
function isText(value) {
  return typeof value === "string" && value.trim() !== "";
}

/** @param {string} text */
function placeholders(text) {
  return [...new Set(text.match(/{[^{}]*}|[{}]/g))].sort().join();
}
