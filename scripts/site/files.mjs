// The site's files while it is being assembled, and their names.

import { createHash } from "node:crypto";

/** @typedef {Map<string, Buffer | string>} Files Contents by path. */

/**
 * @param {Files} files
 * @param {string} name
 * @param {Buffer | string} content
 * @returns {string} The name, with a hash of the content in it.
 */
export function addByContent(files, name, content) {
  const path = name.replace(".", `-${shortHash([content])}.`);
  files.set(path, content);
  return path;
}

/**
 * The first 32 bits of the SHA-256: enough to tell a file from an older one, or from a network's sign-in page.
 * @param {(Buffer | string)[]} parts
 * @returns {string}
 */
export function shortHash(parts) {
  return parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 8);
}
