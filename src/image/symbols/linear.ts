// Finds linear barcodes with upright bars, and counts their bars and spaces in modules.
import { Bitmap } from '../bitmap.js';
import { type Box, contains } from '../box.js';
import { barsOf, fitEdges, moduleCounts, tallyEdges } from './grid.js';
import type { Bar, FoundSymbol } from './types.js';

/** The shortest Code 128 has 13 bars. Text and tables hardly ever have so many straight strokes in a row. */
const MIN_BARS = 13;
/** In modules. GS1 DataBar has the widest bars and spaces of all linear symbols. */
const MAX_ELEMENT = 9;
/** In modules. Ink that is nearer than this to a group of bars may be a damaged part of the same symbol. */
const MIN_QUIET_ZONE = 5;
/** In modules. An edge that is further than this from the grid could belong to either of two lines. */
const MAX_EDGE_ERROR = 0.42;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const middleOf = ({ start, end }: Bar): number => (start + end) >> 1;

/** The widths of the bars and of the spaces between them, in turn. */
function widthsOf(bars: Bar[]): number[] {
  return bars.flatMap(({ start, end }, i) => (i ? [start - bars[i - 1].end, end - start] : [end - start]));
}

/** The width of the narrow elements. The very narrowest are passed over, since they may be specks. */
function narrowWidth(bars: Bar[]): number {
  const widths = widthsOf(bars).sort((a, b) => a - b);
  return widths[widths.length >> 3];
}

/** Splits bars into groups wherever `isBreak` says so, and keeps the groups that are long enough for a symbol. */
function groupsOf(bars: Bar[], isBreak: (bar: Bar, before: Bar) => boolean): Bar[][] {
  const groups: Bar[][] = [];
  for (const [i, bar] of bars.entries()) {
    if (i === 0 || isBreak(bar, bars[i - 1])) groups.push([]);
    groups[groups.length - 1].push(bar);
  }
  return groups.filter((group) => group.length >= MIN_BARS);
}

/** The groups of neighbouring bars that are in the same place in both rows. */
function straightGroups(row: Bar[], rowBelow: Bar[]): Bar[][] {
  const ends = new Map(rowBelow.map(({ start, end }) => [start, end]));
  const isStraight = ({ start, end }: Bar): boolean =>
    [-1, 0, 1].some((shift) => Math.abs((ends.get(start + shift) ?? Infinity) - end) <= 1);
  return groupsOf(row, (bar, before) => !isStraight(bar) || !isStraight(before)).flatMap((group) => {
    const widestSpace = (MAX_ELEMENT + 0.5) * narrowWidth(group);
    return groupsOf(group, (bar, before) => bar.start - before.end > widestSpace);
  });
}

/** Follows bars up and down from row `y`. The few guard bars of an EAN symbol that run on further do not count. */
function extentOf(bitmap: Bitmap, bars: Bar[], y: number): { top: number; bottom: number } {
  const isAlike = (row: number): boolean =>
    bars.filter(
      (bar, i) => !bitmap.get(middleOf(bar), row) || (i && bitmap.get((bars[i - 1].end + bar.start) >> 1, row)),
    ).length <=
    bars.length / 10;
  let [top, bottom] = [y, y + 1];
  while (top > 0 && isAlike(top - 1)) top--;
  while (bottom < bitmap.height && isAlike(bottom)) bottom++;
  return { top, bottom };
}

/** Drops the outer bars that are not the symbol's: the sides of a frame are longer, and letters are shorter. */
function withoutNeighbours(bitmap: Bitmap, bars: Bar[], top: number, bottom: number): Bar[] {
  const margin = Math.max(2, (bottom - top) >> 4);
  const isBlack = (bar: Bar, y: number): boolean => y >= 0 && y < bitmap.height && bitmap.get(middleOf(bar), y);
  const runsOn = (bar: Bar): boolean => isBlack(bar, top - margin) && isBlack(bar, bottom + margin);
  // Under a bearer bar or a rule, every bar seems to run on.
  const isBoxedIn = bars.every(runsOn);
  const belongs = (bar: Bar): boolean =>
    isBlack(bar, top + margin) && isBlack(bar, bottom - margin - 1) && (isBoxedIn || !runsOn(bar));
  return bars.slice(bars.findIndex(belongs), bars.findLastIndex(belongs) + 1);
}

