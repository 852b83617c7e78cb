import type { Dither } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { Bitmap } from './bitmap.js';
import type { Gray } from './gray.js';
import { withPaleInkDarkened } from './pale-ink.js';
import { hasTones } from './tones.js';

/** Fills row `y` of the bitmap. Rows are asked for in order. */
type RowWriter = (y: number) => void;

/** The 4×4 Bayer matrix, row by row. */
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

export function orderedThreshold(x: number, y: number): number {
  return BAYER[(y & 3) * 4 + (x & 3)] * 16 + 8;
}

function byThreshold({ width, data }: Gray, bitmap: Bitmap, threshold: (x: number, y: number) => number): RowWriter {
  return (y) => {
    for (let x = 0, at = y * width; x < width; x++, at++)
      // Most of a logo is white, so white pixels skip the call to `threshold`.
      if (data[at] !== 255 && data[at] < threshold(x, y)) bitmap.set(x, y);
  };
}

/** Pure black and pure white pixels receive no diffused error, so lettering and margins beside a photo stay clean. */
function floydSteinbergRow(
  gray: Uint8Array,
  start: number,
  width: number,
  errors: Int32Array,
  dots: Uint8Array,
  out: number,
): void {
  // Errors are in sixteenths of a grey level. One array serves two rows: an entry holds this row's error until it has
  // been read, and is then overwritten with the next row's.
  let right = 0;
  let below = 0;
  let last = 0;
  for (let x = 0; x < width;) {
    const end = Math.min(width, x + 8);
    const padding = x + 8 - end;
    let whites = 0;
    // Each `| 0` spares the engine a check for overflow, in the hottest loop of a photo.
    for (; x < end; x++) {
      const light = gray[(start + x) | 0];
      let sixteenths = ((light << 4) + 8) | 0;
      if (light !== 0 && light !== 255) sixteenths = (((sixteenths + errors[x + 1]) | 0) + right) | 0;
      // `white` is -1 (all bits set) from level 128 on, and 0 below it. A branch here would be mispredicted often.
      const white = (2047 - sixteenths) >> 31;
      const error = ((sixteenths >> 4) - (white & 255)) | 0;
      right = Math.imul(error, 7);
      errors[x] = below + Math.imul(error, 3);
      below = (last + Math.imul(error, 5)) | 0;
      last = error;
      whites = ((whites << 1) - white) | 0;
    }
    dots[out++] = ~whites << padding;
  }
  errors[width] = below;
}

function floydSteinberg({ width, data }: Gray, bitmap: Bitmap): RowWriter {
  const errors = new Int32Array(width + 1);
  return (y) => floydSteinbergRow(data, y * width, width, errors, bitmap.data, y * bitmap.stride);
}

function atkinson({ width, data }: Gray, bitmap: Bitmap): RowWriter {
  const rows = [0, 1, 2].map(() => new Float32Array(width + 3));
  return (y) => {
    const [current, next, afterNext] = [rows[y % 3], rows[(y + 1) % 3], rows[(y + 2) % 3].fill(0)];
    for (let x = 0; x < width; x++) {
      const value = data[y * width + x] + current[x + 1];
      if (value < 128) bitmap.set(x, y);
      const share = (value < 128 ? value : value - 255) / 8;
      current[x + 2] += share;
      current[x + 3] += share;
      next[x] += share;
      next[x + 1] += share;
      next[x + 2] += share;
      afterNext[x + 1] += share;
    }
  };
}

const METHODS: Record<Dither, (gray: Gray, bitmap: Bitmap) => RowWriter> = {
  auto(given, bitmap) {
    const gray = withPaleInkDarkened(given);
    return METHODS[hasTones(gray) ? 'floyd-steinberg' : 'threshold'](gray, bitmap);
  },
  threshold: (gray, bitmap) => byThreshold(gray, bitmap, () => 128),
  ordered: (gray, bitmap) => byThreshold(gray, bitmap, orderedThreshold),
  'floyd-steinberg': floydSteinberg,
  atkinson,
};

/** This many rows take well under a millisecond, so the work can pause often enough. */
const ROWS_PER_STEP = 64;

export function* dither(gray: Gray, method: Dither = 'auto'): Work<Bitmap> {
  const bitmap = new Bitmap(gray.width, gray.height);
  const makeRow = METHODS[method](gray, bitmap);
  for (let y = 0; y < gray.height; y++) {
    makeRow(y);
    if ((y + 1) % ROWS_PER_STEP === 0) yield;
  }
  return bitmap;
}
