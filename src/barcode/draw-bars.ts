import { Bitmap } from '../image/bitmap.js';
import type { Symbology } from '../receipt/types.js';
import { wideBar } from './geometry.js';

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
