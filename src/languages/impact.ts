// What ESC/POS and Star impact printers share. A needle leaves 2×2 dots, and 8 needles print at once.
import type { Bitmap } from '../image/bitmap.js';
import type { Work } from '../support/slices.js';
import { type CellStyle, FONT_A } from '../text/style.js';
import type { Band } from './bands.js';

export const NEEDLE_DOTS = 2;
const STRIPE_ROWS = 8 * NEEDLE_DOTS;

/** The head returns before each stripe, which adds as much time as a feed of this many dots. */
export const STRIPE_DELAY = 32;

/** Stripes start on even rows, so that a picture made of whole needle dots stays as it is. */
export function* needleStripes(bitmap: Bitmap): Work<Band[]> {
  const bands: Band[] = [];
  for (let y = 0; y < bitmap.height; y++) {
    if (!bitmap.inkedBytes(y)[1]) continue;
    const top = y - (y % NEEDLE_DOTS);
    bands.push({ top, height: Math.min(STRIPE_ROWS, bitmap.height - top), left: 0, stride: bitmap.stride });
    y = top + STRIPE_ROWS - 1;
    if (bands.length % 64 === 0) yield;
  }
  return bands;
}

/**
 * Merges rows y and y + 1 into one needle's row. The upper dot wins, unless the lower one belongs to a black or white
 * stroke that is one row thick and would otherwise be lost.
 */
function merged(bitmap: Bitmap, x: number, y: number): boolean {
  const upper = bitmap.get(x, y);
  const lower = bitmap.get(x, y + 1);
  if (upper === lower || lower === bitmap.get(x, y + 2)) return upper;
  // If both rows are such thin strokes, the black one is kept.
  return lower || upper !== bitmap.get(x, y - 1);
}

/** A stripe as one byte for each half dot, up to its last ink. A needle cannot strike at two half dots in a row. */
export function needleColumns(bitmap: Bitmap, { top, height }: Band): Uint8Array {
  const columns = new Uint8Array(bitmap.width);
  for (let needle = 0; needle * NEEDLE_DOTS < height; needle++) {
    const y = top + needle * NEEDLE_DOTS;
    const isBlack = (x: number): boolean => x < bitmap.width && merged(bitmap, x, y);
    for (let x = 0; x < bitmap.width; x++) {
      if (!isBlack(x)) continue;
      columns[x] |= 128 >> needle;
      // The last half dot of a stroke is left out, since a strike there would close the gap that follows.
      x += isBlack(x + 1) && !isBlack(x + 3) ? 2 : 1;
    }
  }
  return columns.subarray(0, columns.findLastIndex(Boolean) + 1);
}

/** Spaces that fill a gap of at least one cell exactly. The last one is widened by its character spacing. */
export function spacesFor(gap: number, beside: CellStyle): { style: CellStyle; count: number }[] {
  const plain = { font: 'a', scaleX: 1, scaleY: 1, underline: false, upperline: false } as const;
  const space = (spacing: number): CellStyle => ({ ...beside, ...plain, spacing });
  const cells = Math.floor(gap / FONT_A.width);
  const rest = gap % FONT_A.width;
  if (!rest) return [{ style: space(0), count: cells }];
  return [...(cells > 1 ? [{ style: space(0), count: cells - 1 }] : []), { style: space(rest), count: 1 }];
}

/** Dots that stand inside a line of text, with one byte for each half dot. They are as high as one stripe. */
export function inlineColumns(dots: Bitmap): Uint8Array {
  const columns = new Uint8Array(dots.width);
  columns.set(needleColumns(dots, { top: 0, height: dots.height, left: 0, stride: dots.stride }));
  return columns;
}
