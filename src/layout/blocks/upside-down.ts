import { rotate } from '../../image/rotate.js';
import type { Work } from '../../support/slices.js';
import type { Flow } from '../flow.js';
import { type Dots, isAction, isNative, lengthOf, type Placed } from '../items.js';
import { paintItems } from './paint-items.js';
import { type MeasuredBlock, place, type Scope } from '../scope.js';

function* drawTurned(item: Placed, x: number, width: number, scope: Scope): Work<Dots> {
  return { type: 'dots', x, bitmap: rotate(yield* paintItems([item], width, scope), 2) };
}

/** Turns content by 180 degrees, so that its last line is printed first. */
export function* placeUpsideDown(box: MeasuredBlock, x: number, width: number, flow: Flow, scope: Scope): Work {
  // A printer turns a line about the middle of the paper, so the line is laid out at the mirrored position.
  const paper = scope.profile.width;
  const native = scope.abilities.upsideDown && !scope.boxed;
  const items = yield* place(box, native ? paper - x - width : 0, width);
  const turn = (item: Placed): Placed => {
    if (item.type === 'feed') return item;
    if (native && item.type === 'line' && isNative(item)) return { ...item, upsideDown: true };
    return {
      type: 'deferred',
      height: lengthOf(item),
      draw: () => drawTurned(item, native ? 0 : x, native ? paper : width, scope),
    };
  };
  for (const item of items.filter((item) => !isAction(item)).reverse()) flow.add(turn(item));
  for (const item of items) if (isAction(item)) flow.add(item);
}