/** Splits widths into a narrow and a wide kind, and returns the smallest wide one. It fails if there are more kinds. */
function smallestWide(widths: number[]): number | undefined {
  const sorted = widths.toSorted((a, b) => a - b);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const firstWide = sorted.findIndex((width) => width > (least + most) / 2);
  // Widths of 1 and 2 modules differ by a factor of 2, and those of 3 and 4 by 1.33. One pixel is allowed for rounding.
  const areTwoKinds = sorted[firstWide - 1] - 1 < 1.5 * least && most - 1 < 1.2 * sorted[firstWide];
  return areTwoKinds && sorted[firstWide] > 1.3 * sorted[firstWide - 1] ? sorted[firstWide] : undefined;
}

/** Code 39, ITF and Codabar have one wide element, which may be anything from two to three narrow ones. */
function twoWidthModules(bars: Bar[]): number[] | undefined {
  const widths = widthsOf(bars);
  const [wideBar, wideSpace] = [0, 1].map((parity) => smallestWide(widths.filter((_, i) => i % 2 === parity)));
  if (!wideBar || !wideSpace) return undefined;
  const isWide = (width: number, i: number): boolean => width >= (i % 2 ? wideSpace : wideBar);
  const wide = widths.filter(isWide);
  const ratio = sum(wide) / wide.length / ((sum(widths) - sum(wide)) / (widths.length - wide.length));
  return widths.map((width, i) => (isWide(width, i) ? (ratio < 2.2 ? 2 : 3) : 1));
}

/** In all other symbols, each edge lies on a grid. */
function gridModules(bars: Bar[]): number[] | undefined {
  const [left, length] = [bars[0].start, bars[bars.length - 1].end - bars[0].start];
  const edges = tallyEdges(bars, left);
  // An element is at least one module wide, and in no symbology more than three on average.
  for (const count of moduleCounts(edges, length, 2 * bars.length, 6 * bars.length)) {
    const pitch = length / count;
    const offsets = edges.map((tally) => fitEdges(tally, pitch).offset);
    const lines = bars.flatMap(({ start, end }) => [start, end].map((edge, i) => (edge - left) / pitch - offsets[i]));
    const modules = lines.slice(1).map((line, i) => Math.round(line) - Math.round(lines[i]));
    const isOnGrid = lines.every((line) => Math.abs(line - Math.round(line)) <= MAX_EDGE_ERROR);
    if (isOnGrid && modules.every((width) => width >= 1 && width <= MAX_ELEMENT)) return modules;
  }
  return undefined;
}

function symbolOf(bitmap: Bitmap, row: Bar[], group: Bar[], y: number, minHeight: number): FoundSymbol | undefined {
  const { top, bottom } = extentOf(bitmap, group, y);
  if (bottom - top < minHeight) return undefined;
  const bars = withoutNeighbours(bitmap, group, top, bottom);
  if (bars.length < MIN_BARS) return undefined;
  const [left, right, narrow] = [bars[0].start, bars[bars.length - 1].end, narrowWidth(bars)];
  const quiet = MIN_QUIET_ZONE * narrow;
  if (row.some((bar) => !group.includes(bar) && bar.end > left - quiet && bar.start < right + quiet)) return undefined;
  // Even stripes, such as hatching or the lines of a grid, have no wide bars.
  const barWidths = bars.map(({ start, end }) => end - start);
  if (Math.max(...barWidths) - 1 < 1.25 * Math.min(...barWidths)) return undefined;

  const box = { left, top, right, bottom };
  const widths = twoWidthModules(bars) ?? gridModules(bars);
  if (!widths) return { box, axes: 'x', pitch: narrow };
  const dots = widths.flatMap((width, i) => Array<boolean>(width).fill(i % 2 === 0));
  return { box, axes: 'x', pitch: (right - left) / dots.length, modules: Bitmap.from(dots.length, 1, (x) => dots[x]) };
}

/** `taken` are the boxes of 2D symbols, whose rows must not be taken for barcodes of their own. */
export function findLinear(bitmap: Bitmap, minHeight: number, taken: Box[] = []): FoundSymbol[] {
  const found: FoundSymbol[] = [];
  const step = Math.max(1, minHeight >> 1);
  for (let y = 0, row = barsOf(bitmap, 0); y + step < bitmap.height; y += step) {
    const rowBelow = barsOf(bitmap, y + step);
    for (const group of straightGroups(row, rowBelow)) {
      const x = middleOf(group[group.length >> 1]);
      if ([...taken, ...found.map(({ box }) => box)].some((box) => contains(box, x, y))) continue;
      const symbol = symbolOf(bitmap, row, group, y, minHeight);
      if (symbol) found.push(symbol);
    }
    row = rowBelow;
  }
  return found;
}
