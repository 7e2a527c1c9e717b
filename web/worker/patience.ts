// Downloads that give up on a host that hangs, and never on one that is only slow.

import type { Get } from "../unpack";

/** A `fetch` for one job. Once no byte has come for this long, every request of the job fails, now and later. */
export function untilSilent(patienceMs: number): Get {
  const control = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let open = 0;
  const heard = (): void => {
    clearTimeout(timer);
    if (open > 0) timer = setTimeout(() => control.abort(), patienceMs);
  };
  return async (url, init) => {
    open++;
    heard();
    try {
      const response = await fetch(url, { ...init, signal: control.signal });
      const [reader, pieces] = [response.body?.getReader(), [] as BlobPart[]];
      for (let piece; (piece = (await reader?.read())?.value); heard()) pieces.push(piece);
      return new Response(pieces.length ? new Blob(pieces) : null, response);
    } finally {
      open--;
      heard();
    }
  };
}
