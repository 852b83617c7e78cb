// A cell's padding and height.
import type { Block, Length } from '../receipt/types.js';
import { compact, parseLength } from './attributes.js';
import { heightOf, withHeight } from './box.js';
import { NO_DECLARATIONS } from './css.js';
import type { Opened } from './reader.js';

const CHARACTER = 12;

/** A deeper indent would leave narrow paper no room for the columns. */
const DEEPEST = 10 * CHARACTER;

const ROUGH_DOTS: Record<string, number | undefined> = { mm: 8, ch: CHARACTER, '%': 4 };

function roughDots(length: Length | undefined): number {
  if (typeof length !== 'string') return length ?? 0;
  return parseFloat(length) * (ROUGH_DOTS[length.replace(/[\d.]+/, '')] ?? 1);
}

const paddingOf = ({ css }: Opened, side: string): Length | undefined => parseLength(css[`padding-${side}`] ?? '');

/**
 * The padding on the side that the text is aligned to, where it sets the cell apart. Columns are a character apart
 * anyway, so padding that only keeps them apart is no indent.
 */
function indented(blocks: Block[], cell: Opened, isFirst: boolean): Block[] {
  const { align, dir } = cell.context;
  const start = dir === 'rtl' ? 'right' : 'left';
  const side = align ?? start;
  const padding = paddingOf(cell, side);
  if (!padding || !blocks.length) return blocks;
  const dots = roughDots(padding);
  const isLopsided = dots - roughDots(paddingOf(cell, side === 'left' ? 'right' : 'left')) >= CHARACTER / 2;
  const isIndent = dots >= 2 * CHARACTER || (isLopsided && (dots > CHARACTER || (isFirst && side === start)));
  if (!isIndent) return blocks;
  const margin = dots > DEEPEST ? DEEPEST : padding;
  return [compact({ type: 'group', content: blocks, [side === 'left' ? 'marginLeft' : 'marginRight']: margin })];
}

function ownHeight({ element, names, css }: Opened): Length | undefined {
  if (css === NO_DECLARATIONS && !names.includes('height')) return undefined;
  return heightOf(css, element.getAttribute('height'));
}

/** A cell's content with its indent and height. The first cell carries the height of its row. */
export function cellContent(blocks: Block[], cell: Opened, row: Opened, isFirst: boolean): Block[] {
  const content = cell.css === NO_DECLARATIONS ? blocks : indented(blocks, cell, isFirst);
  return withHeight(withHeight(content, ownHeight(cell)), isFirst ? ownHeight(row) : undefined);
}

/** Whether an empty cell has enough padding to stand for a blank line. */
export function isSpacer(cell: Opened): boolean {
  return roughDots(paddingOf(cell, 'top')) + roughDots(paddingOf(cell, 'bottom')) >= CHARACTER;
}
