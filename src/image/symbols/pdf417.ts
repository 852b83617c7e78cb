// Finds PDF417 symbols with upright bars, by their start pattern.
import type { Bitmap } from '../bitmap.js';
import { contains } from '../box.js';
import { barsOf, countRows, sampleModules } from './grid.js';
import type { Bar, FoundSymbol } from './types.js';

/** The start pattern and every codeword are this many modules wide, and each begins with a bar. */
const CODEWORD = 17;
/** The edges of the start pattern in modules, up to the bar with which the first codeword begins. */
const START_EDGES = [0, 8, 9, 10, 11, 12, 13, 14, 17];
/** The start pattern, a row indicator and one column of data are the least that a symbol has. */
const MIN_CODEWORDS = 3;
const [MIN_ROWS, MAX_ROWS] = [3, 90];

/** The signed width of a module, if the edges are a start pattern. It is negative for a symbol that is upside down. */
function startPitch(edges: number[]): number | undefined {
  const pitch = (edges[START_EDGES.length - 1] - edges[0]) / CODEWORD;
  return START_EDGES.every((line, i) => Math.abs((edges[i] - edges[0]) / pitch - line) < 0.5) ? pitch : undefined;
}

function follow(bitmap: Bitmap, row: Bar[], y: number, origin: number, firstPitch: number): FoundSymbol | undefined {
  let pitch = firstPitch;
  const isBlack = (module: number, line: number): boolean => {
    const x = Math.floor(origin + (module + 0.5) * pitch);
    return x >= 0 && x < bitmap.width && bitmap.get(x, line);
  };
  const hasStart = (line: number): boolean => isBlack(4, line) && isBlack(11, line) && !isBlack(15, line);
  let [top, bottom] = [y, y + 1];
  while (top > 0 && hasStart(top - 1)) top--;
  while (bottom < bitmap.height && hasStart(bottom)) bottom++;

  // Each codeword's first bar runs down the whole symbol, as does the bar that ends the stop pattern.
  const lines = Array.from({ length: bottom - top }, (_, i) => top + i);
  let codewords = 0;
  for (; ; codewords++) {
    const module = (codewords + 1) * CODEWORD;
    const edge = row
      .map(({ start, end }) => (pitch > 0 ? start : end))
      .find((x) => Math.abs((x - origin) / pitch - module) < 0.75);
    if (edge === undefined) break;
    // Measuring over a longer distance keeps the error from adding up.
    const before = pitch;
    pitch = (edge - origin) / module;
    if (lines.filter((line) => isBlack(module, line) && !isBlack(module - 1, line)).length >= 0.9 * lines.length)
      continue;
    pitch = before;
    break;
  }
  if (codewords < MIN_CODEWORDS) return undefined;

  const columns = codewords * CODEWORD + 1;
  const [left, right] = [origin, Math.round(origin + columns * pitch)].sort((a, b) => a - b);
  const box = { left, top, right, bottom };
  const rows = countRows(bitmap, box, MIN_ROWS, MAX_ROWS);
  if (!rows) return undefined;
  return { box, axes: 'x', pitch: Math.abs(pitch), modules: sampleModules(bitmap, box, columns, rows) };
}

/** Looks at every `step`th row. */
export function findPdf417(bitmap: Bitmap, step: number): FoundSymbol[] {
  const found: FoundSymbol[] = [];
  for (let y = 0; y < bitmap.height; y += step) {
    const row = barsOf(bitmap, y);
    const forwards = row.flatMap(({ start, end }) => [start, end]);
    for (const edges of [forwards, forwards.toReversed()])
      for (let i = 0; i + START_EDGES.length <= edges.length; i += 2) {
        const pitch = startPitch(edges.slice(i, i + START_EDGES.length));
        if (!pitch || found.some(({ box }) => contains(box, edges[i] + pitch, y))) continue;
        const symbol = follow(bitmap, row, y, edges[i], pitch);
        if (symbol) found.push(symbol);
      }
  }
  return found;
}
