import { Bitmap } from '../../image/bitmap.js';
import type { Work } from '../../support/slices.js';
import type { Placed } from '../items.js';
import { paintApart } from '../paint.js';
import type { Scope } from '../scope.js';

/** Paints items on one bitmap, which a page or a section then turns. */
export function* paintItems(items: readonly Placed[], width: number, scope: Scope): Work<Bitmap> {
  const painting = yield* paintApart(items, width, scope);
  const whole = new Bitmap(width, painting.height);
  painting.drawOn(whole, 0);
  return whole;
}
