// Puts the contents of a row's cells side by side.
import { Bitmap } from '../../image/bitmap.js';
import type { Cell } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import { FONT_A } from '../../text/style.js';
import type { Flow } from '../flow.js';
import { type Dots, isAction, isFiller, type Line, type Placed, totalLength } from '../items.js';
import { paintApart, type Painting, paintLine } from '../paint.js';
import { placeLines } from '../blocks/paragraph.js';
import type { Scope } from '../scope.js';

export interface PlacedCell {
  items: Placed[];
  valign: Cell['valign'];
}

function offset(valign: Cell['valign'], spare: number): number {
  return valign === 'bottom' ? spare : valign === 'middle' ? spare >> 1 : 0;
}

/**
 * Removes the feeds that pad a cell, so that its row can still print as text. A feed after a line is added to that
 * line's advance. Feeds at the cell's end are dropped, and the caller makes up for them below the row.
 */
function withoutFillers({ items, valign }: PlacedCell): PlacedCell {
  const end = items.findLastIndex((item) => !isFiller(item)) + 1;
  const rest: Placed[] = [];
  for (const item of items.slice(0, end)) {
    const last = rest.at(-1);
    if (isFiller(item) && last?.type === 'line') rest[rest.length - 1] = { ...last, advance: last.advance + item.dots };
    else rest.push(item);
  }
  return { items: rest, valign };
}

function isAllLines(cells: PlacedCell[]): boolean {
  for (const { items } of cells) for (const item of items) if (item.type !== 'line') return false;
  return true;
}

/** Vertical borders as a line of box characters that are at least `height` dots tall. */
function verticalBorderLine(bars: number[], height: number, scope: Scope): Line {
  const format = { scaleY: Math.min(8, Math.ceil(height / FONT_A.height)), lineHeight: 1 };
  const lines = bars.map((x) => placeLines(scope.typesetter.measure('│', format), format, x, FONT_A.width, scope)[0]);
  return { ...lines[0], runs: lines.flatMap((line) => line.runs).sort((a, b) => a.x - b.x) };
}

/** Joins the first lines of all cells, then the second ones, and so on. `bars` are the places of vertical borders. */
function zipLines(cells: PlacedCell[], bars: number[], flow: Flow, scope: Scope): void {
  let count = 0;
  for (const { items } of cells) count = Math.max(count, items.length);
  for (let index = 0; index < count; index++) {
    const line: Line = { type: 'line', runs: [], height: 0, advance: 0, upsideDown: false };
    for (const { items, valign } of cells) {
      const at = index - offset(valign, count - items.length);
      if (at < 0 || at >= items.length) continue;
      const part = items[at] as Line;
      for (const run of part.runs) line.runs.push(run);
      line.height = Math.max(line.height, part.height);
      line.advance = Math.max(line.advance, part.advance);
    }
    if (bars.length) {
      // The line gets no gap below it, because the vertical borders would look dashed.
      const { runs, height } = verticalBorderLine(bars, line.height, scope);
      Object.assign(line, { runs: [...line.runs, ...runs].sort((a, b) => a.x - b.x), height, advance: height });
    }
    flow.add(line);
  }
}

const tallestOf = (cells: PlacedCell[]): number => Math.max(...cells.map(({ items }) => totalLength(items)));

function* paintRow(cells: PlacedCell[], bars: number[], right: number, scope: Scope): Work<Dots> {
  const parts: Painting[] = [];
  for (const { items } of cells) parts.push(yield* paintApart(items, right, scope));
  const bitmap = new Bitmap(right, Math.max(...parts.map((part) => part.height)));
  parts.forEach((part, i) => part.drawOn(bitmap, offset(cells[i].valign, bitmap.height - part.height)));
  if (bars.length) {
    const tile = paintLine(verticalBorderLine(bars, FONT_A.height, scope), right, scope);
    for (let y = 0; y < bitmap.height; y += tile.height) bitmap.draw(tile, 0, y);
  }
  return { type: 'dots', x: 0, bitmap };
}

function fillRow(bottom: number, bars: number[], flow: Flow, scope: Scope): void {
  while (bars.length && bottom - flow.length >= FONT_A.height / 2)
    flow.add(verticalBorderLine(bars, FONT_A.height, scope));
  if (!bars.length && bottom > flow.length) flow.add({ type: 'feed', dots: bottom - flow.length, filler: true });
}

/** Adds a row as lines of text if it can, and otherwise as one drawing. `right` is the table's right edge. */
export function addRow(cells: PlacedCell[], bars: number[], right: number, flow: Flow, scope: Scope): void {
  if (isAllLines(cells)) return zipLines(cells, bars, flow, scope);
  const bare = cells.map(withoutFillers);
  if (isAllLines(bare)) {
    const bottom = flow.length + tallestOf(cells.filter(({ items }) => items.some(isFiller)));
    zipLines(bare, bars, flow, scope);
    return fillRow(bottom, bars, flow, scope);
  }
  // A printer cannot set text beside a picture, so such a row is drawn whole.
  flow.add({ type: 'deferred', height: tallestOf(cells), draw: () => paintRow(cells, bars, right, scope) });
  for (const { items } of cells) for (const item of items) if (isAction(item)) flow.add(item);
}
