// Finds QR, Data Matrix and Aztec symbols. None of them has a blank row or column, and each has blank paper around it.
import type { Bitmap } from '../bitmap.js';
import { type Box, contains, heightOf, widthOf } from '../box.js';
import { isBlank } from '../ink.js';
import { rotate } from '../rotate.js';
import { countColumns, countRows, sampleModules } from './grid.js';
import type { FoundSymbol } from './types.js';

/** From the lowest Data Matrix to the largest QR code. */
const [MIN_MODULES, MAX_MODULES] = [8, 177];
/** A rectangular Data Matrix is up to four times as wide as it is high. */
const MAX_ASPECT = 4.5;
/** The share of a finder pattern that must be right. Its corners may be rounded for looks. */
const MIN_MATCH = 0.88;

/** Whether the modules around a centre form the square rings that `rings` lists from the inside out. */
function hasRings(modules: Bitmap, centerX: number, centerY: number, rings: string): boolean {
  const radius = rings.length - 1;
  let matches = 0;
  for (let y = -radius; y <= radius; y++)
    for (let x = -radius; x <= radius; x++)
      if (modules.get(centerX + x, centerY + y) === (rings[Math.max(Math.abs(x), Math.abs(y))] === '#')) matches++;
  return matches >= MIN_MATCH * (2 * radius + 1) ** 2;
}

/** A Data Matrix has a solid left side and bottom, and alternating modules along its top and right side. */
function hasDataMatrixBorder(modules: Bitmap): boolean {
  const { width, height } = modules;
  for (let x = 0; x < width; x++) if (!modules.get(x, height - 1) || modules.get(x, 0) !== (x % 2 === 0)) return false;
  for (let y = 0; y < height; y++) if (!modules.get(0, y) || modules.get(width - 1, y) !== (y % 2 === 1)) return false;
  return true;
}

/** Tells a symbol from pixel art or from a picture that was dithered beforehand, which lie on a grid too. */
function hasFinderPattern(modules: Bitmap): boolean {
  const { width, height } = modules;
  const isSquare = width === height && width > MIN_MODULES;
  if (isSquare && hasRings(modules, width >> 1, height >> 1, '#.#.#')) return true;
  return [0, 1, 2, 3]
    .map((quarters) => rotate(modules, quarters))
    .some((turned) => (isSquare && hasRings(turned, 3, 3, '##.#')) || hasDataMatrixBorder(turned));
}

function hasMatrixShape(box: Box, minSide: number): boolean {
  const [shorter, longer] = [widthOf(box), heightOf(box)].sort((a, b) => a - b);
  return shorter >= minSide && longer <= MAX_ASPECT * shorter;
}

export function readMatrix(bitmap: Bitmap, box: Box): FoundSymbol | undefined {
  const columns = countColumns(bitmap, box, MIN_MODULES, MAX_MODULES);
  const rows = columns && countRows(bitmap, box, MIN_MODULES, MAX_MODULES);
  if (!columns || !rows) return undefined;
  const modules = sampleModules(bitmap, box, columns, rows);
  const pitch = Math.min(widthOf(box) / columns, heightOf(box) / rows);
  return hasFinderPattern(modules) ? { box, axes: 'xy', pitch, modules } : undefined;
}

/** Moves each side of a box out by one dot if there is ink. Returns whether any side has moved. */
function grow(bitmap: Bitmap, box: Box): boolean {
  const before = widthOf(box) + heightOf(box);
  if (!isBlank(bitmap, box.left - 1, box.top - 1, 1, heightOf(box) + 2)) box.left--;
  if (!isBlank(bitmap, box.right, box.top - 1, 1, heightOf(box) + 2)) box.right++;
  if (!isBlank(bitmap, box.left, box.top - 1, widthOf(box), 1)) box.top--;
  if (!isBlank(bitmap, box.left, box.bottom, widthOf(box), 1)) box.bottom++;
  return widthOf(box) + heightOf(box) > before;
}

function isSolid(bitmap: Bitmap, left: number, right: number, y: number): boolean {
  for (let x = left; x < right; x++) if (!bitmap.get(x, y)) return false;
  return true;
}

/**
 * Grows a box from black seed dots until blank paper surrounds it. A seed inside an earlier box is still tried, because
 * that box may be a frame with a symbol in it. It is given up when it reaches another seed of that box.
 * For a box that cannot be a matrix it yields nothing, so that the caller can still pause.
 */
export function* inkIslands(bitmap: Bitmap, minSide: number): Generator<Box | undefined> {
  // Any symbol holds at least nine seeds, and about half of those are black.
  const step = Math.max(1, Math.floor(minSide / 3));
  const boxOfSeed = new Map<number, Box>();
  const earlierBox = (box: Box, x: number, y: number): Box | undefined => {
    for (let row = y; row >= box.top; row -= step)
      for (let column = Math.ceil(box.left / step) * step; column < box.right; column += step) {
        const earlier = boxOfSeed.get(row * bitmap.width + column);
        if (earlier && contains(earlier, x, y)) return earlier;
      }
    return undefined;
  };
  for (let y = 0; y < bitmap.height; y += step) {
    for (let x = 0; x < bitmap.width; x += step) {
      if (!bitmap.get(x, y)) continue;
      // A seed that solid ink joins to the one before it is on the same island, which makes dark areas quick.
      const joined = x > 0 && isSolid(bitmap, x - step, x, y) && boxOfSeed.get(y * bitmap.width + x - step);
      if (joined) {
        boxOfSeed.set(y * bitmap.width + x, joined);
        continue;
      }
      const box = { left: x, top: y, right: x + 1, bottom: y + 1 };
      let earlier: Box | undefined;
      for (let growth = 1; !earlier && grow(bitmap, box); growth++)
        if (growth % step === 0) earlier = earlierBox(box, x, y);
      earlier ??= earlierBox(box, x, y);
      boxOfSeed.set(y * bitmap.width + x, earlier ?? box);
      if (!earlier) yield hasMatrixShape(box, minSide) ? box : undefined;
    }
  }
}
