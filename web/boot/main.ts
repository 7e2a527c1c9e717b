// Starts a page's WebAssembly program, and shows the plain page if it cannot start or traps.
// It is built for browsers far older than the program needs, since those are the ones that need the plain page.

import { compile as compileResponse } from "../program";
import { fetchProgram } from "../unpack";
import { openJob, prepareDetector } from "./detector";
import { language, loadLanguage, translatePage } from "./language";
import { holdInstallOffer, isCached, keepOffline } from "./offline";
import { loadPictures } from "./pictures";
import { isPlainPageInUse, removePlainPage, showPlainPage } from "./plain-page";
import { followProgramme } from "./programme";
import { passOnLaunch, sendByItself } from "./sender";
import { slipSharer } from "./slip";
import { guardTouches } from "./touch";
import { voice } from "./voice";

export interface Bindings {
  default(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
}

/** Set by the script that wasm-bindgen wrote, if this browser could load it. */
declare const pumziBindings: Bindings;

/** A child is waiting: after this long on a slow link, offer the count by hand while the download goes on. */
const PATIENCE_MS = 9_000;
/** Only a request of this kind is given what the page has preloaded, in all three browser engines. */
const AS_PRELOADED: RequestInit = { mode: "no-cors", credentials: "include" };

const page = document.documentElement;
const parsed = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
/** Sooner than `parsed`, which waits for the deferred script that a host may hang on. */
const readable = new Promise((resolve) => document.addEventListener("readystatechange", resolve));
const words = loadLanguage();
// The plain page never waits for its words: it is in English until they come.
Promise.all([words, parsed]).then(translatePage, console.error);

async function start(): Promise<void> {
  const impatience = setTimeout(() => void readable.then(showPlainPage), PATIENCE_MS);
  try {
    const { wasm = "", pictures = "" } = page.dataset;
    const [program, drawing] = await Promise.all([
      compile(wasm),
      loadPictures(pictures.split(" ")),
      words,
      parsed,
      followProgramme(compile, parsed),
    ]);
    Object.assign(window, {
      pumziLanguage: language,
      pumziDrawing: drawing,
      pumziVoice: voice,
      pumziSlip: slipSharer,
      pumziSoon: soon,
      pumziOpenJob: openJob,
    });
    if (isPlainPageInUse()) return;
    removePlainPage();
    await pumziBindings.default({ module_or_path: program });
    clearTimeout(impatience);
    // The detector waits for the first screen, and the cache for the detector, which it would otherwise fetch again.
    if (page.dataset.detector)
      await Promise.race([prepareDetector(), new Promise((end) => setTimeout(end, PATIENCE_MS))]);
  } catch (error) {
    console.error(error);
    await parsed;
    showPlainPage();
  } finally {
    clearTimeout(impatience);
    // Only now, so that caching the other pages never slows the first screen.
    keepOffline();
  }
  sendByItself(compile);
}

async function compile(url: string): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object") throw new Error("This browser has no WebAssembly.");
  // The service worker keeps programs unpacked, so that they start sooner.
  return compileResponse(await (isCached() ? fetch(url) : fetchProgram(url, AS_PRELOADED)));
}

/** A timer would do, but a hidden page's may wait for a minute. */
function soon(work: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    work();
  };
  port2.postMessage(0);
}

/** After a trap or a stack overflow the program's memory cannot be trusted, so neither can its numbers. */
function stopIfTrapped(error: unknown): void {
  if (!(error instanceof Error)) return;
  if (error.name === "RuntimeError" || /call stack size|too much recursion/.test(error.message))
    showPlainPage();
}

// The page that asks for a signal has words and no program.
if (page.dataset.wasm && !passOnLaunch()) {
  page.dataset.state = "starting";
  addEventListener("error", (event) => stopIfTrapped(event.error));
  addEventListener("unhandledrejection", (event) => stopIfTrapped(event.reason));
  holdInstallOffer();
  void parsed.then(guardTouches);
  start().catch(console.error);
}
