// Places columns on a line of characters, as close to their positions in the browser as their content allows.
import { growColumns } from '../../../layout/table/columns.js';
import type { Align } from '../../../receipt/types.js';
import { ANCHORED_AT } from '../words.js';

/** The widths that a cell or a column needs, in characters of font A. */
export interface Widths {
  /** Its widest word or figure, which must not break. */
  least: number;
  /** Its widest line that the browser did not wrap. */
  whole: number;
  /** The same, or for text that the browser wrapped, the width of its box. */
  max: number;
  /** The width in which nothing wraps. */
  unwrapped: number;
}

export interface Position {
  align: Align;
  /** From 0 to 1: the position of its left edge, its middle or its right edge, as `align` says. */
  anchor: number;
  /** Whether it ends at the right edge, whatever its alignment. */
  isFlush: boolean;
  /** Whether it takes up the room on both sides, as a row of dots does. */
  fills: boolean;
  /** Whether it lines up with a column of another table. The columns before it then give way to it, if they can. */
  isPinned?: boolean;
}

export type ColumnSpec = Widths & Position;

/** Where a column starts and ends, in characters of font A. */
export interface Slot {
  start: number;
  end: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The widths that layout's own sizing gives the columns, or undefined if their words do not fit in `room`. */
function widthsOf(columns: ColumnSpec[], room: number): number[] | undefined {
  const unwrapped = columns.map((column) => column.unwrapped);
  if (sum(unwrapped) <= room) return unwrapped;
  const widths = growColumns(
    columns,
    room,
    (column) => column.whole,
    (column) => column.max,
    // Among three columns or more, a name takes the room that its figures leave. With fewer, it keeps its indent.
    (column) => (columns.length > 2 ? column.unwrapped : 0),
  );
  return sum(widths) <= room ? widths : undefined;
}

/** Gives the blank room between columns to their ragged sides, where a wider column moves no text. */
function absorbBlanks(slots: Slot[], columns: ColumnSpec[], gaps: number[], total: number): void {
  const before = (i: number): number => (i > 0 ? slots[i - 1].end + gaps[i - 1] : 0);
  const after = (i: number): number => (i < slots.length - 1 ? slots[i + 1].start - gaps[i] : total);
  for (const [i, { fills }] of columns.entries()) if (fills) slots[i] = { start: before(i), end: after(i) };
  for (const [i, { align }] of columns.entries()) {
    const slot = slots[i];
    const both = Math.min(slot.start - before(i), after(i) - slot.end);
    if (align === 'center') slots[i] = { start: slot.start - both, end: slot.end + both };
  }
  for (const [i, { align }] of columns.entries()) if (align === 'left') slots[i].end = after(i);
  for (const [i, { align }] of columns.entries()) if (align === 'right') slots[i].start = before(i);
  // One spare character between two aligned edges comes from rounding, and goes to the column before it.
  for (let i = 1; i < slots.length; i++)
    if (slots[i].start - slots[i - 1].end === 2 && !columns[i].isFlush) slots[i - 1].end = after(i - 1);
}

/**
 * `gaps` has the least distance from each column to the next, and `total` the length of the line. The result is
 * undefined if not even the columns' longest words fit side by side.
 */
export function placeColumns(columns: ColumnSpec[], gaps: number[], total: number): Slot[] | undefined {
  const widths = widthsOf(columns, total - sum(gaps));
  if (!widths) return undefined;
  const starts = columns.map(({ align, anchor, isFlush }, i) =>
    isFlush ? total - widths[i] : Math.round(anchor * total - ANCHORED_AT[align] * widths[i]),
  );
  for (let i = 0, earliest = 0; i < starts.length; earliest += widths[i] + gaps[i], i++)
    starts[i] = Math.max(
      starts[i],
      i > 0 && !columns[i].isPinned ? starts[i - 1] + widths[i - 1] + gaps[i - 1] : earliest,
    );
  for (let i = starts.length - 1; i >= 0; i--)
    starts[i] = Math.min(starts[i], (i < starts.length - 1 ? starts[i + 1] - gaps[i] : total) - widths[i]);
  const slots = starts.map((start, i) => ({ start, end: start + widths[i] }));
  absorbBlanks(slots, columns, gaps, total);
  return slots;
}
