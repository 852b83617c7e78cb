import type { GroupBlock } from '../../receipt/types.js';
import { PrintError } from '../../support/errors.js';
import type { Work } from '../../support/slices.js';
import type { Flow } from '../flow.js';
import { loadUpsideDownLayout } from '../load.js';
import { type MeasuredBlock, place, type Scope, toDots, warnUnsupported } from '../scope.js';

function* placeGroup(
  group: GroupBlock,
  box: MeasuredBlock,
  left: number,
  room: number,
  flow: Flow,
  scope: Scope,
): Work {
  const { marginLeft = 0, marginRight = 0, minHeight = 0, upsideDown, station = scope.station } = group;
  const x = left + toDots(marginLeft, room, scope.profile);
  const width = left + room - toDots(marginRight, room, scope.profile) - x;
  if (width < 1)
    throw new PrintError('does-not-fit', `Margins of ${marginLeft} and ${marginRight} leave no room in ${room} dots.`);
  if (station !== scope.station) flow.add({ type: 'station', station });
  const { length: top, cuts } = flow;
  yield* upsideDown
    ? loadUpsideDownLayout.now().placeUpsideDown(box, x, width, flow, scope)
    : place(box, x, width, flow);
  const lacking = top + toDots(minHeight, room, scope.profile) - flow.length;
  // A group with a cut in it is not padded, because the blank paper would come out as a receipt of its own.
  if (lacking > 0 && flow.cuts === cuts) flow.add({ type: 'feed', dots: lacking, filler: true });
  if (station !== scope.station) flow.add({ type: 'station', station: scope.station });
}

export function* measureGroup(group: GroupBlock, scope: Scope): Work<MeasuredBlock> {
  const { marginLeft = 0, marginRight = 0, minHeight = 0, upsideDown } = group;
  let { station = scope.station, content } = group;
  if (station !== scope.station && scope.boxed)
    throw new PrintError('invalid-receipt', 'A station cannot be chosen inside a table or a page.');
  if (station !== 'receipt' && !scope.abilities.journal) {
    warnUnsupported(
      scope,
      'journal station',
      station === 'both' ? 'only the receipt was printed' : 'what is meant for it alone was skipped',
    );
    if (station === 'journal') content = [];
    station = 'receipt';
  }
  // Pages and flash logos cannot be turned, so a turned group that has more than text counts as boxed and draws them.
  const boxed =
    scope.boxed || (upsideDown === true && content.some((block) => block.type !== 'text' && block.type !== 'rule'));
  const isSame = station === scope.station && boxed === scope.boxed;
  const box = yield* scope.measure(content, isSame ? scope : { ...scope, station, boxed });
  if (isSame && !marginLeft && !marginRight && !minHeight && !upsideDown) return box;
  const margins = toDots(marginLeft, 0, scope.profile) + toDots(marginRight, 0, scope.profile);
  return {
    least: box.least + margins,
    min: box.min + margins,
    max: box.max + margins,
    word: (box.word ?? box.min) + margins,
    place: (left, room, flow) => placeGroup({ ...group, station }, box, left, room, flow, scope),
  };
}
