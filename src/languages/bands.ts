// Pictures are sent in bands, without the white around them.
import type { Bitmap } from '../image/bitmap.js';
import type { Work } from '../support/slices.js';

/** Some rows of a picture. `left` and `stride` count bytes. */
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
/** The commands around a band's dots take fewer bytes than this. */
export const BAND_OVERHEAD = 32;
export const isSafeHeight = (rows: number): boolean => rows % 48 !== 0;

/** The size of the feed command that skips white rows between two bands. */
const FEED_BYTES = 3;

/** Finds the cheapest bands row by row, from the bottom up. */
class BandPlan {
  readonly #bitmap: Bitmap;
  readonly #rules: BandRules;
  /** The bytes between which each row's ink lies. A blank row ends at 0. */
  readonly #starts: Uint8Array;
  readonly #ends: Uint8Array;
  /** For each row, the fewest bytes that print the picture from that row down, and the first band of that plan. */
  readonly #costs: Int32Array;
  readonly #heights: Uint8Array;
  readonly #lefts: Uint8Array;
  readonly #strides: Uint8Array;

  constructor(bitmap: Bitmap, rules: BandRules) {
    this.#bitmap = bitmap;
    this.#rules = rules;
    this.#starts = new Uint8Array(bitmap.height);
    this.#ends = new Uint8Array(bitmap.height + 1);
    this.#costs = new Int32Array(bitmap.height + 1);
    this.#heights = new Uint8Array(bitmap.height);
    this.#lefts = new Uint8Array(bitmap.height);
    this.#strides = new Uint8Array(bitmap.height);
  }

  addRow(top: number): void {
    const ink = this.#bitmap.inkedBytes(top);
    this.#starts[top] = this.#rules.indents ? ink[0] : 0;
    this.#ends[top] = ink[1];
    if (ink[1]) this.#chooseBand(top);
    else this.#costs[top] = this.#costs[top + 1] + (this.#ends[top + 1] ? FEED_BYTES : 0);
  }

  bands(): Band[] {
    const bands: Band[] = [];
    for (let top = 0; top < this.#bitmap.height; top += this.#heights[top] || 1)
      if (this.#heights[top])
        bands.push({ top, height: this.#heights[top], left: this.#lefts[top], stride: this.#strides[top] });
    return bands;
  }

  #chooseBand(top: number): void {
    const { overhead, maxBytes } = this.#rules;
    const mostRows = Math.min(MAX_BAND_ROWS, this.#bitmap.height - top);
    let left = this.#starts[top];
    let right = 0;
    for (let rows = 1; rows <= mostRows; rows++) {
      const last = top + rows - 1;
      if (!this.#ends[last]) continue;
      left = Math.min(left, this.#starts[last]);
      right = Math.max(right, this.#ends[last]);
      const size = overhead + (right - left) * rows;
      const cost = size + this.#costs[last + 1];
      if (rows > 1 && size > maxBytes) break;
      if (rows > 1 && (cost > this.#costs[top] || !isSafeHeight(rows))) continue;
      this.#costs[top] = cost;
      this.#heights[top] = rows;
      this.#lefts[top] = left;
      this.#strides[top] = right - left;
    }
  }
}

/** The bands that cover all ink in the fewest bytes. */
export function* cheapestBands(bitmap: Bitmap, rules: BandRules): Work<Band[]> {
  const plan = new BandPlan(bitmap, rules);
  for (let top = bitmap.height - 1; top >= 0; top--) {
    plan.addRow(top);
    if (top % 256 === 0) yield;
  }
  return plan.bands();
}

export const STRIPE_ROWS = 24;

/** Bands of exactly 24 rows, for commands that take no other height. The last may reach past the picture. */
export function stripes(bitmap: Bitmap): Band[] {
  const bands: Band[] = [];
  for (let top = 0; top < bitmap.height;) {
    if (!bitmap.inkedBytes(top)[1]) {
      top++;
      continue;
    }
    const rows = Array.from({ length: Math.min(STRIPE_ROWS, bitmap.height - top) }, (_, i) =>
      bitmap.inkedBytes(top + i),
    ).filter(([, end]) => end);
    const left = Math.min(...rows.map(([start]) => start));
    bands.push({ top, height: STRIPE_ROWS, left, stride: Math.max(...rows.map(([, end]) => end)) - left });
    top += STRIPE_ROWS;
  }
  return bands;
}

/** The dots of a band. The result may be a view of the bitmap, so it must not be changed. */
export function bandData(bitmap: Bitmap, { top, height, left, stride }: Band): Uint8Array {
  if (stride === bitmap.stride && top + height <= bitmap.height)
    return bitmap.data.subarray(top * stride, (top + height) * stride);
  const data = new Uint8Array(stride * height);
  for (let y = 0; y < height && top + y < bitmap.height; y++) {
    const start = (top + y) * bitmap.stride + left;
    data.set(bitmap.data.subarray(start, start + stride), y * stride);
  }
  return data;
}

/** Pads a picture on the left to its place on the paper, so that its bytes line up with those of a printed row. */
export function onPaper(bitmap: Bitmap, x: number): Bitmap {
  return x ? bitmap.crop(-x, 0, x + bitmap.width, bitmap.height) : bitmap;
}

/** A logo as `FS q` and `ESC FS q` take it. Its sides are multiples of 8. */
export function logoRecord(bitmap: Bitmap): { width: number; height: number; data: Uint8Array } {
  return { width: bitmap.width / 8, height: bitmap.height / 8, data: bitmap.toColumns() };
}
