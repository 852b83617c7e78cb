// This is not a method of `Bitmap`, so that a plain receipt does not load it.
import { Bitmap } from './bitmap.js';

/** Reverses the order of all bits. That moves each row's padding to its start, where it is cropped off. */
function upsideDown({ width, height, stride, data }: Bitmap): Bitmap {
  const reversed = new Uint8Array(stride * height);
  for (let i = 0, from = reversed.length - 1; from >= 0; i++, from--) {
    let byte = data[from];
    byte = ((byte & 0xf0) >> 4) | ((byte & 0x0f) << 4);
    byte = ((byte & 0xcc) >> 2) | ((byte & 0x33) << 2);
    reversed[i] = ((byte & 0xaa) >> 1) | ((byte & 0x55) << 1);
  }
  const turned = new Bitmap(stride * 8, height, reversed);
  return width % 8 ? turned.crop(stride * 8 - width, 0, width, height) : turned;
}

/** Rotates a bitmap clockwise by a number of quarter turns. */
export function rotate(bitmap: Bitmap, quarters: number): Bitmap {
  const { width, height } = bitmap;
  if (quarters === 1) return Bitmap.from(height, width, (x, y) => bitmap.get(y, height - 1 - x));
  if (quarters === 2) return upsideDown(bitmap);
  if (quarters === 3) return Bitmap.from(height, width, (x, y) => bitmap.get(width - 1 - y, x));
  return bitmap;
}
