// What is on the paper is kept as a list, not as dots: a short job can describe metres of it.
import type { Bitmap } from '../image/bitmap.js';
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
    | { kind: 'dots'; bitmap: Bitmap; scaleX: number; scaleY: number; red: boolean }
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

/** How much work it is to paint a mark. */
export function inkOf(mark: Mark): number {
  const own = Math.min(mark.width, 2048) * mark.height;
  return mark.kind === 'frame' ? mark.marks.reduce((sum, inner) => sum + inkOf(inner), own) : own;
}

/** The characters of one line from left to right, with spaces for the gaps between them. */
export function textOf(marks: Mark[]): string {
  let text = '';
  let end: number | undefined;
  for (const mark of marks.toSorted((a, b) => a.x - b.x)) {
    if (mark.kind !== 'text') continue;
    const gap = mark.x - (end ?? mark.x);
    text += ' '.repeat(gap > 0 ? Math.max(1, Math.round(gap / 12)) : 0) + mark.run.text;
    end = Math.max(end ?? 0, mark.x + mark.width);
  }
  return text.trimEnd();
}
