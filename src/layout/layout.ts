import { checkLimit } from '../receipt/limits.js';
import type { Receipt } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { loadBidi } from '../text/load.js';
import type { Repertoire } from '../text/repertoire.js';
import { type CellStyle, Styles } from '../text/style.js';
import { Typesetter } from '../text/typesetter.js';
import { measureBlocks } from './blocks.js';
import { type Item, lengthOf, totalLength } from './items.js';
import { drawForeignLines } from './paint.js';
import { place, type Scope, warnUnsupported } from './scope.js';

export interface LayoutInput extends Pick<Scope, 'profile' | 'abilities' | 'warnings' | 'pictures' | 'logos' | 'pen'> {
  repertoire: Repertoire;
}

function createScope(receipt: Receipt, input: LayoutInput): Scope {
  const { profile, abilities, warnings, repertoire, pen } = input;
  const hasStyle = (style: CellStyle): boolean => {
    if (style.red && !abilities.red) warnUnsupported(scope, 'second colour', 'red prints in black');
    return abilities.hasStyle(style);
  };
  const typeCase = {
    repertoire,
    styles: new Styles(profile.fontB),
    warnings,
    drawAll: receipt.draw ?? false,
    hasStyle,
    pen,
    bidi: loadBidi.now,
  };
  const scope: Scope = {
    ...input,
    typesetter: new Typesetter(typeCase),
    measure: measureBlocks,
    boxed: false,
    station: 'receipt',
  };
  return scope;
}

/** Adds the closing cut, before any presenter step at the end, unless the receipt has just been cut. */
function addCut(items: Item[], { cut = 'partial' }: Receipt, scope: Scope): void {
  let station = 'receipt';
  let uncut = false;
  for (const item of items) {
    if (item.type === 'station') station = item.station;
    else if (item.type === 'cut') uncut = false;
    else if (
      station !== 'journal' &&
      (lengthOf(item) > 0 || item.type === 'raw' || item.type === 'logo' || item.type === 'mark')
    )
      uncut = true;
  }
  if (uncut && cut !== 'none')
    items.splice(items.findLastIndex((item) => item.type !== 'presenter') + 1, 0, { type: 'cut', mode: cut });
  if (!items.length) scope.warnings.add('empty', 'The receipt has nothing to print.');
}

/** Places a receipt on one model's paper. What that model cannot print itself comes out as dots. */
export function* layout(receipt: Receipt, input: LayoutInput): Work<Item[]> {
  const scope = createScope(receipt, input);
  const { width } = scope.profile;
  for (const setting of ['density', 'speed'] as const)
    if (receipt[setting] !== undefined && !scope.abilities[setting])
      warnUnsupported(scope, `${setting} setting`, 'it was skipped');
  let items = yield* place(yield* measureBlocks(receipt.content, scope), 0, width);
  yield* drawForeignLines(items, width, scope);
  addCut(items, receipt, scope);
  const { copies = 1 } = receipt;
  checkLimit('dots', totalLength(items) * copies);
  // One sale opens the drawer once, however many copies it has.
  const copy = copies > 1 ? items.filter((item) => item.type !== 'drawer') : [];
  for (let made = 1; made < copies; made++) items = items.concat(copy);
  return items;
}
