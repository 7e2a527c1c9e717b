// The pictures come together, which is a quarter of their size apart: they share most of their shapes.

import { fetchJson } from "./fetch-json";

/** Gives the function that turns a picture's name into its SVG. */
export async function loadPictures(urls: string[]): Promise<(name: string) => string> {
  const sets = await Promise.all(urls.map((url) => fetchJson<Record<string, string>>(url)));
  const drawings: Record<string, string> = Object.assign({}, ...sets);
  return (name) => drawings[name] ?? "";
}
