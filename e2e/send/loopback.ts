// What the test servers share: a free port of this computer, CORS, and faults on demand.

import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Answer {
  status: number;
  body: unknown;
  headers?: Record<string, string>;
}

/** Stands between the phone and the server. With no answer, the connection is cut. */
export type Fault = (serve: () => Promise<Answer>) => Promise<Answer | undefined> | Answer | undefined;

export interface Listening {
  origin: string;
  stop(): void;
}

export interface Api extends Listening {
  /** Each request so far, other than CORS preflights. */
  requests: { method: string; url: string; bytes: number }[];
  /** The most that were ever open at once. */
  mostAtOnce: number;
  /** Spoils every request after the next `after`, until it is called with nothing. */
  spoil(fault?: Fault, after?: number): void;
}

export async function listen(listener: RequestListener): Promise<Listening> {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => server.close().closeAllConnections(),
  };
}

export async function api(handle: (request: IncomingMessage, body: string) => Promise<Answer>): Promise<Api> {
  let [fault, spoilFrom, open]: [Fault | undefined, number, number] = [undefined, 0, 0];
  const listener = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    response.setHeader("Access-Control-Allow-Origin", "*");
    // As HAPI's starter does, it allows no conditional header.
    response.setHeader("Access-Control-Allow-Headers", "Authorization, Content-Type");
    response.setHeader("Access-Control-Allow-Methods", "GET, POST, PUT");
    response.setHeader("Access-Control-Expose-Headers", "Retry-After");
    const { method = "", url = "" } = request;
    if (method === "OPTIONS") return void response.writeHead(204).end();
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    self.requests.push({ method, url, bytes: body.length });
    self.mostAtOnce = Math.max(self.mostAtOnce, ++open);
    const serve = () => handle(request, body);
    const answer = await (fault && self.requests.length > spoilFrom ? fault(serve) : serve());
    open--;
    if (!answer) return void response.destroy();
    response.writeHead(answer.status, { "Content-Type": "application/json", ...answer.headers });
    response.end(typeof answer.body === "string" ? answer.body : JSON.stringify(answer.body));
  };
  const self: Api = {
    ...(await listen(listener)),
    requests: [],
    mostAtOnce: 0,
    spoil: (next, after = 0) => void ([fault, spoilFrom] = [next, self.requests.length + after]),
  };
  return self;
}
