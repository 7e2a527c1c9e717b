// Writes a page's HTML from its template.

import { readFileSync } from "node:fs";
import { withPictures } from "./pictures.mjs";

/**
 * @typedef {object} Parts Each address is within the site.
 * @property {import("./words.mjs").Locale[]} locales
 * @property {Record<string, string>} drawings
 * @property {string} boot
 * @property {string[]} styles
 * @property {import("./words.mjs").Words[]} words
 */

/**
 * Fills in all but the version.
 * @param {string} template
 * @param {string} root The way from the page to the top of the site.
 * @param {Parts} parts
 * @param {Record<string, string>} [facts] For the template's other names between double braces.
 * @returns {string}
 */
export function frame(template, root, { locales, drawings, boot, styles, words }, facts) {
  /** @type {import("../../web/boot/language").Catalogue} */
  const catalogue = {
    languages: locales.map(({ facts }, place) => ({
      ...facts,
      files: words.map(({ paths }) => paths[place]),
    })),
    keys: words.map(({ keys }) => keys),
  };
  /** @type {Record<string, string>} */
  const values = {
    root,
    boot: root + boot,
    styles: styles.map((path) => `<link rel="stylesheet" href="${root}${path}" />`).join(""),
    languages: JSON.stringify(catalogue).replaceAll("<", "\\u003c"),
    ...facts,
  };
  const english = locales[0].sentences;
  const escaped = (text = "") => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return withPictures(readFileSync(template, "utf8"), drawings)
    .replace(/<!--.*?-->|<link\s+data-trunk[^>]*>/gs, "")
    .replace(/\s*\n\s*/g, "\n")
    .replace(/{{(\w+)}}/g, (whole, name) => values[name] ?? whole)
    .replace(/data-word="(\w+)"[^>]*>/g, (tag, key) => tag + escaped(english.get(`plain.${key}`)));
}
