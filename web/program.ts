// What the pages and both workers know of WebAssembly.

/** A module whose one function makes a vector. */
const VECTOR_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98,
  11,
];

/** Of something that is published without `simd128` and with it, the one that this phone can run. */
export function runnable<T>([plain, vectors]: T[]): T {
  return typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(VECTOR_PROBE))
    ? vectors
    : plain;
}

export async function compile(response: Response): Promise<WebAssembly.Module> {
  if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
  // Compiling while downloading needs the right media type, which not every host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
