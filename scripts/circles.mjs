// Fails if modules of any crate import each other in a circle. Cargo sees to the crates themselves.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";

const ROOTS = [
  "src",
  "train/src",
  ...["crates", "pages"].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}/src`)),
];

/**
 * The module that each item comes from, of those that a library's root passes on.
 * @param {string} root
 * @returns {Map<string, string>}
 */
function homesIn(root) {
  const code = existsSync(join(root, "lib.rs")) ? readFileSync(join(root, "lib.rs"), "utf8") : "";
  const uses = [...code.matchAll(/^pub(?:\(crate\))? use (\w+)::([^;]*);/gm)];
  return new Map(uses.flatMap(([, home, items]) => (items.match(/\w+/g) ?? []).map((item) => [item, home])));
}

/**
 * Which modules each one imports, among those of its own folder. A folder counts as one module beside its neighbours.
 * @param {string} root
 * @returns {Map<string, Set<string>>}
 */
function importsIn(root) {
  /** @type {Map<string, Set<string>>} */
  const imports = new Map();
  const homes = homesIn(root);
  for (const file of readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".rs"),
  )) {
    const from = file
      .slice(0, -".rs".length)
      .split(sep)
      .filter((name) => name !== "mod");
    const code = readFileSync(join(root, file), "utf8").replace(/\/\/.*|mod tests \{[^]*/g, "");
    for (const [, base, list, single] of code.matchAll(/\b(crate|super)::(?:\{([^;]*)\};|([\w:]+))/g)) {
      for (const path of (list ?? single).split(",").filter((item) => item.trim())) {
        const to = [...(base === "super" ? from.slice(0, -1) : []), ...path.trim().split("::")];
        // What the crate's root declares is part of the root, which imports every module.
        if (/^[A-Z]/.test(to[0])) to[0] = homes.get(to[0]) ?? "main";
        const fork = from.findIndex((name, depth) => name !== to[depth]);
        if (fork < 0 || !to[fork]) continue;
        const [importer, imported] = [from, to].map((names) => names.slice(0, fork + 1).join("::"));
        imports.set(importer, (imports.get(importer) ?? new Set()).add(imported));
      }
    }
  }
  return imports.set("main", new Set([...imports.keys()].filter((name) => name !== "main")));
}

/**
 * @param {Map<string, Set<string>>} imports
 * @param {string[]} way The modules passed so far.
 * @returns {string[] | undefined}
 */
function findCircle(imports, way) {
  for (const next of imports.get(way[way.length - 1]) ?? []) {
    const circle = way.includes(next)
      ? [...way.slice(way.indexOf(next)), next]
      : findCircle(imports, [...way, next]);
    if (circle) return circle;
  }
  return undefined;
}

for (const root of ROOTS) {
  const circle = findCircle(importsIn(root), ["main"]);
  if (circle) {
    console.error(`${root}: these modules import each other: ${circle.join(" -> ")}`);
    process.exitCode = 1;
  }
}
