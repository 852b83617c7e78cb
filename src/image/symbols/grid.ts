// Finds the grid of modules on which a symbol's edges lie.
import { Bitmap } from '../bitmap.js';
import { type Box, heightOf, widthOf } from '../box.js';
import type { Bar } from './types.js';

/** Edges at random places score about 0.2, and edges that were rounded to pixels of 2/3 module still score 0.5. */
const MIN_COHERENCE = 0.45;

/** The bars of row `y`, cut off at `left` and `right`. */
export function barsOf(bitmap: Bitmap, y: number, left = 0, right = bitmap.width): Bar[] {
  const bars: Bar[] = [];
  for (let x = left; x < right; x++) {
    if (bitmap.data[y * bitmap.stride + (x >> 3)] === 0) x |= 7;
    if (x >= right || !bitmap.get(x, y)) continue;
    const start = x;
    while (x < right && bitmap.get(x, y)) x++;
    bars.push({ start, end: x });
  }
  return bars;
}

/** How well some edges fit a grid. `offset` is the mean distance of the edges from its lines, in modules. */
export interface GridFit {
  coherence: number;
  offset: number;
}

/** Takes each edge as an angle, with one module as a full turn. Edges on the grid all point the same way. */
export function fitEdges(edges: Map<number, number>, pitch: number): GridFit {
  let [cosines, sines, total] = [0, 0, 0];
  for (const [position, count] of edges) {
    cosines += count * Math.cos((2 * Math.PI * position) / pitch);
    sines += count * Math.sin((2 * Math.PI * position) / pitch);
    total += count;
  }
  return { coherence: Math.hypot(cosines, sines) / total, offset: Math.atan2(sines, cosines) / (2 * Math.PI) };
}

/** How often a bar starts and ends at each distance from `left`. The two are kept apart, because ink spreads. */
export function tallyEdges(bars: Bar[], left: number): Map<number, number>[] {
  return (['start', 'end'] as const).map((side) => {
    const tally = new Map<number, number>();
    for (const bar of bars) tally.set(bar[side] - left, (tally.get(bar[side] - left) ?? 0) + 1);
    return tally;
  });
}

/** Each number of modules, from `fewest` to `most`, into which `length` divides with the edges on the grid. */
export function* moduleCounts(
  edges: Map<number, number>[],
  length: number,
  fewest: number,
  most: number,
): Generator<number> {
  for (let count = fewest; count <= Math.min(most, length); count++)
    if (edges.every((tally) => fitEdges(tally, length / count).coherence >= MIN_COHERENCE)) yield count;
}

/** The smallest number of columns that explains all edges inside a box. */
export function countColumns(bitmap: Bitmap, box: Box, fewest: number, most: number): number | undefined {
  const bars = Array.from({ length: heightOf(box) }, (_, i) => barsOf(bitmap, box.top + i, box.left, box.right));
  // A line through a symbol meets a bar every four modules or so. Most letters have fewer, and need no further work.
  if (bars.flat().length < (bars.length * fewest) / 5) return undefined;
  const edges = tallyEdges(bars.flat(), box.left);
  // The sides of the box lie on every grid, so they would vouch for a wrong one.
  edges[0].delete(0);
  edges[1].delete(widthOf(box));
  const [count] = moduleCounts(edges, widthOf(box), fewest, most);
  return count;
}

/** Reads the middle of each cell of a grid. */
export function sampleModules(bitmap: Bitmap, box: Box, columns: number, rows: number): Bitmap {
  return Bitmap.from(columns, rows, (x, y) =>
    bitmap.get(
      Math.floor(box.left + ((x + 0.5) * widthOf(box)) / columns),
      Math.floor(box.top + ((y + 0.5) * heightOf(box)) / rows),
    ),
  );
}

/** Swaps the axes, so that code for rows also serves columns. It skips blank bytes, which makes it quick on a page. */
export function transpose(bitmap: Bitmap): Bitmap {
  const swapped = new Bitmap(bitmap.height, bitmap.width);
  for (let y = 0; y < bitmap.height; y++)
    for (const { start, end } of barsOf(bitmap, y)) for (let x = start; x < end; x++) swapped.set(y, x);
  return swapped;
}

export function transposeBox({ left, top, right, bottom }: Box): Box {
  return { left: top, top: left, right: bottom, bottom: right };
}

/** The number of rows in a box, which is the number of columns of its transposed copy. */
export function countRows(bitmap: Bitmap, box: Box, fewest: number, most: number): number | undefined {
  const part = transpose(bitmap.crop(box.left, box.top, widthOf(box), heightOf(box)));
  return countColumns(part, { left: 0, top: 0, right: part.width, bottom: part.height }, fewest, most);
}
