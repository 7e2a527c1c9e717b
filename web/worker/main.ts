// The service worker: it keeps one build in one cache, and answers from there. It fetches the counter and the
// supervisor's page unasked. Any other page is kept from when it is first opened, through every update.
//
// A new build takes over as soon as all that the phone keeps is cached, and that disturbs no open page: every script, style
// sheet, program and picture is named by its content, so an old page goes on asking for its own files, and
// its cache is kept until it is gone. The next page to open gets the new build.

import { fetchProgram } from "../unpack";
import type { Build } from "./build";
import type { Answer, Nudge, Question } from "./messages";

declare const self: ServiceWorkerGlobalScope;
/** Put here by the build. */
declare const BUILD: Build;

/** Enough to fill a slow link, and few enough that some finish before a weak signal drops. */
const DOWNLOADS_AT_ONCE = 6;
/** Bounds the storage used when a forgotten tab keeps old builds from being cleared. */
const OLD_BUILDS_KEPT = 2;
/** The counter's address within the site. It is cached last, and so marks a cache as whole. */
const COUNTER = "";
const ALWAYS_KEPT = [COUNTER, "supervisor/"];

const { version, pages, files, noSignal } = BUILD;
const { scope } = self.registration;
/** Copies of Pumzi under other paths of one host share its caches, and must leave each other's alone. */
const FAMILY = `pumzi ${scope} `;
const CACHE = FAMILY + version;

self.addEventListener("install", (event) => event.waitUntil(fillCache().then(() => self.skipWaiting())));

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
  if (has(pages, path))
    return fetch(request).catch(async () => (await held(noSignal, CACHE)) ?? Response.error());
  // A file is kept as it passes, so that nobody pays for it twice.
  return has(files, path) ? keepFile(path) : fetch(request);
}

async function keepFile(path: string): Promise<Response> {
  const response = await fetchFile(path).catch(() => undefined);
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
  const complete = await fillCache(question.page).then(
    () => true,
    () => false,
  );
  const open = await self.clients.matchAll({ includeUncontrolled: true });
  const isAlone = open.filter((client) => client.url.startsWith(scope)).length === 1;
  if (complete && isAlone && question.version === version && !self.registration.installing)
    await dropOldBuilds(0);
  page?.postMessage({ version, complete } satisfies Answer);
}

/** Fetches what is missing. What it got before a failure stays, so the next try goes on from there. */
async function fillCache(opened?: string): Promise<void> {
  const cache = await caches.open(CACHE);
  const wanted = new Set<string>();
  for (const [page, needs] of Object.entries(pages)) {
    if (!ALWAYS_KEPT.includes(page) && page !== opened && !(await held(page))) continue;
    for (const path of [...needs, page]) wanted.add(path);
  }
  // A file of no page, such as a large icon, is carried over if the phone has used it.
  for (const path of BUILD.extras) if (await held(path)) wanted.add(path);

  const present = new Set((await cache.keys()).map((request) => request.url));
  const missing = [...wanted].filter((path) => !present.has(scope + path));
  const queue = missing.filter((path) => has(files, path));
  const download = async (): Promise<void> => {
    for (let path; (path = queue.shift()) !== undefined;)
      await cache.put(scope + path, await fetchFile(path));
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, download));
  // A page follows its files, so one that is cached can always start.
  for (const page of missing
    .filter((path) => has(pages, path))
    .sort()
    .reverse()) {
    await cache.put(scope + page, await fetchPage(page));
  }
}

/** Users pay for data, so a copy that the phone already has is used if its hash is right. */
async function fetchFile(path: string): Promise<Response> {
  const get = path.endsWith(".wasm") ? fetchProgram : fetch;
  // A damaged copy in the browser's own cache must not hide the host's.
  const fetched = (cache: RequestCache) => () => get(scope + path, { cache }).catch(() => undefined);
  for (const source of [() => held(path), fetched("force-cache"), fetched("reload")]) {
    const response = await source();
    if (response?.ok && (await hashOf(response.clone())) === files[path]) return response;
  }
  throw new Error(`${path} is not of build ${version}.`);
}

/** Some hosts add to the HTML that they serve, so a page is known by its version and not by a hash. */
async function fetchPage(path: string): Promise<Response> {
  const response = await fetch(`${scope}${path}index.html`, { cache: "reload" });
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
