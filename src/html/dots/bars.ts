// A barcode that the page drew has bars of 2.1 or 3.2 dots, which come out as 2, 3 or 4 by chance. It is drawn again.
import type { Bitmap } from '../../image/bitmap.js';
import type { Gray } from '../../image/gray.js';

const FEWEST_BARS = 14;
const FEWEST_ROWS = 12;
/** From this many dots on, half a dot more or less does no harm. */
const ROBUST_MODULE = 4;
const QUIET_MODULES = 6;

/** The longest stretch of equal rows that cross many bars. */
export function findBars({ width, height, data }: Gray): { top: number; rows: number } | undefined {
  const isLike = (y: number, other: number): boolean => {
    let differences = 0;
    for (let x = 0; x < width && differences <= width / 50; x++)
      if (Math.abs(data[y * width + x] - data[other * width + x]) > 48) differences++;
    return differences <= width / 50;
  };
  let best: { top: number; rows: number } | undefined;
  for (let top = 0, rows = 1; top < height; top += rows, rows = 1) {
    while (top + rows < height && isLike(top, top + rows)) rows++;
    if (rows < FEWEST_ROWS || rows <= (best?.rows ?? 0)) continue;
    let bars = 0;
    for (let at = top * width + 1; at < (top + 1) * width; at++) if (data[at] < 128 && data[at - 1] >= 128) bars++;
    if (bars >= FEWEST_BARS) best = { top, rows };
  }
  return best;
}

/** Where a row turns from light to dark and back, to a fraction of a sample. */
export function edgesOf(row: Uint8Array): number[] {
  const edges: number[] = [];
  for (let x = 0; x <= row.length; x++) {
    const [before, here] = [row[x - 1] ?? 255, row[x] ?? 255];
    if (before < 128 !== here < 128) edges.push(x - 0.5 + (before - 127.5) / (before - here));
  }
  return edges;
}

/** The widths of the bars and spaces in modules, if they are all whole numbers of one. */
export function modulesOf(edges: number[]): number[] | undefined {
  const widths = edges.slice(1).map((edge, i) => edge - edges[i]);
  const narrowest = widths.toSorted((a, b) => a - b)[widths.length >> 3];
  const narrow = widths.filter((width) => width < narrowest * 1.45);
  const guess = narrow.reduce((sum, width) => sum + width, 0) / narrow.length;
  // Code 39 and ITF have one wide element, of any size from two to three modules.
  const wide = widths.filter((width) => width >= narrowest * 1.45);
  const [least, most] = [Math.min(...wide) / guess, Math.max(...wide) / guess];
  if (least > 2.2 && most < 2.8) return widths.map((width) => (wide.includes(width) ? 3 : 1));
  const modules = widths.map((width) => Math.round(width / guess));
  const module = (edges[edges.length - 1] - edges[0]) / modules.reduce((sum, count) => sum + count, 0);
  const isWhole = modules.every((count, i) => count >= 1 && count <= 4 && Math.abs(widths[i] / module - count) < 0.4);
  return isWhole ? modules : undefined;
}

function isBlank(paper: Bitmap, x: number, top: number, rows: number): boolean {
  for (let y = top; y < top + rows; y++) if (paper.get(x, y)) return false;
  return true;
}

/** Draws the bars between `edges` again, each a whole number of dots wide. Returns where they now lie, if it could. */
export function redrawBars(
  paper: Bitmap,
  edges: number[],
  top: number,
  rows: number,
  widest: number,
): { left: number; right: number } | undefined {
  const modules = modulesOf(edges);
  if (!modules) return undefined;
  const count = modules.reduce((sum, width) => sum + width, 0);
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const drawn = (last - first) / count;
  if (drawn >= ROBUST_MODULE) return undefined;

  // The blank paper around it, in which it may grow. The paper's unprinted edges are quiet zone too.
  const [from, to] = [Math.max(0, Math.floor(first) - 1), Math.min(paper.width, Math.ceil(last) + 1)];
  let [left, right] = [from, to];
  while (left > 0 && isBlank(paper, left - 1, top, rows)) left--;
  while (right < paper.width && isBlank(paper, right, top, rows)) right++;
  const roomFor = (module: number): [number, number] => [
    left && left + QUIET_MODULES * module,
    right < paper.width ? right - QUIET_MODULES * module : right,
  ];
  // One dot is too fine for most scanners.
  const module = [Math.max(2, Math.round(drawn)), Math.floor(drawn)].find((size) => {
    const [start, end] = roomFor(size);
    return size > 0 && (size * count <= Math.min(widest, end - start) || size <= drawn);
  });
  if (!module) return undefined;

  const [start, end] = module <= drawn ? [from, to] : roomFor(module);
  const placed = Math.max(start, Math.min(end - module * count, Math.round((first + last - module * count) / 2)));
  clear(paper, from, top, to - from, rows);
  let x = placed;
  for (const [i, width] of modules.entries()) {
    if (i % 2 === 0) paper.fill(x, top, width * module, rows);
    x += width * module;
  }
  return { left: placed, right: x };
}

export function clear(paper: Bitmap, left: number, top: number, width: number, height: number): void {
  for (let y = Math.max(0, top); y < Math.min(paper.height, top + height); y++)
    for (let x = left; x < left + width; x++) paper.data[y * paper.stride + (x >> 3)] &= ~(128 >> (x & 7));
}
