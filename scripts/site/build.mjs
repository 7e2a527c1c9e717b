// Trunk's last hook. Cargo has linked every page, and Trunk has bound the counter in its staging folder.
// This leaves the whole site there.

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { assemble } from "./assemble.mjs";
import { compile } from "./compile.mjs";
import { compileDetectors } from "./detector.mjs";
import { packFollower } from "./follower.mjs";
import { findPages } from "./pages.mjs";

const { TRUNK_STAGING_DIR: staging, TRUNK_PROFILE: profile } = process.env;

try {
  if (!staging) throw new Error("Trunk runs this: use `trunk build` or `make dist`");
  const debug = profile !== "release";
  const pages = findPages(debug);
  const queue = [
    () => compileDetectors(dirname(pages[0].compiled), debug),
    ...pages.map((page) => () => compile(page, debug, page.path ? undefined : staging)),
  ];
  const work = async () => {
    for (let task; (task = queue.shift());) await task();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (!debug) await packFollower(pages);
  // `trunk serve` adds one script to its page, which reloads it after each build.
  const reloader = readFileSync(join(staging, "index.html"), "utf8").match(
    /<script(?![^>]*\s(src|id)=)[^>]*>.*?<\/script>/s,
  )?.[0];
  const version = await assemble(pages, staging, { reloader });
  console.log(`Built Pumzi ${version}: ${pages.map((page) => page.name).join(", ")}.`);
} catch (error) {
  console.error(`build: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
