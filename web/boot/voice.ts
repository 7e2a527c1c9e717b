// Finds the voice pack in use, and lends its clips to the program (its voice/): the phone's own pack, or else the
// host's for the language. A pack was checked before it was kept or published, so here it is only split into lines.
//
// Packs have a cache of their own, which no update clears. Each is replaced whole or not at all.

/** A pack that the host put in the build. */
export interface Hosted {
  code: string;
  name: string;
  /** Within the site. */
  path: string;
  integrity: string;
}

const CACHE = "pumzi-voices";
/** What the phone's own pack is kept as. A host's is kept under its code. */
const OWN = "own";
/** Each try at a host's pack costs data, and on a weak signal many fail. */
const RETRY_MS = 600_000;

let language = "";
let retryAt = 0;
let inUse: string | undefined;
let sounds = new Map<string, string>();

export const voice = {
  /** Whether there is a pack for this language yet. The window gets a `pumzi-voice` event when that changes. */
  follow(code: string): boolean {
    if (code !== language) use(undefined);
    if (code !== language || performance.now() > retryAt) void seek((language = code));
    return inUse !== undefined;
  },

  has: (key: string): boolean => sounds.has(key),

  clip: (key: string): Uint8Array =>
    Uint8Array.from(atob(sounds.get(key) ?? ""), (byte) => byte.charCodeAt(0)),

  hosted: (): Hosted[] => JSON.parse(document.getElementById("voices")?.textContent ?? "[]"),

  /** Fails if there is no signal, or if anything else comes in its place. */
  async download({ path, integrity }: Hosted): Promise<string> {
    return (await fetch(address(path), { integrity })).text();
  },

  own: async (): Promise<string | undefined> => (await kept(OWN))?.text(),

  /** An empty text deletes it. */
  keepOwn: (text: string): Promise<unknown> => keep(OWN, text),
};

// The browser may bring this page back as it was, after the pack was changed on another.
addEventListener("pageshow", ({ persisted }) => persisted && language && seek(language));

async function seek(code: string): Promise<void> {
  retryAt = performance.now() + RETRY_MS;
  const found = (text?: string): void => {
    if (code !== language || text === inUse) return;
    use(text);
    dispatchEvent(new Event("pumzi-voice"));
  };
  const own = await voice.own().catch(ignore);
  const hosted = voice.hosted().find((pack) => pack.code === code);
  if (own || !hosted) return found(own);
  // An earlier build's pack serves until this one's has arrived.
  const earlier = await kept(code).catch(ignore);
  found(await earlier?.text().catch(ignore));
  if (inUse && earlier?.headers.get("ETag") === hosted.integrity) return;
  const text = await voice.download(hosted).catch(ignore);
  if (!text) return;
  await keep(code, text, hosted.integrity).catch(ignore);
  found(text);
}

function use(text: string | undefined): void {
  inUse = text;
  sounds = new Map();
  for (const line of text?.split("\n").slice(2) ?? []) {
    const [key, , sound] = line.split(" ");
    if (sound) sounds.set(key, sound);
  }
}

async function kept(name: string): Promise<Response | undefined> {
  return caches.match(address(`voices/${name}`), { cacheName: CACHE });
}

async function keep(name: string, text: string, ETag = ""): Promise<unknown> {
  const [cache, place] = [await caches.open(CACHE), address(`voices/${name}`)];
  return text ? cache.put(place, new Response(text, { headers: { ETag } })) : cache.delete(place);
}

/** Within the site, so that two copies of Pumzi on one host keep their own. */
function address(path: string): string {
  return document.documentElement.dataset.root + path;
}

/** The counter works without a voice. */
function ignore(): undefined {
  return undefined;
}
