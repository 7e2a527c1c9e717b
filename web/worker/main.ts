// The service worker: it keeps one build in one cache, and answers from there. It fetches the counter and the
// supervisor's page unasked. Any other page is kept from when it is first opened or asked for, through every update.
//
// A new build takes over as soon as all that the phone keeps is cached, and that disturbs no open page: every script, style
// sheet, program and picture is named by its content, so an old page goes on asking for its own files, and
// its cache is kept until it is gone. The next page to open gets the new build.

import { runnable } from "../program";
import { asWasm, fetchProgram, type Get, unpack } from "../unpack";
import type { Build } from "./build";
import type { Answer, Nudge, Question } from "./messages";
import { untilSilent } from "./patience";

declare const self: ServiceWorkerGlobalScope;
/** Put here by the build. */
declare const BUILD: Build;

/** Enough to fill a slow link, and few enough that some finish before a weak signal drops. */
const DOWNLOADS_AT_ONCE = 6;
/** Bounds the storage used when a forgotten tab keeps old builds from being cleared. */
const OLD_BUILDS_KEPT = 2;
/** How long a host may be silent while a person waits. She is told within 10 s. */
const WAITING_MS = 8_000;
/** The same while nobody does, on a weak signal that may yet come back. */
const UNASKED_MS = 60_000;
/** The counter's address within the site. It is cached last, and so marks a cache as whole. */
const COUNTER = "";
const ALWAYS_KEPT = [COUNTER, "supervisor/"];

const { version, pages, files, noSignal, follower } = BUILD;
pages[COUNTER].push(...runnable(BUILD.detectors));
const { scope } = self.registration;
/** Copies of Pumzi under other paths of one host share its caches, and must leave each other's alone. */
const FAMILY = `pumzi ${scope} `;
const CACHE = FAMILY + version;

self.addEventListener("install", (event) =>
  event.waitUntil(fillCache([], untilSilent(UNASKED_MS)).then(() => self.skipWaiting())),
);

self.addEventListener("activate", (event) => {
  event.waitUntil(dropOldBuilds(OLD_BUILDS_KEPT).then(() => self.clients.claim()));
});

self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) {
    event.respondWith(respond(event.request));
  }
});

self.addEventListener("message", (event) => {
  const message: Question | Nudge = event.data;
  if (message === "take-over") void self.skipWaiting();
  else event.waitUntil(answer(message, event.source));
});

async function respond(request: Request): Promise<Response> {
  const url = new URL(request.url);
  const address = (url.origin + url.pathname).replace(/\/index\.html$/, "/");
  const path = address.slice(scope.length);
  if (has(pages, `${path}/`)) return Response.redirect(`${address}/${url.search}`);
  const cached = await held(path, has(pages, path) || has(files, path) ? CACHE : undefined);
  if (cached) return cached;
  if (has(pages, path)) return openPage(path, request.url);
  // A file is kept as it passes, so that nobody pays for it twice.
  return has(files, path) ? keepFile(path) : fetch(request);
}

/** Fetches all of a page before showing it, since a host that hangs on any of its files would leave the screen blank. */
async function openPage(path: string, url: string): Promise<Response> {
  const get = untilSilent(WAITING_MS);
  await keepPages([path], get).catch(() => undefined);
  // The phone may be full, or the host may have a newer build.
  const page =
    (await held(path, CACHE)) ?? (await get(url, { cache: "no-cache" }).catch(() => held(noSignal, CACHE)));
  // With the site's own stand-in gone too, only the browser is left to wait or explain.
  return page ?? fetch(url);
}

async function keepFile(path: string): Promise<Response> {
  const response = await fetchFile(path, fetch).catch(() => undefined);
  if (!response) return fetch(scope + path);
  const copy = response.clone();
  await caches
    .open(CACHE)
    .then((cache) => cache.put(scope + path, copy))
    .catch(() => undefined);
  return response;
}

/** Looks at the cache itself, and mends it, since a browser that is short of room may have emptied it. */
async function answer(question: Question, page: ExtendableMessageEvent["source"]): Promise<void> {
  const { all } = question;
  const wanted = all ? Object.keys(pages) : [question.page ?? COUNTER];
  const isFilled = await fillCache(wanted, untilSilent(all ? WAITING_MS : UNASKED_MS)).then(
    () => true,
    () => false,
  );
  const present = await pathsHeld().catch(() => new Set());
  const missing = Object.keys(pages).filter(
    (page) => ![page, ...pages[page]].every((path) => present.has(path)),
  );
  const complete = isFilled || (Boolean(all) && !ALWAYS_KEPT.some((page) => missing.includes(page)));
  const open = await self.clients.matchAll({ includeUncontrolled: true });
  const isAlone = open.filter((client) => client.url.startsWith(scope)).length === 1;
  if (isFilled && isAlone && question.version === version && !self.registration.installing)
    await dropOldBuilds(0);
  page?.postMessage({ version, complete, missing, all } satisfies Answer);
}

