// Shares a line of characters among columns, as close to their places in the browser as their content allows.
import type { Align } from '../../receipt/types.js';

/** Widths are in characters of font A. */
export interface Need {
  align: Align;
  /** From 0 to 1: the place of its left edge, its middle or its right edge. */
  anchor: number;
  /** Its longest word, its longest line that the browser did not wrap, and the width of its box in the browser. */
  min: number;
  whole: number;
  max: number;
  /** The width in which nothing of it wraps. */
  unwrapped: number;
  /** Whether it ends at the right edge, whatever its alignment. */
  isFlush: boolean;
  /** Whether it takes up the room on both sides, as a row of dots does. */
  fills: boolean;
}

export interface Slot {
  start: number;
  end: number;
}

export const ANCHORED_AT = { left: 0, center: 0.5, right: 1 };

/** The narrowest column that is short of its aim grows first, so numbers are whole before names are. */
function widthsOf(needs: Need[], total: number): number[] | undefined {
  if (needs.reduce((sum, need) => sum + need.unwrapped + 1, -1) <= total) return needs.map((need) => need.unwrapped);
  const widths = needs.map((need) => Math.max(1, need.min));
  let spare = total - widths.reduce((sum, width) => sum + width + 1, -1);
  if (spare < 0) return undefined;
  // Among several columns, a name takes what room its figures leave.
  const aims = needs.length > 2 ? (['whole', 'max', 'unwrapped'] as const) : (['whole', 'max'] as const);
  for (const aim of aims)
    for (; spare > 0; spare--) {
      const short = widths.map((width, i) => (width < needs[i][aim] ? width : Infinity));
      const narrowest = Math.min(...short);
      if (narrowest === Infinity) break;
      widths[short.indexOf(narrowest)]++;
    }
  return widths;
}

/** Hands the gaps to the columns' ragged sides, where more room moves nothing. */
function absorbGaps(slots: Slot[], needs: Need[], total: number): void {
  const before = (i: number): number => (i > 0 ? slots[i - 1].end + 1 : 0);
  const after = (i: number): number => (i < slots.length - 1 ? slots[i + 1].start - 1 : total);
  for (const [i, { fills }] of needs.entries()) if (fills) slots[i] = { start: before(i), end: after(i) };
  for (const [i, { align }] of needs.entries()) {
    const slot = slots[i];
    const both = Math.min(slot.start - before(i), after(i) - slot.end);
    if (align === 'center') slots[i] = { start: slot.start - both, end: slot.end + both };
  }
  for (const [i, { align }] of needs.entries()) if (align === 'left') slots[i].end = after(i);
  for (const [i, { align }] of needs.entries()) if (align === 'right') slots[i].start = before(i);
}

/** Columns are at least one character apart. Undefined if not even their longest words fit side by side. */
export function placeColumns(needs: Need[], total: number): Slot[] | undefined {
  const widths = widthsOf(needs, total);
  if (!widths) return undefined;
  const starts = needs.map(({ align, anchor, isFlush }, i) =>
    isFlush ? total - widths[i] : Math.round(anchor * total - ANCHORED_AT[align] * widths[i]),
  );
  for (let i = 0; i < starts.length; i++)
    starts[i] = Math.max(starts[i], i > 0 ? starts[i - 1] + widths[i - 1] + 1 : 0);
  for (let i = starts.length - 1; i >= 0; i--)
    starts[i] = Math.min(starts[i], (i < starts.length - 1 ? starts[i + 1] - 1 : total) - widths[i]);
  const slots = starts.map((start, i) => ({ start, end: start + widths[i] }));
  absorbGaps(slots, needs, total);
  return slots;
}

/** What a column needs to hold the cells of two rows. */
export function mergeNeeds(a: Need, b: Need): Need {
  return {
    ...a,
    min: Math.max(a.min, b.min),
    whole: Math.max(a.whole, b.whole),
    max: Math.max(a.max, b.max),
    unwrapped: Math.max(a.unwrapped, b.unwrapped),
    isFlush: a.isFlush || b.isFlush,
  };
}
