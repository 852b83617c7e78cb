import type { Block } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { measureBarcode } from './barcodes.js';
import { measureGroup } from './group.js';
import type { Item } from './items.js';
import { measurePage } from './page.js';
import { measureText, repeated } from './paragraph.js';
import { measureImage, measureLogo } from './pictures.js';
import { type Box, place, type Scope, toDots, warnUnsupported } from './scope.js';
import { measureTable, RULES } from './table.js';

/** A block that asks for no width. */
function widthless(make: (x: number, width: number) => Item | undefined): Box {
  return {
    least: 0,
    min: 0,
    max: 0,
    place(x, width, flow): void {
      const item = make(x, width);
      if (item) flow.add(item);
    },
  };
}

function optional(ability: 'drawer' | 'buzzer' | 'presenter' | 'blackMark', item: Item, scope: Scope): Box {
  if (scope.abilities[ability]) return widthless(() => item);
  warnUnsupported(scope, ability === 'blackMark' ? 'black-mark sensor' : ability, 'that step was skipped');
  return widthless(() => undefined);
}

function* measureBlock(block: Block, scope: Scope): Work<Box> {
  const { profile } = scope;
  switch (block.type) {
    case 'text':
      return measureText(block, scope);
    case 'group':
      return yield* measureGroup(block, scope);
    case 'table':
      return yield* measureTable(block, scope);
    case 'page':
      return yield* measurePage(block, scope);
    case 'image':
      return measureImage(block, scope);
    case 'logo':
      return measureLogo(block, scope);
    case 'barcode':
      return measureBarcode(block, scope);
    case 'rule':
      return widthless((x, width) => repeated(RULES[block.style ?? 'solid'], {}, x, width, scope));
    case 'feed': {
      if (block.to) return optional('blackMark', { type: 'mark' }, scope);
      const { length = 0, lines = block.length === undefined ? 1 : 0 } = block;
      return widthless((_, width) => ({
        type: 'feed',
        dots: lines * profile.lineSpacing + toDots(length, width, profile),
      }));
    }
    case 'drawer':
    case 'buzzer':
    case 'presenter':
      return optional(block.type, block, scope);
    case 'cut':
    case 'raw':
      return widthless(() => block);
  }
}

/** Measures blocks that stand one below the other. */
export function* measureBlocks(blocks: readonly Block[], scope: Scope): Work<Box> {
  const boxes: Box[] = [];
  for (const block of blocks) {
    boxes.push(yield* measureBlock(block, scope));
    yield;
  }
  const widest = (measure: 'least' | 'min' | 'max'): number =>
    boxes.reduce((most, box) => Math.max(most, box[measure]), 0);
  return {
    least: widest('least'),
    min: widest('min'),
    max: widest('max'),
    *place(x, width, flow): Work {
      for (const box of boxes) {
        yield* place(box, x, width, flow);
        yield;
      }
    },
  };
}
