import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";

const PICTURES = "public/pictures";

test("every picture draws, and holds no words, style or script", async ({ page }) => {
  const files = readdirSync(PICTURES);
  expect(files).toContain("refer-now.svg");
  for (const file of files) {
    const markup = readFileSync(`${PICTURES}/${file}`, "utf8");
    expect(markup, file).not.toMatch(
      /<(text|style|script|image|foreignObject)\b|\s(style|id|class|href|on\w+)=/,
    );
    const draws = await page.evaluate((markup) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(markup)}`;
      return image.decode().then(
        () => true,
        () => false,
      );
    }, markup);
    expect(draws, file).toBe(true);
  }
});
