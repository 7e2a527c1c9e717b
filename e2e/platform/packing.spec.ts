import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compress } from "lzma1";
import { PACKED, unpack } from "../../web/unpack";
import { DIST, expect, test, withoutPacked } from "../support";
import { expectCached, expectRunning, openHome } from "./steps";

test.use({ serviceWorkers: "allow" });

/** A file as it comes over a link, in pieces of this size. */
function arriving(file: Uint8Array, piece: number): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull: (stream) => (at < file.length ? stream.enqueue(file.slice(at, (at += piece))) : stream.close()),
  });
}

test("every program unpacks to itself", async () => {
  const programs = readdirSync(DIST).filter((name) => name.endsWith(".wasm"));
  expect(programs.length).toBeGreaterThan(1);
  for (const path of programs.map((name) => join(DIST, name))) {
    const unpacked = await unpack(arriving(readFileSync(path + PACKED), 1400));
    expect(readFileSync(path).equals(unpacked!), path).toBe(true);
  }
});

test("seeded bytes unpack to themselves in pieces of any size, and a file cut short is refused", async () => {
  let seed = 1;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < 20; round++) {
    const bytes: number[] = [];
    while (bytes.length < 500 * (round + 1)) {
      const from = below(bytes.length + 1);
      bytes.push(below(2 + 12 * round), ...bytes.slice(from, from + below(below(8) ? 5 : 400)));
    }
    const packed = Uint8Array.from(compress(Uint8Array.from(bytes), 3));
    const piece = 1 + round ** 2;
    expect(await unpack(arriving(packed, piece))).toEqual(Uint8Array.from(bytes));
    await expect(unpack(arriving(packed.slice(0, 1 + below(packed.length - 12)), piece))).rejects.toThrow();
  }
  for (const other of ["", "<!doctype html>"])
    expect(await unpack(arriving(Buffer.from(other), 4))).toBeUndefined();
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
    ownServer.requests.filter((path) => path.includes(".wasm")).map((path) => path.replace(/-\w+\./, ".")),
  ).toEqual(
    ["counter", "detector-simd", "supervisor-after-counter", "sensors"].map(
      (name) => `${name}.wasm${PACKED}`,
    ),
  );

  ownServer.intercept(withoutPacked);
  await page.goto(`${ownServer.url}spirometry/`);
  await expectRunning(page);
});
