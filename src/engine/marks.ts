// The paper is kept as a list of marks and not as dots, because a short job can describe metres of paper.
import type { Bitmap } from '../image/bitmap.js';
import { fromColumns } from '../image/from-columns.js';
import type { Run } from '../text/style.js';

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Mark = Rectangle &
  (
    | { kind: 'text'; run: Run }
    /** `text` is the sign that the dots show, if they are a user-defined character that was recognised. */
    | { kind: 'dots'; bitmap: Bitmap; scaleX: number; scaleY: number; red: boolean; text?: string }
    /** Marks in a frame of their own, which is turned clockwise by quarters and cut off at its edges. */
    | { kind: 'frame'; marks: Mark[]; turns: number }
  );

export function dotsMark(bitmap: Bitmap, scaleX = 1, scaleY = 1, red = false): Mark {
  return {
    kind: 'dots',
    x: 0,
    y: 0,
    width: bitmap.width * scaleX,
    height: bitmap.height * scaleY,
    bitmap,
    scaleX,
    scaleY,
    red,
  };
}

/**
 * Columns of 8 needles, at whole or half dots. Each strike leaves 2×2 dots, and a needle that has just struck skips
 * the next half dot.
 */
export function needleMark(columns: Uint8Array, halfDots: boolean, red: boolean): Mark {
  if (!halfDots) return dotsMark(fromColumns(columns, 1), 2, 2, red);
  const inked = new Uint8Array(columns.length + 1);
  let struck = 0;
  columns.forEach((column, x) => {
    struck = column & ~struck;
    inked[x] |= struck;
    inked[x + 1] |= struck;
  });
  return { ...dotsMark(fromColumns(inked, 1), 1, 2, red), width: columns.length };
}

/** The characters of a line that was printed over, one mark each. Where two share a place, a space gives way. */
export function withoutCoveredSpaces(marks: Mark[]): Mark[] {
  const places = new Map<number, Mark>();
  for (const mark of marks) {
    if (mark.kind !== 'text') continue;
    const characters = [...mark.run.text];
    const width = mark.width / characters.length;
    characters.forEach((text, i) => {
      const x = mark.x + i * width;
      if (text !== ' ' || !places.has(x)) places.set(x, { ...mark, x, width, run: { ...mark.run, text } });
    });
  }
  let end = 0;
  return [...places.values()]
    .sort((a, b) => a.x - b.x)
    .filter((mark) => {
      const covered = mark.x < end && mark.kind === 'text' && mark.run.text === ' ';
      end = Math.max(end, mark.x + mark.width);
      return !covered;
    });
}

/** A mark is painted no wider than the widest paper. */
const WIDEST_PAPER = 2048;

/** The number of dots that painting a mark touches, which measures the work. */
export function inkOf(mark: Mark): number {
  const own = Math.min(mark.width, WIDEST_PAPER) * mark.height;
  return mark.kind === 'frame' ? mark.marks.reduce((sum, inner) => sum + inkOf(inner), own) : own;
}

/** The characters of one line from left to right, with spaces for the gaps between them. */
export function textOf(marks: Mark[]): string {
  let text = '';
  let end: number | undefined;
  for (const mark of marks.toSorted((a, b) => a.x - b.x)) {
    const characters = mark.kind === 'text' ? mark.run.text : mark.kind === 'dots' && mark.text;
    if (!characters) continue;
    const gap = mark.x - (end ?? mark.x);
    text += ' '.repeat(gap > 0 ? Math.max(1, Math.round(gap / 12)) : 0) + characters;
    end = Math.max(end ?? 0, mark.x + mark.width);
  }
  return text.trimEnd();
}
