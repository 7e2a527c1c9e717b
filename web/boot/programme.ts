// Follows the `programme.toml` that a host may put beside the site. The set-up page's program (pages/setup/) reads it,
// and is fetched only when the file has changed, so no other page carries a TOML parser.

import type { Bindings } from "./main";

type Compile = (url: string) => Promise<WebAssembly.Module>;

/** The file as it was last taken up, a newer one for the reader, and what the reader made of it: see its `hosted.rs`. */
const [TAKEN, UNREAD, RULES, FAULT] = ["text", "unread", "programme", "fault"].map(
  (name) => `pumzi-hosted-${name}`,
);
/** Enough for the reader to see that a file is over its limit, even in UTF-16. */
const MOST_BYTES = 500_000;
/** How long a phone's first screen waits for the rules. Later ones start at once, with those that the phone has. */
const FIRST_WAIT_MS = 5_000;
/** Each look wakes the service worker, and an old one that is never left to stop keeps a new build waiting. */
const LOOKS_APART_MS = 60_000;

const page = document.documentElement.dataset;
/** That page's own program reads what is unread, as it starts. */
const isReader = page.page === "setup/";

export async function followProgramme(compile: Compile, parsed: Promise<unknown>): Promise<void> {
  let lastMs = 0;
  // With no signal, or no storage, the phone goes on as it was.
  const refresh = () => {
    lastMs = Date.now();
    return takeUp(compile, parsed).catch(() => undefined);
  };
  addEventListener("online", refresh);
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && Math.abs(Date.now() - lastMs) >= LOOKS_APART_MS) void refresh();
  });
  let isFirst = false;
  try {
    isFirst = localStorage.getItem(TAKEN) === null;
    if (isFirst) localStorage.setItem(TAKEN, "");
  } catch {
    return;
  }
  const done = refresh();
  if (isFirst || isReader) await Promise.race([done, new Promise((end) => setTimeout(end, FIRST_WAIT_MS))]);
}

async function takeUp(compile: Compile, parsed: Promise<unknown>): Promise<void> {
  const response = await fetch(`${page.root}programme.toml`, { cache: "no-cache" });
  const file = await response.blob();
  // Some hosts answer every unknown address with their front page.
  if (response.status === 404 || (response.ok && file.type.startsWith("text/html"))) {
    [UNREAD, RULES, FAULT].forEach((name) => localStorage.removeItem(name));
    localStorage.setItem(TAKEN, "");
  } else if (response.ok) {
    const text = await textOf(file.slice(0, MOST_BYTES));
    if (text && text === localStorage.getItem(TAKEN))
      return [UNREAD, FAULT].forEach((name) => localStorage.removeItem(name));
    localStorage.setItem(UNREAD, text);
    await parsed;
    if (!isReader) await runReader(compile);
  }
  // A page hears only of what other tabs have stored.
  dispatchEvent(new Event("storage"));
}

/** As UTF-8, or as its byte-order mark says. */
function textOf(file: Blob): Promise<string> {
  return new Promise((resolve, onerror) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result)), onerror });
    reader.readAsText(file, "utf-8");
  });
}

async function runReader(compile: Compile): Promise<void> {
  const [src, wasm] = (page.reader ?? "").split(" ");
  const scope = window as unknown as { pumziBindings: Bindings };
  const own = scope.pumziBindings;
  const script = new Promise<Bindings>((resolve, onerror) => {
    // Its script has taken the place of this page's own, which may not have started yet.
    const onload = () => {
      resolve(scope.pumziBindings);
      scope.pumziBindings = own;
    };
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  const [bindings, program] = await Promise.all([script, compile(wasm)]);
  await bindings.default({ module_or_path: program });
}
