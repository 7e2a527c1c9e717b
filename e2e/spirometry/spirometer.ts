// A square-law spirometer behind the stand-in port, and the steps that every spec takes.
// The shapes are plain formulas, so that they share nothing with the crate's own simulator.

import type { Page } from "@playwright/test";
import { type Board, plugIn } from "../sensors/board";
import { expect } from "../support";

/** Litres a second at each moment. */
export type Flow = (seconds: number) => number;

/** The BTPS factor at 20 °C and sea level, which `startTest` enters. */
export const BTPS = 1.102;
const REST_S = 2;
const STEP_MS = 5;

/** Rest, a rise over 60 ms, then an exponential fall. It holds exactly `litres`. */
export function blow(litres: number, tau = 0.5): Flow {
  const peak = litres / (tau + 0.03);
  return (seconds) => {
    const t = seconds - REST_S;
    return t < 0.06 ? peak * Math.max(0, t / 0.06) : peak * Math.exp(-(t - 0.06) / tau);
  };
}

/** Rest, then one push of a syringe. */
export function stroke(length: number, litres = 3): Flow {
  return (seconds) => {
    const share = (seconds - REST_S) / length;
    return share > 0 && share < 1 ? ((litres * Math.PI) / 2 / length) * Math.sin(Math.PI * share) : 0;
  };
}

/** A flow as the file that "Open a recording" takes. */
export function file(flow: Flow, name = "blow.csv"): { name: string; mimeType: string; buffer: Buffer } {
  const rows = Array.from({ length: 1000 }, (_, i) => `${i / 100},${flow(i / 100).toFixed(3)}`);
  return { name, mimeType: "text/csv", buffer: Buffer.from(["t,flow", ...rows, ""].join("\n")) };
}

export class Spirometer {
  private ms = 0;
  private seed = 1;

  private constructor(
    readonly board: Board,
    private readonly channel: "pressure" | "flow",
  ) {}

  /** Opens the page and connects. */
  static async connect(page: Page, channel: "pressure" | "flow", by = "serial"): Promise<Spirometer> {
    const spirometer = new Spirometer(await plugIn(page, { baud: 115200 }), channel);
    await page.goto("spirometry/");
    await spirometer.reconnect(page, by);
    return spirometer;
  }

  async reconnect(page: Page, by = "serial"): Promise<void> {
    await page.getByTestId(`connect-${by}`).click();
    await this.play(() => 0, 0.5);
    await expect(page.getByTestId(`connect-${by}`)).toBeHidden();
  }

  /** Sends the seconds from `from` to `to` at once, then keeps the line alive with the clock stopped. */
  async play(flow: Flow, to: number, { from = 0, range = 500 } = {}): Promise<void> {
    const line = (value: number): string => `ms=${this.ms} ${this.channel}=${value.toFixed(3)}\n`;
    let text = "";
    for (let ms = from * 1000; ms < to * 1000; ms += STEP_MS) {
      this.ms += STEP_MS;
      this.seed = (this.seed * 48271) % 2147483647;
      const [q, noise] = [flow(ms / 1000), this.seed / 2147483647 - 0.5];
      const reading = this.channel === "flow" ? q + 0.02 * noise : 7 + 2.4 * q * Math.abs(q) + 0.02 * noise;
      text += line(Math.min(reading, range));
    }
    await this.board.play(text);
  }

  /** Presses "Blow", plays it, and waits for the screen that judges it. */
  async blow(page: Page, flow: Flow, range = 500): Promise<void> {
    await page.getByTestId("start").click();
    await expect(page.getByTestId("cake")).toBeVisible();
    await this.play(flow, 10, { range });
    await expect(page.getByTestId("cake")).toBeHidden();
  }

  /** Starts the syringe screen that is on show, and makes a slow, a medium and a fast stroke. */
  async strokes(page: Page, lengths: number[], litres = 3): Promise<void> {
    await page.getByTestId("start").click();
    await expect(page.getByTestId("cue")).toHaveText("Keep still…");
    for (const length of lengths) await this.play(stroke(length, litres), REST_S + length + 1);
    await expect(page.getByTestId("strokes").locator("tbody tr")).toHaveCount(lengths.length);
  }
}

/** Types into fields by their names. */
export async function fill(page: Page, fields: Record<string, string>): Promise<void> {
  for (const [name, value] of Object.entries(fields)) await page.locator(`[name="${name}"]`).fill(value);
}

/** From the first screen to the first blow of a woman of 30, at 20 °C. */
export async function startTest(page: Page, { code = "", site = "" } = {}): Promise<void> {
  await page.getByTestId("new-test").click();
  await page.locator('[name="sex"]').first().check();
  await fill(page, { years: "30", height: "165", weight: "58", code });
  await page.locator('[name="smoking"]').selectOption("former");
  await page.getByTestId("next").click();
  await fill(page, { temperature: "20", site });
  await page.getByTestId("next").click();
}

/** The numbers in one row of the report's results: best, lower limit, z-score, predicted, percent. */
export async function result(page: Page, name: string): Promise<number[]> {
  const row = page.getByTestId("results").locator("tr", { hasText: name });
  await expect(row).toBeVisible();
  return (await row.locator("td").allTextContents()).map(parseFloat);
}

/** Opens files, and says whether they are corrected to BTPS already. */
export async function open(
  page: Page,
  files: ReturnType<typeof file> | ReturnType<typeof file>[],
  answer: "corrected" | "uncorrected" = "uncorrected",
): Promise<void> {
  await page.getByTestId("open-file").setInputFiles(files);
  await page.getByTestId(answer).click();
}
