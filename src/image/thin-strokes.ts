// A stroke that is thinner than a dot becomes a pale line when its picture is scaled down, and a threshold drops it.
import type { Work } from '../support/slices.js';
import type { Bitmap } from './bitmap.js';
import type { Gray } from './gray.js';
import { PAPER } from './tones.js';

/** The ink across a stroke, where 255 is one black dot. This is a stroke of 1/20 dot, and less is compression noise. */
const MIN_INK = 12;
/** In dots. Anything shorter is a speck or a part of a small letter. */
const MIN_LENGTH = 12;
/** The ink across a stroke of 0.9 dot. A wider stroke prints whole, as those of lettering in a logo do. */
const MAX_INK = 230;
/** A stroke that has lost less than this share of its length looks right, and keeps its dots. */
const MIN_LOSS = 0.01;
/** A neighbour with this share of a stroke's ink belongs to it. That closes the gaps at sharp turns and crossings. */
const NEIGHBOUR_INK = 0.6;

/** Along a stroke, the ink of a pixel doubles where the stroke passes through its middle and not along its edge. */
const MAX_VARIATION = 2.5;

/** A pixel itself, and the eight around it. */
const NEIGHBOURS = [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => [dx, dy]));

/** Outside the picture, there is paper. */
function lightAt({ width, height, data }: Gray, x: number, y: number): number {
  return x < 0 || y < 0 || x >= width || y >= height ? 255 : data[y * width + x];
}

/** Marks each pixel that is the darkest across a thin stroke, with paper on both sides of it. */
function* findRidges(gray: Gray): Work<Uint8Array> {
  const { width, height, data } = gray;
  const ridges = new Uint8Array(data.length);
  const isRidge = (x: number, y: number, dx: number, dy: number): boolean => {
    const before = lightAt(gray, x - dx, y - dy);
    const here = data[y * width + x];
    const after = lightAt(gray, x + dx, y + dy);
    if (here >= before || here > after || 3 * 255 - before - here - after < MIN_INK) return false;
    // A stroke is wider where it slants or merges with another, so the paper may begin a few dots away.
    const reachesPaper = (side: number): boolean =>
      [1, 2, 3, 4, 5].some(
        (steps) => lightAt(gray, x + side * steps * dx, y + side * steps * dy) >= Math.max(PAPER, here + MIN_INK / 3),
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

/** Adds a line of dots along each thin stroke of `gray` that has gaps in `dots`, such as those of a signature. */
export function* restoreThinStrokes(gray: Gray, dots: Bitmap): Work {
  const { width, data } = gray;
  const ridges = yield* findRidges(gray);
  const inkAt = (x: number, y: number): number => 255 - lightAt(gray, x, y);
  const isThin = ([x, y]: number[]): boolean =>
    inkAt(x, y) + Math.min(inkAt(x - 1, y) + inkAt(x + 1, y), inkAt(x, y - 1) + inkAt(x, y + 1)) <= MAX_INK;
  // A row that grazes the curved edge of a broad shape also has a darkest pixel, but with darker ink beside it.
  const isLost = ([x, y]: number[]): boolean =>
    !dots.get(x, y) && NEIGHBOURS.every(([dx, dy]) => inkAt(x + dx, y + dy) <= MAX_VARIATION * inkAt(x, y));
  for (let start = 0; start < data.length; start++) {
    if (!ridges[start]) continue;
    const points = takeStroke(ridges, width, start).map((at) => [at % width, Math.floor(at / width)]);
    if (points.length < MIN_LENGTH || points.filter(isThin).length < points.length / 2) continue;
    if (points.filter(isLost).length < MIN_LOSS * points.length) continue;
    for (const [x, y] of points)
      for (const [dx, dy] of NEIGHBOURS)
        if (inkAt(x + dx, y + dy) >= NEIGHBOUR_INK * inkAt(x, y)) dots.set(x + dx, y + dy);
  }
}
