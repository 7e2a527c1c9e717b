// Turns the referral note into a picture, for the share sheet. Each of its lines is a drawing and some words.

const [WIDTH, LINE, GAP] = [800, 120, 16];

/**
 * Starts drawing at once, since a browser opens the share sheet only within moments of a touch. What it returns shares the
 * picture and the text, or as much of them as the browser can, and else downloads the picture.
 */
export function slipSharer(slip: Element, text: string): () => Promise<void> {
  const drawn = draw(slip).catch(() => undefined);
  return async () => {
    const file = await drawn;
    const files = file && navigator.canShare?.({ files: [file] }) ? [file] : undefined;
    try {
      await navigator.share({ text, files });
    } catch (error) {
      if (!file || (error instanceof DOMException && error.name === "AbortError")) return;
      Object.assign(document.createElement("a"), {
        href: URL.createObjectURL(file),
        download: file.name,
      }).click();
    }
  };
}

async function draw(slip: Element): Promise<File | undefined> {
  const lines = Array.from(slip.children);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: WIDTH,
    height: LINE * lines.length,
  });
  const pen = canvas.getContext("2d");
  if (!pen) return undefined;
  const { direction, fontFamily } = getComputedStyle(slip);
  const isRightToLeft = direction === "rtl";
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  Object.assign(pen, { font: `bold 40px ${fontFamily}`, textBaseline: "middle", direction });
  pen.textAlign = isRightToLeft ? "right" : "left";
  for (const [place, line] of lines.entries()) {
    const { color, backgroundColor } = getComputedStyle(line);
    const [top, size, indent] = [place * LINE, LINE - GAP, LINE + GAP];
    pen.fillStyle = backgroundColor;
    pen.fillRect(0, top, WIDTH, LINE);
    pen.fillStyle = color;
    const words = line.querySelector("p")?.textContent ?? "";
    pen.fillText(words, isRightToLeft ? WIDTH - indent : indent, top + LINE / 2, WIDTH - indent - GAP);
    pen.drawImage(await picture(line, size), isRightToLeft ? WIDTH - LINE : GAP, top + GAP / 2, size, size);
  }
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return blob ? new File([blob], "pumzi-referral.png", { type: blob.type }) : undefined;
}

async function picture(line: Element, size: number): Promise<HTMLImageElement> {
  const drawing = line.querySelector("svg")?.innerHTML ?? "";
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}">${drawing}</svg>`;
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  return image;
}
