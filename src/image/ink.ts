// Where a bitmap has black dots. These are not methods of `Bitmap`, so that a plain receipt does not load them.
import { Bitmap } from './bitmap.js';
import type { Box } from './box.js';

/** The box around all dots. Its width is negative if there are none. */
export function inkBox(bitmap: Bitmap): Box {
  const box = { left: bitmap.width, right: 0, top: bitmap.height, bottom: 0 };
  const columns = new Bitmap(bitmap.width, 1);
  for (let y = 0; y < bitmap.height; y++) {
    const [start, end] = bitmap.inkedBytes(y);
    if (start === end) continue;
    for (let i = start; i < end; i++) columns.data[i] |= bitmap.data[y * bitmap.stride + i];
    box.top = Math.min(box.top, y);
    box.bottom = y + 1;
  }
  for (let x = 0; x < bitmap.width; x++)
    if (columns.get(x, 0)) Object.assign(box, { left: Math.min(box.left, x), right: x + 1 });
  return box;
}

/** Whether a rectangle has no black dot. What lies outside the bitmap is blank. */
export function isBlank(bitmap: Bitmap, left: number, top: number, width: number, height: number): boolean {
  const [right, bottom] = [Math.min(bitmap.width, left + width), Math.min(bitmap.height, top + height)];
  for (let y = Math.max(0, top); y < bottom; y++)
    for (let x = Math.max(0, left); x < right; x++) if (bitmap.get(x, y)) return false;
  return true;
}

/** Makes a rectangle white. */
export function clear(bitmap: Bitmap, left: number, top: number, width: number, height: number): void {
  const [right, bottom] = [Math.min(bitmap.width, left + width), Math.min(bitmap.height, top + height)];
  for (let y = Math.max(0, top); y < bottom; y++)
    for (let x = Math.max(0, left); x < right; x++) bitmap.data[y * bitmap.stride + (x >> 3)] &= ~(128 >> (x & 7));
}
