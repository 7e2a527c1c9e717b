// The pictures come as one file, which is a quarter of their size apart: they share most of their shapes.

import { fetchJson } from "./fetch-json";

/** Gives the function that turns a picture's name into its address. */
export async function loadPictures(url: string): Promise<(name: string) => string> {
  const drawings = await fetchJson<Record<string, string>>(url);
  return (name) => `data:image/svg+xml,${encodeURIComponent(drawings[name] ?? "")}`;
}
