// A stand-in for REDCap's Import Records API, written from its documentation. It is not REDCap.
//
// The project gains instruments, the token may only import, and one bad value refuses a whole import.

import { rows, type Row } from "../records/steps";
import { api, type Answer, type Api } from "./loopback";

export interface RedcapStandIn extends Api {
  url: string;
  records: Map<string, Row>;
  /** Adds an instrument to the project, as the Online Designer does. */
  addInstrument(zip: Buffer): void;
  isApiOn: boolean;
  /** Imports as the Data Import Tool does. */
  importRows(rows: Row[], overwrite?: boolean): Answer;
  /** Gives a reason to refuse a row. */
  objects: (row: Row) => string | undefined;
}

export const REDCAP_TOKEN = "0123456789ABCDEF0123456789ABCDEF";

const VALIDATIONS: Record<string, RegExp> = {
  "": /^/,
  integer: /^[-+]?\d+$/,
  datetime_seconds_ymd: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/,
};
const CHOICES: Record<string, string[]> = {
  format: ["json"],
  returnFormat: ["json"],
  action: ["import"],
  type: ["flat"],
  overwriteBehavior: ["normal", "overwrite"],
  forceAutoNumber: ["false"],
  returnContent: ["ids", "count"],
};

const error = (status: number, error: string): Answer => ({ status, body: { error } });

export async function redcapStandIn(): Promise<RedcapStandIn> {
  const fields = new Map([["record_id", /^/]]);

  const faultsOf = (row: Row): string[] => {
    const line = (name: string, reason: string) => `"${row.record_id}","${name}","${row[name]}","${reason}"`;
    const bad = Object.keys(row).filter((name) => row[name] && !fields.get(name)?.test(row[name]));
    const faults = bad.map((name) => line(name, "The value could not be validated."));
    if (!/^[^#'&+\s][^#'&+]{0,99}$/.test(row.record_id ?? ""))
      faults.push(line("record_id", "Not a record name."));
    const objection = self.objects(row);
    return objection ? [...faults, line("rrate_rate", objection)] : faults;
  };

  const importRows = (rows: Row[], overwrite = false): Answer => {
    const unknown = rows.flatMap(Object.keys).find((name) => !fields.has(name));
    if (unknown) return error(400, `The following fields were not found in the project: ${unknown}`);
    const ids = rows.map((row) => row.record_id);
    if (new Set(ids).size < ids.length) return error(400, "A record is listed twice.");
    const faults = rows.flatMap(faultsOf);
    if (faults.length) return error(400, faults.join("\n"));
    for (const row of rows) {
      const values = Object.entries(row).filter(([, value]) => value || overwrite);
      self.records.set(row.record_id, { ...self.records.get(row.record_id), ...Object.fromEntries(values) });
    }
    return { status: 200, body: ids };
  };

  const server = await api(async ({ method, url, headers }, text) => {
    if (url !== "/api/") return error(404, "Not found");
    if (method !== "POST") return error(501, "The requested method is not implemented.");
    if (headers["content-type"] !== "application/x-www-form-urlencoded") return error(400, "Not a form");
    if (!self.isApiOn) return error(400, "The API has been disabled by a REDCap administrator.");
    const { token, content, data, ...options } = Object.fromEntries(new URLSearchParams(text));
    if (token !== REDCAP_TOKEN) return error(403, "You do not have permissions to use the API");
    if (content !== "record" || data === undefined)
      return error(403, "You must have 'API Export' privileges");
    const wrong = Object.keys(options).find((name) => !CHOICES[name]?.includes(options[name]));
    if (wrong || !options.format)
      return error(400, `The value of the parameter "${wrong ?? "format"}" is not valid`);
    if (data === "[]") return error(400, "No data was provided");
    const answer = importRows(JSON.parse(data), options.overwriteBehavior === "overwrite");
    const isCount = Array.isArray(answer.body) && options.returnContent !== "ids";
    return isCount ? { status: 200, body: { count: (answer.body as string[]).length } } : answer;
  });
  const self: RedcapStandIn = Object.assign(server, {
    url: `${server.origin}/api/`,
    records: new Map<string, Row>(),
    addInstrument(zip: Buffer) {
      // Its one file is stored as it is, after a local header.
      const start = 30 + zip.readUInt16LE(26) + zip.readUInt16LE(28);
      if (zip.toString("utf8", 30, 30 + zip.readUInt16LE(26)) !== "instrument.csv")
        throw new Error("No instrument");
      for (const cells of rows(zip.subarray(start, start + zip.readUInt32LE(22))).map(Object.values))
        fields.set(cells[0] + (fields.has(cells[0]) ? "_renamed" : ""), VALIDATIONS[cells[7]]);
    },
    isApiOn: true,
    importRows,
    objects: () => undefined,
  });
  return self;
}
