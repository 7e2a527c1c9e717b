// Chooses the language, fetches its sentences, and lends them to the program (its language/) and the plain page.

import { fetchJson } from "./fetch-json";

/** The `[language]` section of a file in locales/, and the files that hold this page's sentences in it. */
export interface Language {
  code: string;
  name: string;
  sample: string;
  direction: string;
  /** Sets of ten, parted by spaces. */
  digits: string;
  files: string[];
}

/** What the build put in the page. Each of a language's files lists its sentences in the order of its `keys`. */
export interface Catalogue {
  languages: Language[];
  keys: string[][];
}

const LANGUAGE_SETTING = "pumzi-language";
const DIGITS_SETTING = "pumzi-digits";

const page = document.documentElement;
const { languages, keys }: Catalogue = JSON.parse(document.getElementById("languages")?.textContent ?? "");
let now = { language: languages[0], digits: languages[0].digits, sentences: new Map<string, string>() };
let choices = 0;

export const language = {
  all: (): Language[] => languages,
  current: (): Language => now.language,
  digitSet: (): string => now.digits,
  sentence: (key: string): string => now.sentences.get(key) ?? "",

  async choose(code: string, digits: string): Promise<void> {
    await use(find(code) ?? languages[0], digits);
    try {
      localStorage.setItem(LANGUAGE_SETTING, now.language.code);
      localStorage.setItem(DIGITS_SETTING, now.digits);
    } catch {
      // Storage is blocked or full, so the choice lasts only as long as the page.
    }
  },
};

/** Takes up the language last picked, or else the first of the phone's that we have, or else English. */
export async function loadLanguage(): Promise<void> {
  const picked = find(setting(LANGUAGE_SETTING));
  if (picked) return use(picked, setting(DIGITS_SETTING));
  for (const tag of navigator.languages ?? [navigator.language]) {
    const own = find(tag) ?? find(tag.split("-")[0]);
    // Asking takes a cheap phone a tenth of a second, so it is done only where there is a choice.
    if (own) return use(own, tag.includes("-") && own.digits.includes(" ") ? zeroIn(tag) : "");
  }
  return use(languages[0], "");
}

/** Writes each `data-word` element of a page that has no program. It stays in English if nothing was fetched. */
export function translatePage(): void {
  for (const target of Array.from(document.querySelectorAll<HTMLElement>("[data-word]"))) {
    target.textContent = language.sentence(`plain.${target.dataset.word}`) || target.textContent;
  }
}

/** @param start How the wanted set of digits starts. */
async function use(wanted: Language, start: string): Promise<void> {
  const choice = ++choices;
  const parts = await Promise.all(wanted.files.map((file) => fetchJson<string[]>(page.dataset.root + file)));
  // A slow file must not undo a later choice.
  if (choice !== choices) return;
  const sentences = new Map<string, string>();
  keys.forEach((keys, part) => keys.forEach((key, place) => sentences.set(key, parts[part][place])));
  const sets = wanted.digits.split(" ");
  now = { language: wanted, digits: sets.find((set) => set.startsWith(start)) ?? sets[0], sentences };
  page.lang = wanted.code;
  page.dir = wanted.direction;
}

function find(code: string): Language | undefined {
  return languages.find((language) => language.code.toLowerCase() === code.toLowerCase());
}

/** Digits go by country: Egypt and Morocco write Arabic with different ones. */
function zeroIn(tag: string): string {
  try {
    return new Intl.NumberFormat(tag).format(0);
  } catch {
    // The tag is malformed, as `en-US@posix` is.
    return "";
  }
}

function setting(name: string): string {
  try {
    return localStorage.getItem(name) ?? "";
  } catch {
    // Storage is blocked, so nothing was picked.
    return "";
  }
}
