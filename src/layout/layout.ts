import type { Receipt } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { loadBidi } from '../text/load.js';
import type { Repertoire } from '../text/encoding/repertoire.js';
import { type CellStyle, StyleCache } from '../text/style.js';
import { Typesetter } from '../text/typesetter.js';
import { measureBlock, measureBlocks } from './measure.js';
import type { Item } from './items.js';
import { place, type Scope, warnUnsupported } from './scope.js';
import { ReceiptFlow } from './receipt-flow.js';

export interface LayoutInput extends Pick<
  Scope,
  'profile' | 'abilities' | 'warnings' | 'pictures' | 'logos' | 'rasterizer'
> {
  repertoire: Repertoire;
  /** Throws if the receipt is certain to pass a limit. Without it, layout finds that out as it goes. */
  checkSize?(receipt: Receipt, scope: Scope): void;
}

const DENSITY_ADVICE = `Use bold text, or set the density with the maker's tool. If the printer's manual has DC2 # or ESC 7, add "+DC2 #" or "+ESC 7" to the profile's commands`;

function createScope(receipt: Receipt, input: LayoutInput): Scope {
  const { profile, abilities, warnings, repertoire, rasterizer } = input;
  const hasStyle = (style: CellStyle): boolean => {
    if (style.red && !abilities.red) warnUnsupported(scope, 'second colour', 'red prints in black');
    if (style.underline && style.rotate) warnUnsupported(scope, 'underline for rotated text', 'it was left out');
    return abilities.hasStyle(style);
  };
  const options = {
    repertoire,
    styles: new StyleCache(profile.fontB),
    warnings,
    drawAll: receipt.draw ?? false,
    hasStyle,
    rasterizer,
    bidi: loadBidi.now,
  };
  const scope: Scope = {
    ...input,
    typesetter: new Typesetter(options),
    measure: measureBlocks,
    boxed: false,
    station: 'receipt',
    areas: { dots: 0 },
  };
  return scope;
}

/** Places a receipt on one model's paper. What that model cannot print itself comes out as dots. */
export function* layout(receipt: Receipt, input: LayoutInput): Work<Iterable<Item>> {
  const { content, copies = 1 } = receipt;
  const scope = createScope(receipt, input);
  if (receipt.speed && !scope.abilities.speed) warnUnsupported(scope, 'speed setting', 'it was skipped');
  if (receipt.density !== undefined && !scope.abilities.density)
    warnUnsupported(scope, 'density setting', `it was skipped. ${DENSITY_ADVICE}`);
  input.checkSize?.(receipt, scope);
  const flow = new ReceiptFlow(copies, scope);
  // Nothing stands beside a top-level block, so each is placed as soon as it is measured, and its measures are freed.
  for (const block of content) {
    yield* place(yield* measureBlock(block, scope), 0, scope.profile.width, flow);
    yield;
  }
  // The last cut ends the last label, so without it the next copy would start on that label.
  return yield* flow.finish(scope.profile.label && receipt.cut === 'none' ? undefined : receipt.cut);
}
