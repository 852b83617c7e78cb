import type { Mark } from '../engine/marks.js';
import { Bitmap } from '../image/bitmap.js';
import { rotate } from '../image/rotate.js';
import type { TextRasterizer } from '../text/raster/rasterizer.js';

/** A picture of virtual paper, with one pixel for each dot. */
export interface PaperImage {
  /** The width in pixels. */
  width: number;
  /** The height in pixels. */
  height: number;
  /** RGBA values, row by row, as in `ImageData`. */
  data: Uint8ClampedArray<ArrayBuffer>;
}

/** Little-endian RGBA. */
const WHITE = 0xffffffff;
const INKS = { red: 0xff2020d0, black: 0xff000000 };

export function hasRed(mark: Mark): boolean {
  return mark.kind === 'frame' ? mark.marks.some(hasRed) : mark.kind === 'text' ? mark.run.style.red : mark.red;
}

/** Paints the marks of one colour that reach into `sheet`, whose top is at `top`. */
export function paintMarks(marks: Mark[], sheet: Bitmap, top: number, red: boolean, rasterizer: TextRasterizer): void {
  for (const mark of marks) {
    const y = mark.y - top;
    if (y >= sheet.height || y + mark.height <= 0) continue;
    if (mark.kind === 'frame') {
      const frame =
        mark.turns % 2
          ? new Bitmap(mark.height, mark.width)
          : new Bitmap(mark.width, mark.turns ? mark.height : Math.min(mark.height, sheet.height));
      const skipped = mark.turns ? 0 : Math.max(0, -y);
      paintMarks(mark.marks, frame, skipped, red, rasterizer);
      sheet.draw(rotate(frame, mark.turns), mark.x, y + skipped);
    } else if (hasRed(mark) !== red) continue;
    else if (mark.kind === 'text') {
      const { bitmap, left, top: rise } = rasterizer.draw(mark.run);
      sheet.draw(bitmap, mark.x + left, y + rise);
    } else {
      // Only the visible part is enlarged: the whole may be huge.
      const { bitmap, scaleX, scaleY } = mark;
      const first = Math.floor(Math.max(0, -y) / scaleY);
      const rows = Math.min(bitmap.height - first, Math.ceil(sheet.height / scaleY) + 1);
      const part = bitmap.crop(0, first, Math.min(bitmap.width, Math.ceil(sheet.width / scaleX)), rows);
      sheet.draw(part.scale(scaleX, scaleY), mark.x, y + first * scaleY);
    }
  }
}

export function paint(
  marks: Mark[],
  width: number,
  top: number,
  height: number,
  rasterizer: TextRasterizer,
): PaperImage {
  const pixels = new Uint32Array(width * height).fill(WHITE);
  for (const color of marks.some(hasRed) ? (['red', 'black'] as const) : (['black'] as const)) {
    const sheet = new Bitmap(width, height);
    paintMarks(marks, sheet, top, color === 'red', rasterizer);
    for (let y = 0; y < height; y++) {
      const [start, end] = sheet.inkedBytes(y);
      for (let x = start * 8; x < Math.min(width, end * 8); x++)
        if (sheet.get(x, y)) pixels[y * width + x] = INKS[color];
    }
  }
  return { width, height, data: new Uint8ClampedArray(pixels.buffer) };
}
