import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compress } from "lzma1";
import { PACKED, unpack } from "../../web/unpack";
import { DIST, expect, test } from "../support";
import { expectCached, expectRunning, openHome } from "./steps";

test.use({ serviceWorkers: "allow" });

test("every program unpacks to itself", () => {
  const programs = readdirSync(DIST).filter((name) => name.endsWith(".wasm"));
  expect(programs.length).toBeGreaterThan(1);
  for (const path of programs.map((name) => join(DIST, name)))
    expect(readFileSync(path).equals(unpack(readFileSync(path + PACKED))), path).toBe(true);
});

test("seeded bytes unpack to themselves, and a file cut short is refused", () => {
  let seed = 1;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < 20; round++) {
    const bytes: number[] = [];
    while (bytes.length < 500 * (round + 1)) {
      const from = below(bytes.length + 1);
      bytes.push(below(2 + 12 * round), ...bytes.slice(from, from + below(below(8) ? 5 : 400)));
    }
    const packed = compress(Uint8Array.from(bytes), 3);
    expect(Buffer.from(bytes).equals(unpack(packed))).toBe(true);
    expect(() => unpack(packed.slice(0, below(packed.length - 12)))).toThrow();
  }
});

test("a phone downloads only packed programs, and a host that has none still works", async ({
  page,
  ownServer,
}) => {
  await openHome(page, ownServer.url);
  await expectCached(page);
  await page.goto(`${ownServer.url}sensors/`);
  await expectRunning(page);
  expect(
    ownServer.requests.filter((path) => path.includes(".wasm")).map((path) => path.replace(/-\w+/, "")),
  ).toEqual(["counter", "supervisor", "sensors"].map((name) => `${name}.wasm${PACKED}`));

  ownServer.intercept((path, response) => path.endsWith(PACKED) && !!response.writeHead(404).end());
  await page.goto(`${ownServer.url}spirometry/`);
  await expectRunning(page);
});
