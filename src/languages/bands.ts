// Pictures are sent in bands, without the white around them.
import type { Bitmap } from '../image/bitmap.js';
import type { Work } from '../support/slices.js';

/** Some rows of a picture, from byte `left` on. */
export interface Band {
  top: number;
  height: number;
  left: number;
  stride: number;
}

export interface BandRules {
  /** Bytes that each band costs besides its dots. */
  overhead: number;
  maxBytes: number;
  /** Whether a band can start away from the left edge. */
  indents: boolean;
}

/** One clone reads only the low byte of the height, and another garbles heights that are a multiple of 48. */
export const MAX_BAND_ROWS = 255;
export const isSafeHeight = (rows: number): boolean => rows % 48 !== 0;

const FEED_BYTES = 3;

/** The bands that cover all ink in the fewest bytes. */
export function* cheapestBands(bitmap: Bitmap, { overhead, maxBytes, indents }: BandRules): Work<Band[]> {
  const { height, stride } = bitmap;
  const [starts, ends] = [new Uint8Array(height), new Uint8Array(height)];
  // For the rows from y on: the least cost, and the first band of that plan.
  const cost = new Float64Array(height + 1);
  const [heights, lefts, rights] = [0, 1, 2].map(() => new Uint8Array(height));
  // Engines optimise a plain function sooner than a generator.
  const plan = (top: number): void => {
    const ink = bitmap.ink(top);
    starts[top] = ink[0];
    ends[top] = ink[1];
    cost[top] = ends[top] ? Infinity : cost[top + 1] + (ends[top + 1] ? FEED_BYTES : 0);
    if (!ends[top]) return;
    let left = indents ? stride : 0;
    let right = 0;
    for (let rows = 1; rows <= MAX_BAND_ROWS && top + rows <= height; rows++) {
      if (!ends[top + rows - 1]) continue;
      left = Math.min(left, starts[top + rows - 1]);
      right = Math.max(right, ends[top + rows - 1]);
      const size = overhead + (right - left) * rows;
      if (size > maxBytes && rows > 1) break;
      if (size + cost[top + rows] > cost[top] || !isSafeHeight(rows)) continue;
      cost[top] = size + cost[top + rows];
      heights[top] = rows;
      lefts[top] = left;
      rights[top] = right;
    }
  };
  for (let top = height - 1; top >= 0; top--) {
    plan(top);
    if (top % 256 === 0) yield;
  }
  const bands: Band[] = [];
  for (let top = 0; top < height; top += heights[top] || 1)
    if (heights[top]) bands.push({ top, height: heights[top], left: lefts[top], stride: rights[top] - lefts[top] });
  return bands;
}

export const STRIPE_ROWS = 24;

/** Bands of exactly 24 rows, for commands that take no other height. The last may reach past the picture. */
export function stripes(bitmap: Bitmap): Band[] {
  const bands: Band[] = [];
  for (let top = 0; top < bitmap.height;) {
    if (!bitmap.ink(top)[1]) {
      top++;
      continue;
    }
    const rows = Array.from({ length: Math.min(STRIPE_ROWS, bitmap.height - top) }, (_, i) =>
      bitmap.ink(top + i),
    ).filter(([, end]) => end);
    const left = Math.min(...rows.map(([start]) => start));
    bands.push({ top, height: STRIPE_ROWS, left, stride: Math.max(...rows.map(([, end]) => end)) - left });
    top += STRIPE_ROWS;
  }
  return bands;
}

export function bandData(bitmap: Bitmap, { top, height, left, stride }: Band): Uint8Array {
  if (stride === bitmap.stride && top + height <= bitmap.height)
    return bitmap.data.slice(top * stride, (top + height) * stride);
  const data = new Uint8Array(stride * height);
  for (let y = 0; y < height && top + y < bitmap.height; y++) {
    const start = (top + y) * bitmap.stride + left;
    data.set(bitmap.data.subarray(start, start + stride), y * stride);
  }
  return data;
}

/** The picture as it lies on the paper, so that its bytes are the paper's. */
export function onPaper(bitmap: Bitmap, x: number): Bitmap {
  return x ? bitmap.crop(-x, 0, x + bitmap.width, bitmap.height) : bitmap;
}

/** A logo as `FS q` and `ESC FS q` take it. Its sides are multiples of 8. */
export function logoRecord(bitmap: Bitmap): { width: number; height: number; data: Uint8Array } {
  return { width: bitmap.width / 8, height: bitmap.height / 8, data: bitmap.toColumns() };
}
