// What a programme's supervisor does.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Page } from "@playwright/test";
import type { Server } from "../support/server.mjs";
import { withoutPacked } from "../support";

/** Its types name a default export, where its script is the function itself. */
const jsQR: typeof import("jsqr").default = createRequire(import.meta.url)("jsqr");

export const EXAMPLE = readFileSync("examples/programme.toml", "utf8");

/** Puts a programme's file beside the site, or takes it away. */
export function host(server: Server, text?: string): void {
  server.intercept((path, response) =>
    path === "programme.toml" && text ? !!response.end(text) : withoutPacked(path, response),
  );
}

export async function load(page: Page, text: string | Buffer): Promise<void> {
  const file = { name: "programme.toml", mimeType: "text/plain", buffer: Buffer.from(text) };
  await page.getByLabel("Load a programme's file").setInputFiles(file);
}

/** Reads the QR code from a picture of the screen, as another phone's camera would. */
export async function scan(page: Page): Promise<string> {
  const picture = await page.getByTestId("qr").screenshot({ scale: "css" });
  const [pixels, width, height] = await page.evaluate(async (base64) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas?.drawImage(image, 0, 0);
    return [
      canvas?.getImageData(0, 0, image.width, image.height).data.join() ?? "",
      image.width,
      image.height,
    ] as const;
  }, picture.toString("base64"));
  return jsQR(Uint8ClampedArray.from(pixels.split(","), Number), width, height)?.data ?? "";
}
