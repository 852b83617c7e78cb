// Places some of a table's columns on one line of the paper, with its figures clearly apart.
import { FONT_A } from '../../../text/style.js';
import { ANCHORED_AT } from '../words.js';
import { linesOf, type SetCell } from './cells.js';
import { type ColumnSpec, placeColumns, type Position, type Slot } from './columns.js';
import type { Unit } from './measure.js';

/** A table's row, with a hole for each empty cell. */
export type SetRow = (SetCell | undefined)[];

/** Cells that stand side by side on the paper. */
export interface SetLine {
  cells: SetCell[];
  slots: Slot[];
}

/** Columns of a table that share a line. `slots` has the place of each, starting with the column `from`. */
export interface PlacedColumns {
  from: number;
  slots: Slot[];
}

/** In characters. One space is part of an amount such as "2 240.00", so the figures of two cells need two. */
const FIGURE_GAP = 2;

export const dotsOf = ({ start, end }: Slot): number => (end - start) * FONT_A.width;

/** Where a line of this width starts in its cell's slot, in dots from the paper's left edge. */
export function leftOf({ align }: SetCell, slot: Slot, width: number): number {
  return slot.start * FONT_A.width + (dotsOf(slot) - width) * ANCHORED_AT[align];
}

/** The position of each column, with the widths that all its cells need. */
export function specsOf(positions: Position[], rows: SetRow[]): ColumnSpec[] {
  return positions.map(({ align, anchor, isFlush, fills, isPinned }, column) => {
    const spec = { align, anchor, isFlush, fills, isPinned, least: 1, whole: 1, max: 1, unwrapped: 1 };
    for (const row of rows) {
      const widths = row[column]?.widths;
      if (!widths) continue;
      spec.least = Math.max(spec.least, widths.least);
      spec.whole = Math.max(spec.whole, widths.whole);
      spec.max = Math.max(spec.max, widths.max);
      spec.unwrapped = Math.max(spec.unwrapped, widths.unwrapped);
    }
    return spec;
  });
}

/** The part of a row that is in these columns. */
export function lineOf(row: SetRow, { from, slots }: PlacedColumns): SetLine {
  const line: SetLine = { cells: [], slots: [] };
  for (const [i, slot] of slots.entries()) {
    const cell = row[from + i];
    if (!cell) continue;
    line.cells.push(cell);
    line.slots.push(slot);
  }
  return line;
}

/** For each of a cell's lines: where it ends on one side, in dots, if it ends there with a figure. */
function figureEdges(cell: SetCell, slot: Slot, side: 'left' | 'right'): ({ x: number; unit: Unit } | undefined)[] {
  const room = dotsOf(slot);
  const startsHere = (side === 'left') !== (cell.cell.passages[0]?.container.rtl ?? false);
  return linesOf(cell, room).map(({ width, first, last }) => {
    const unit = startsHere ? first : last;
    const left = leftOf(cell, slot, width);
    return cell.isFigure || unit.isNumeric ? { x: side === 'left' ? left : left + width, unit } : undefined;
  });
}

function areFiguresTooClose(left: SetCell, right: SetCell, leftSlot: Slot, rightSlot: Slot): boolean {
  const [ends, starts] = [figureEdges(left, leftSlot, 'right'), figureEdges(right, rightSlot, 'left')];
  const spare = ends.length - starts.length;
  const offset = (spare > 0 ? right : left).isAtBottom ? spare : 0;
  return starts.some((start, i) => {
    const end = ends[i + offset];
    return start && end && start.x - end.x < FIGURE_GAP * Math.min(start.unit.advance, end.unit.advance);
  });
}

/**
 * Places the columns from `from` up to `to` side by side, or returns undefined if they do not fit. They start one
 * character apart, and a gap is widened only where two figures come too close.
 */
export function placeSideBySide(
  specs: ColumnSpec[],
  rows: SetRow[],
  [from, to]: [from: number, to: number],
  total: number,
): PlacedColumns | undefined {
  const columns = specs.slice(from, to);
  const gaps = columns.slice(1).map(() => 1);
  for (;;) {
    const slots = placeColumns(columns, gaps, total);
    if (!slots) return undefined;
    const tight = gaps.findIndex((_, i) =>
      rows.some((row) => {
        const [left, right] = [row[from + i], row[from + i + 1]];
        return left && right && areFiguresTooClose(left, right, slots[i], slots[i + 1]);
      }),
    );
    if (tight < 0) return { from, slots };
    gaps[tight]++;
  }
}
