// Only the virtual printer needs this, so it is not a method of `Bitmap`.
import { Bitmap } from './bitmap.js';

/** Reads columns of `depth` bytes each, with the topmost dot in the top bit. */
export function fromColumns(data: Uint8Array, depth: number): Bitmap {
  return Bitmap.from(
    depth && Math.floor(data.length / depth),
    depth * 8,
    (x, y) => data[x * depth + (y >> 3)] & (128 >> (y & 7)),
  );
}
