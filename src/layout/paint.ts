// Items to dots, for what the printer cannot do itself.
import { Bitmap } from '../image/bitmap.js';
import type { Work } from '../support/slices.js';
import { heightOf, topOnLine } from '../text/style.js';
import type { Item, Line } from './items.js';
import { type Scope, warnUnsupported } from './scope.js';

/** The line grows where marks above or below the letters need the room. */
export function paintLine({ runs, height, advance }: Line, width: number, scope: Scope): Bitmap {
  const inks = runs.map((run) => {
    if (run.style.red && scope.abilities.red) warnUnsupported(scope, 'red for drawn text', 'that prints in black');
    const { bitmap, left, top } = scope.pen().draw(run);
    return { bitmap, x: run.x + left, y: topOnLine(height, heightOf(run)) + top };
  });
  const top = Math.min(0, ...inks.map((ink) => ink.y));
  const bottom = Math.max(advance, ...inks.map((ink) => ink.y + ink.bitmap.height));
  const line = new Bitmap(width, bottom - top);
  for (const { bitmap, x, y } of inks) line.draw(bitmap, x, y - top);
  return line;
}

/** Paints items one below the other. Actions leave no dots, and are the caller's to pass on. */
export function* paintItems(items: readonly Item[], width: number, scope: Scope): Work<Bitmap> {
  const parts: { bitmap: Bitmap; x: number; y: number }[] = [];
  let y = 0;
  for (const item of items) {
    const bitmap = item.type === 'line' ? paintLine(item, width, scope) : 'bitmap' in item ? item.bitmap : undefined;
    if (bitmap) parts.push({ bitmap, x: 'x' in item ? item.x : 0, y });
    y += bitmap?.height ?? (item.type === 'feed' ? item.dots : 0);
    yield;
  }
  const whole = new Bitmap(width, y);
  for (const part of parts) whole.draw(part.bitmap, part.x, part.y);
  return whole;
}

export function isNative(line: Line): boolean {
  for (const run of line.runs) if (!run.native) return false;
  return true;
}

/** Replaces each line that the printer cannot print with its dots. */
export function* drawForeignLines(items: Item[], width: number, scope: Scope): Work {
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (item.type !== 'line' || isNative(item)) continue;
    items[i] = { type: 'dots', x: 0, bitmap: paintLine(item, width, scope) };
    yield;
  }
}
