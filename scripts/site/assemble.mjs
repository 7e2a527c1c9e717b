// Joins the compiled pages, the styles and public/ into a site that works from any folder of any static host.
//
// Whatever a running page may ask for is named by its content, so files of two builds cannot be mixed.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundle, sharedSheets, sheetsIn, styleSheet } from "./bundle.mjs";
import { addDetectors } from "./detector.mjs";
import { addByContent, shortHash } from "./files.mjs";
import { addFollower } from "./follower.mjs";
import { frame } from "./frame.mjs";
import { readToml } from "./pages.mjs";
import { addPictures, addPublic } from "./pictures.mjs";
import { addProgram, wasmOf } from "./programs.mjs";
import { readServers, withServers } from "./servers.mjs";
import { addVoices } from "./voices.mjs";
import { addWords, keysUsedBy, readLocales } from "./words.mjs";

/** What of public/ an installed app shows with no signal. The larger icons serve only to install it. */
const PUBLIC_NEEDS = ["manifest.webmanifest", "icons/favicon.svg", "icons/icon-192.png"];

/** @typedef {import("./files.mjs").Files} Files */

/**
 * @param {import("./pages.mjs").Page[]} pages
 * @param {string} destination Emptied first.
 * @param {object} [options]
 * @param {string} [options.publicFolder]
 * @param {string} [options.locales]
 * @param {string} [options.voices]
 * @param {string} [options.servers] In place of the host's setting.
 * @param {string} [options.reloader] The script of `trunk serve`. It is inline and must see each new build, so a site
 *   that has it has no security policy and caches nothing.
 * @returns {Promise<string>} The version: the package's, and a hash of the whole site.
 */
export async function assemble(pages, destination, options = {}) {
  const {
    publicFolder = "public",
    locales: localesFolder = "locales",
    voices = "voices",
    reloader,
  } = options;
  const servers = readServers(options.servers);
  /** @type {Files} */
  const files = new Map();
  /** @type {Files} */
  const uncached = new Map();
  const hosted = JSON.stringify(addVoices(uncached, voices)).replaceAll("<", "\\u003c");
  const locales = readLocales(localesFolder);
  const drawings = addPublic(files, publicFolder);
  const pictures = addPictures(files, drawings);
  const boot = addByContent(files, "boot.js", await bundle("web/boot/main.ts", ["es2015"]));
  const sharedStyle = addByContent(files, "style.css", await styleSheet(sharedSheets(), drawings));

  const detectors = await addDetectors(files, uncached, dirname(pages[0].compiled));

  // Every page reads the counter's words, which the phone has anyway, and adds only its own.
  const sharedWords = addWords(files, locales, "counter", keysUsedBy(wasmOf(pages[0]), locales[0]));

  const shared = { locales, drawings, boot, styles: [sharedStyle], words: [sharedWords] };
  const noSignal = addByContent(files, "no-signal.html", frame("web/no-signal.html", "../", shared));

  /** @type {Files} */
  const frames = new Map();
  /** @type {Record<string, string[]>} */
  const needs = {};
  /** @type {Record<string, string[]>} Each page's script and program, for another page to run behind itself. */
  const programs = {};
  for (const page of pages) {
    const root = page.path ? "../" : "./";
    const { wasm, script } = await addProgram(files, uncached, page);
    const bindings = addByContent(files, `${page.name}.js`, script);
    programs[page.name] = [bindings, wasm];
    const [styles, words] = [[sharedStyle], [sharedWords]];
    if (page.path) {
      const keys = keysUsedBy(wasmOf(page), locales[0]).filter((key) => !sharedWords.keys.includes(key));
      styles.push(addByContent(files, `${page.name}.css`, await styleSheet(sheetsIn(page.source), drawings)));
      words.push(addWords(files, locales, page.name, keys));
    }
    const source = join(page.source, "worklet.js");
    const worklet = existsSync(source) ? [addByContent(files, "worklet.js", readFileSync(source))] : [];
    const facts = {
      page: page.path,
      wasm: root + wasm,
      // A first visit need not wait for the loader to ask. The service worker takes this out of its copy.
      preload: page.path ? "" : `<link rel="preload" href="${wasm}.bin" as="fetch" />`,
      bindings: root + bindings,
      detector: script.includes("pumziOpenJob") ? detectors.map(([first]) => root + first).join(" ") : "",
      pictures: (page.path ? pictures : [pictures[0]]).map((path) => root + path).join(" "),
      worklet: worklet.map((path) => root + path).join(),
      voices: hosted,
    };
    frames.set(`${page.path}index.html`, frame("index.html", root, { ...shared, styles, words }, facts));
    needs[page.path] = [wasm, bindings, ...worklet, ...styles, ...words.flatMap(({ paths }) => paths)];
  }
  for (const { name, path } of pages) {
    /** @param {string} other */
    const addresses = (other) => (programs[other] ?? []).map((file) => (path ? "../" : "./") + file);
    const html = String(frames.get(`${path}index.html`)).replace("{{reader}}", addresses("setup").join(" "));
    frames.set(
      `${path}index.html`,
      withServers(html, servers, name === "send" ? undefined : addresses("send")),
    );
  }
  // The study page was first published at this address.
  if (needs["study/"]) {
    frames.set(
      "marking/index.html",
      String(frames.get("study/index.html")).replace('"study/"', '"marking/"'),
    );
    needs["marking/"] = needs["study/"];
  }
  needs[""].push(boot, ...pictures, noSignal, ...PUBLIC_NEEDS);

  const workspace = /** @type {{ version: string }} */ (readToml("Cargo.toml").workspace.package);
  const version = `${workspace.version}+${shortHash([...files, ...frames].flat())}`;
  const needed = Object.values(needs).flat();
  /** @type {import("../../web/worker/build").Build} */
  const BUILD = {
    version,
    pages: needs,
    detectors,
    extras: [...files.keys()].filter((path) => !needed.includes(path)),
    follower: addFollower(uncached, pages, programs),
    noSignal,
    files: Object.fromEntries([...files].map(([path, content]) => [path, shortHash([content])])),
  };
  // An idle worker takes the place of any that a release build has left at the same address.
  const worker = reloader ? "skipWaiting();" : await bundle("web/worker/main.ts", ["es2017"], { BUILD });
  files.set("service-worker.js", worker);
  for (const [path, frame] of frames) {
    const html = String(frame).replace("{{version}}", version);
    files.set(path, reloader ? html.replace(/<meta\s+http-equiv[^>]*>/, () => reloader) : html);
  }

  rmSync(destination, { recursive: true, force: true });
  for (const [path, content] of [...files, ...uncached]) {
    mkdirSync(dirname(join(destination, path)), { recursive: true });
    writeFileSync(join(destination, path), content);
  }
  return version;
}
