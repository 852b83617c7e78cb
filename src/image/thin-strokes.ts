// A stroke that is thinner than a dot becomes a pale line when its picture is scaled down, and a threshold drops it.
import type { Work } from '../support/slices.js';
import type { Bitmap } from './bitmap.js';
import type { Gray } from './gray.js';
import { PAPER } from './tones.js';

/** The ink across a stroke, where 255 is one black dot. This is a stroke of 1/20 dot, and less is compression noise. */
const MIN_INK = 12;
/** In dots. Anything shorter is a speck or a part of a small letter. */
const MIN_LENGTH = 12;
/** A picture that has lost less than this share of its dots looks right, and is left as it is. */
const MIN_LOSS = 0.01;

/** A neighbour with this share of a stroke's ink belongs to it. That closes the gaps at sharp turns and crossings. */
const NEIGHBOUR_INK = 0.6;

/** Marks each pixel that is the darkest across a thin stroke, with paper on both sides of it. */
function* findRidges({ width, height, data }: Gray): Work<Uint8Array> {
  const ridges = new Uint8Array(data.length);
  const lightAt = (x: number, y: number): number =>
    x < 0 || y < 0 || x >= width || y >= height ? 255 : data[y * width + x];
  const isRidge = (x: number, y: number, dx: number, dy: number): boolean => {
    const [before, here, after] = [lightAt(x - dx, y - dy), lightAt(x, y), lightAt(x + dx, y + dy)];
    if (here >= before || here > after || 3 * 255 - before - here - after < MIN_INK) return false;
    // A stroke is wider where it slants or merges with another, so the paper may begin a few dots away.
    const reachesPaper = (side: number): boolean =>
      [1, 2, 3, 4, 5].some(
        (steps) => lightAt(x + side * steps * dx, y + side * steps * dy) >= Math.max(PAPER, here + 4),
      );
    return reachesPaper(-1) && reachesPaper(1);
  };
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data[y * width + x] === 255) continue;
      if (isRidge(x, y, 1, 0) || isRidge(x, y, 0, 1)) ridges[y * width + x] = 1;
    }
    if (y % 64 === 0) yield;
  }
  return ridges;
}

/** Takes the stroke that passes through `start` out of `ridges`. It may jump a gap where two strokes cross. */
function takeStroke(ridges: Uint8Array, width: number, start: number): number[] {
  const stroke = [start];
  ridges[start] = 0;
  for (const at of stroke)
    for (let dy = -2; dy <= 2; dy++)
      for (let dx = Math.max(-2, -(at % width)); dx <= Math.min(2, width - 1 - (at % width)); dx++) {
        const near = at + dy * width + dx;
        if (!ridges[near]) continue;
        ridges[near] = 0;
        stroke.push(near);
      }
  return stroke;
}

function countDots(dots: Bitmap): number {
  let count = 0;
  for (let byte of dots.data) for (; byte; byte &= byte - 1) count++;
  return count;
}

/** Adds a line of dots along each thin stroke of `gray` that is missing from `dots`, such as those of a signature. */
export function* restoreThinStrokes(gray: Gray, dots: Bitmap): Work {
  const { width, height, data } = gray;
  const ridges = yield* findRidges(gray);
  const strokes: number[][] = [];
  for (let at = 0; at < ridges.length; at++) if (ridges[at]) strokes.push(takeStroke(ridges, width, at));
  const points = strokes
    .filter((stroke) => stroke.length >= MIN_LENGTH)
    .flat()
    .map((at) => [at % width, Math.floor(at / width)]);
  if (points.filter(([x, y]) => !dots.get(x, y)).length <= MIN_LOSS * countDots(dots)) return;
  for (const [x, y] of points) {
    const least = NEIGHBOUR_INK * (255 - data[y * width + x]);
    for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++)
      for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++)
        if (255 - data[row * width + column] >= least) dots.set(column, row);
  }
}
