// Reads public/, whose pictures are never files of their own in the site.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { addByContent } from "./files.mjs";

/** The pictures that the counter never shows. */
const OTHER_PAGES =
  /^(spiro-|file-|supervisor-(?!paired)|sensor-(?!wait)|method-(file|glove)|icon-(bluetooth|chart|frame|microphone|upload|usb))/;

/**
 * Adds all but the pictures.
 * @param {import("./files.mjs").Files} files
 * @param {string} folder
 * @returns {Record<string, string>} The pictures, by their names less `.svg`.
 */
export function addPublic(files, folder) {
  /** @type {Record<string, string>} */
  const drawings = {};
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    // Many hosts refuse to serve hidden files.
    if (!statSync(join(folder, path)).isFile() || /(^|\/)\./.test(path)) continue;
    const content = readFileSync(join(folder, path));
    if (path.startsWith("pictures/")) drawings[basename(path, ".svg")] = oneLine(String(content));
    else files.set(path, content);
  }
  return drawings;
}

/**
 * With no space between its tags, which would become part of the text beside the picture.
 * @param {string} drawing
 */
function oneLine(drawing) {
  return drawing.replace(/\s+/g, " ").replaceAll("> <", "><").trim();
}

/**
 * @param {import("./files.mjs").Files} files
 * @param {Record<string, string>} drawings
 * @returns {string[]} The file of the counter's pictures, and that of the rest.
 */
export function addPictures(files, drawings) {
  return [false, true].map((isOther) => {
    const some = Object.entries(drawings).filter(([name]) => OTHER_PAGES.test(name) === isOther);
    return addByContent(files, "pictures.json", JSON.stringify(Object.fromEntries(some)));
  });
}

/**
 * Puts each picture that a style sheet or page names in the place of its address, so that it needs no script.
 * @param {string} source
 * @param {Record<string, string>} drawings
 * @returns {string}
 */
export function withPictures(source, drawings) {
  return source.replace(/\.\.\/pictures\/([\w-]+)\.svg/g, (path, name) => {
    if (!drawings[name]) throw new Error(`there is no ${path}`);
    return `data:image/svg+xml,${drawings[name].replaceAll('"', "'").replace(/[%#<>&]/g, encodeURIComponent)}`;
  });
}
