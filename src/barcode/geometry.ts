import { Bitmap } from '../image/bitmap.js';
import type { Symbology } from '../receipt/types.js';

export function isLinear(symbology: Symbology): boolean {
  return !['qrcode', 'pdf417', 'datamatrix', 'aztec'].includes(symbology);
}

/** How many modules must stay white on each side of a symbol. */
export function quietZone(symbology: Symbology): number {
  if (symbology === 'qrcode') return 4;
  return isLinear(symbology) ? 11 : 2;
}

/** The wide bar of Code 39, ITF and Codabar, as the manuals list it for `GS w`. */
export function wideBar(module: number): number {
  return Math.ceil(module * 2.5);
}

/** One row of modules, from the widths of its bars and spaces in turn. */
export function rowOfBars(widths: string): Bitmap {
  const row = Array.from(widths, (width, i) => (i % 2 ? '0' : '1').repeat(Number(width))).join('');
  return Bitmap.from(row.length, 1, (x) => row[x] === '1');
}

/** Enlarges one row of modules to bars. */
export function drawBars(
  symbology: Symbology,
  modules: Bitmap,
  module: number,
  height: number,
  wide = wideBar(module),
): Bitmap {
  if (!['code39', 'itf', 'codabar'].includes(symbology)) return modules.scale(module, height);
  const dots: boolean[] = [];
  for (let x = 0, end = 0; x < modules.width; x = end) {
    const black = modules.get(x, 0);
    while (end < modules.width && modules.get(end, 0) === black) end++;
    if (black || end < modules.width) dots.push(...Array<boolean>(end - x > 1 ? wide : module).fill(black));
  }
  return Bitmap.from(dots.length, 1, (x) => dots[x]).scale(1, height);
}

/** A row of a PDF417 symbol is this many modules high. */
export const PDF417_ROW = 3;

/** The start, stop and row indicators of a PDF417 row take this many modules. Each data column takes 17 more. */
export const PDF417_FRAME = 69;
