import { attachElement, originOf } from '../receipt/origins.js';
import type { Block } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { measureBarcode } from './blocks/barcodes.js';
import type { Flow } from './flow.js';
import { measureGroup } from './blocks/group.js';
import type { Item } from './items.js';
import { measureText, ruleLine } from './blocks/paragraph.js';
import { loadPageLayout, loadPictureLayout } from './load.js';
import { type MeasuredBlock, place, type Scope, toDots, warnUnsupported } from './scope.js';
import { measureTable } from './table/table.js';

/** A block such as a rule or a cut, which does not make its column any wider. */
function widthless(make: (x: number, width: number) => Item | undefined): MeasuredBlock {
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

const NOTHING = widthless(() => undefined);

function optional(ability: 'drawer' | 'buzzer' | 'presenter' | 'blackMark', item: Item, scope: Scope): MeasuredBlock {
  if (scope.abilities[ability]) return widthless(() => item);
  warnUnsupported(scope, ability === 'blackMark' ? 'black-mark sensor' : ability, 'that step was skipped');
  return NOTHING;
}

function* measureKind(block: Block, scope: Scope): Work<MeasuredBlock> {
  const { profile } = scope;
  switch (block.type) {
    case 'text':
      return measureText(block, scope);
    case 'group':
      return yield* measureGroup(block, scope);
    case 'table':
      return yield* measureTable(block, scope);
    case 'page':
      return yield* loadPageLayout.now().measurePage(block, scope);
    case 'image':
      return { ...loadPictureLayout.now().measureImage(block, scope), word: 1 };
    case 'logo':
      return loadPictureLayout.now().measureLogo(block, scope);
    case 'barcode':
      return measureBarcode(block, scope);
    case 'rule':
      return widthless((x, width) => ruleLine(block, x, width, scope));
    case 'feed': {
      if (block.to && (block.lines || block.length))
        scope.warnings.add('unsupported', 'A feed to the black mark has no "lines" or "length", so that was skipped.');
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

/** Runs the work so that its errors and warnings point to the element. */
function* attributedTo<T>(element: Element, work: Work<T>, { warnings }: Scope): Work<T> {
  const outer = warnings.currentElement;
  warnings.currentElement = element;
  try {
    return yield* work;
  } catch (error) {
    throw attachElement(error, element);
  } finally {
    warnings.currentElement = outer;
  }
}

export function* measureBlock(block: Block, scope: Scope): Work<MeasuredBlock> {
  const element = originOf(block);
  if (!element) return yield* measureKind(block, scope);
  const box = yield* attributedTo(element, measureKind(block, scope), scope);
  return { ...box, place: (x, width, flow) => attributedTo(element, place(box, x, width, flow), scope) };
}

function* placeEach(boxes: MeasuredBlock[], x: number, width: number, flow: Flow): Work {
  for (const box of boxes) {
    yield* place(box, x, width, flow);
    yield;
  }
}

/** Measures blocks that stand one below the other. */
export function* measureBlocks(blocks: readonly Block[], scope: Scope): Work<MeasuredBlock> {
  if (!blocks.length) return NOTHING;
  if (blocks.length === 1) return yield* measureBlock(blocks[0], scope);
  const boxes: MeasuredBlock[] = [];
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
    word: boxes.reduce((most, box) => Math.max(most, box.word ?? box.min), 0),
    place: (x, width, flow) => placeEach(boxes, x, width, flow),
  };
}
