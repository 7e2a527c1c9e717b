// How long `pumzi report` takes over a backup from each of 400 workers.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { madeUpVisit } from "../e2e/records/made-up.mjs";
import { report } from "./support/report.mjs";

const [WORKERS, EACH] = [400, 50];
const FOLDER = "target/bench/backups";

/** @param {string} open A line's JSON, less its last brace. */
const sealed = (open) => `${open},"crc32":"${crc32(open).toString(16).padStart(8, "0")}"}\n`;

mkdirSync(FOLDER, { recursive: true });
for (let worker = 0; worker < WORKERS; worker++) {
  const visits = Array.from({ length: EACH }, (_, visit) =>
    madeUpVisit(visit * WORKERS + worker, {}, { worker: `W${worker}` }),
  );
  const header = `{"pumzi_backup":2,"records":${EACH},"backup":"${worker}","part":1,"parts":1`;
  writeFileSync(
    `${FOLDER}/${worker}.txt`,
    [header, ...visits.map(([, text]) => `{"record":${text}`)].map(sealed).join(""),
  );
}

const start = performance.now();
const answer = execFileSync("target/release/pumzi", ["report", FOLDER, "--json", "--html", `${FOLDER}.html`]);
const took = Math.round(performance.now() - start);
if (JSON.parse(String(answer)).visits !== WORKERS * EACH) throw new Error("pumzi report lost visits");
report(`pumzi report, ${WORKERS * EACH} visits in ${WORKERS} backups`, took, "ms", 2000);
