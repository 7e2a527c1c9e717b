// The voice packs that a host has put in voices/, each named CODE.txt.
//
// They are no part of what the service worker caches: a phone fetches the one for its language, and keeps it itself.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { addByContent } from "./files.mjs";

/** A language's code, such as `sw`, `luo` or `pt-BR`. `own` is what a phone calls the pack that it recorded. */
const FILE_NAME = /^(?!own\.)([a-z]{2,3}(?:-[A-Za-z0-9]+)*)\.txt$/;

/**
 * Checks each pack with the reader that phones use, and throws with the cause if one is bad.
 * @param {import("./files.mjs").Files} files
 * @param {string} folder
 * @returns {import("../../web/boot/voice").Hosted[]}
 */
export function addVoices(files, folder) {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
  return names.sort().map((name) => {
    const [file, code] = [join(folder, name), name.match(FILE_NAME)?.[1]];
    if (!code) throw new Error(`${file}: name a voice pack after its language's code, such as sw.txt`);
    const text = checked(file);
    return {
      code,
      name: text.match(/^name (.+)$/m)?.[1] ?? code,
      path: addByContent(files, `voices/${name}`, text),
      integrity: `sha256-${createHash("sha256").update(text).digest("base64")}`,
    };
  });
}

/**
 * @param {string} file
 * @returns {string} The pack as Pumzi writes it, whatever an editor has done to its line endings.
 */
function checked(file) {
  const { error, status, stdout, stderr } = spawnSync("cargo", ["run", "--quiet", "--package=pumzi-voice"], {
    input: readFileSync(file),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`${file}: ${stderr?.trim() || error?.message}`);
  console.log(`${file}: ${stderr.trim()}`);
  return stdout;
}
