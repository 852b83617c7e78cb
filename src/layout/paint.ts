// Draws items as dots, where the printer cannot print them itself.
import { Bitmap } from '../image/bitmap.js';
import type { Work } from '../support/slices.js';
import { heightOf, topOnLine } from '../text/style.js';
import { isNative, type Item, type Line, type Placed, type DeferredDrawing } from './items.js';
import { type Scope, warnUnsupported } from './scope.js';

/** The line grows where marks above or below the letters need the room. */
export function paintLine({ runs, height, advance }: Line, width: number, scope: Scope): Bitmap {
  const inks = runs.map((run) => {
    if (run.style.red && scope.abilities.red) warnUnsupported(scope, 'red for drawn text', 'that prints in black');
    const { bitmap, left, top } = scope.rasterizer().draw(run);
    return { bitmap, x: run.x + left, y: topOnLine(height, heightOf(run)) + top };
  });
  const top = Math.min(0, ...inks.map((ink) => ink.y));
  const bottom = Math.max(advance, ...inks.map((ink) => ink.y + ink.bitmap.height));
  const line = new Bitmap(width, bottom - top);
  for (const { bitmap, x, y } of inks) line.draw(bitmap, x, y - top);
  return line;
}

export function mustBeDrawn(item: Placed): item is DeferredDrawing | Line {
  return item.type === 'deferred' || (item.type === 'line' && !isNative(item));
}

/** The item as the printer can take it: a deferred drawing, or a line that is not in its fonts, becomes dots. */
export function* drawn(item: Placed, width: number, scope: Scope): Work<Item> {
  if (!mustBeDrawn(item)) return item;
  return item.type === 'deferred' ? yield* item.draw() : { type: 'dots', x: 0, bitmap: paintLine(item, width, scope) };
}

/** Painted items, one below the other. */
export interface Painting {
  height: number;
  drawOn(target: Bitmap, top: number): void;
}

/** Paints each item on its own bitmap. Actions such as a cut are skipped, so the caller must pass them on. */
export function* paintApart(items: readonly Placed[], width: number, scope: Scope): Work<Painting> {
  const parts: { bitmap: Bitmap; x: number; y: number }[] = [];
  let height = 0;
  for (const placed of items) {
    const item = placed.type === 'deferred' ? yield* placed.draw() : placed;
    const bitmap = item.type === 'line' ? paintLine(item, width, scope) : 'bitmap' in item ? item.bitmap : undefined;
    if (bitmap) parts.push({ bitmap, x: 'x' in item ? item.x : 0, y: height });
    height += bitmap?.height ?? (item.type === 'feed' ? item.dots : 0);
    yield;
  }
  return { height, drawOn: (target, top) => parts.forEach(({ bitmap, x, y }) => target.draw(bitmap, x, top + y)) };
}