/** Caches these pages, and all else that the phone keeps. */
async function fillCache(asked: string[], get: Get): Promise<void> {
  const wanted = new Set([...ALWAYS_KEPT, ...asked.filter((page) => has(pages, page))]);
  for (const page of Object.keys(pages)) if (await held(page)) wanted.add(page);
  // A file of no page, such as a large icon, is carried over if the phone has used it.
  const extras = [];
  for (const path of BUILD.extras) if (await held(path)) extras.push(path);
  await keepPages([...wanted], get, extras);
}

/** Fetches what is missing. What it got before a failure stays, so the next try goes on from there. */
async function keepPages(wanted: string[], get: Get, extras: string[] = []): Promise<void> {
  const [cache, present] = [await caches.open(CACHE), await pathsHeld()];
  const isMissing = (path: string) => !present.has(path);
  const queue = [...new Set(extras.concat(...wanted.map((page) => pages[page])))].filter(isMissing);
  const download = async (): Promise<void> => {
    for (let path; (path = queue.shift()) !== undefined;)
      await cache.put(scope + path, await fetchFile(path, get));
  };
  const last =
    follower && queue.includes(follower.program) ? queue.splice(queue.indexOf(follower.program), 1) : [];
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, download));
  queue.push(...last);
  await download();
  // A page follows its files, so one that is cached can always start.
  for (const page of wanted.filter(isMissing).sort().reverse())
    await cache.put(scope + page, await fetchPage(page, get));
}

async function pathsHeld(): Promise<Set<string>> {
  const requests = await (await caches.open(CACHE)).keys();
  return new Set(requests.map((request) => request.url.slice(scope.length)));
}

/** Users pay for data, so a copy that the phone already has is used if its hash is right. */
async function fetchFile(path: string, get: Get): Promise<Response> {
  const fetchIt: Get = path.endsWith(".wasm") ? (url, init) => fetchProgram(url, init, get) : get;
  // A damaged copy in the browser's own cache must not hide the host's.
  const fetched = (cache: RequestCache) => () => fetchIt(scope + path, { cache }).catch(() => undefined);
  const followed = () => fetchFollower(path, get).catch(() => undefined);
  for (const source of [() => held(path), followed, fetched("force-cache"), fetched("reload")]) {
    const response = await source();
    if (response?.ok && (await hashOf(response.clone())) === files[path]) return response;
  }
  throw new Error(`${path} is not of build ${version}.`);
}

async function fetchFollower(path: string, get: Get): Promise<Response | undefined> {
  const known = path === follower?.program && (await held(follower.known, CACHE));
  if (!follower || !known) return undefined;
  const { ok, body } = await get(scope + follower.packed, { cache: "force-cache" });
  const program = ok && body && (await unpack(body, new Uint8Array(await known.arrayBuffer())));
  return program ? asWasm(program) : undefined;
}

/** Some hosts add to the HTML that they serve, so a page is known by its version and not by a hash. */
async function fetchPage(path: string, get: Get): Promise<Response> {
  const response = await get(`${scope}${path}index.html`, { cache: "reload" });
  const html = await response.text();
  if (!response.ok || !html.includes(version))
    throw new Error(`${path}index.html is not of build ${version}.`);
  // Made afresh, since a browser will not open a page from a response that was redirected.
  // Its program is cached unpacked, so the packed one must not be fetched ahead.
  return new Response(html.replace(/<link rel="preload"[^>]*>/, ""), { headers: response.headers });
}

async function hashOf(response: Response): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", await response.arrayBuffer());
  return new DataView(digest).getUint32(0).toString(16).padStart(8, "0");
}

/** Looks in one build's cache, or in all. Storage that fails must not take the network with it. */
function held(path: string, cacheName?: string): Promise<Response | undefined> {
  return caches.match(scope + path, { cacheName, ignoreVary: true }).catch(() => undefined);
}

function has(table: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(table, key);
}

/** Keeps the latest whole ones. An update that broke off served no page, and must not take such a place. */
async function dropOldBuilds(kept: number): Promise<void> {
  const names = (await caches.keys()).filter((name) => name.startsWith(FAMILY));
  // Caches are listed oldest first. One that is newer than this build's is an update on its way.
  for (const cacheName of names.slice(0, Math.max(0, names.indexOf(CACHE))).reverse()) {
    if (kept > 0 && (await held(COUNTER, cacheName))) kept--;
    else await caches.delete(cacheName);
  }
}
