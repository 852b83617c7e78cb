// A cell's padding and height.
import type { Block, Length } from '../../receipt/types.js';
import { compact, parseLength } from '../attributes.js';
import { heightOf, withHeight } from '../css/box.js';
import { NO_DECLARATIONS } from '../css/declarations.js';
import type { StyledElement } from '../reader.js';

const CHARACTER_DOTS = 12;

/** A deeper indent would leave no room for the columns on narrow paper. */
const MAX_INDENT_DOTS = 10 * CHARACTER_DOTS;

/** Dots per unit, good enough to compare paddings. One percent is of the narrowest paper, which has 384 dots. */
const ROUGH_DOTS: Record<string, number | undefined> = { mm: 8, ch: CHARACTER_DOTS, '%': 4 };

function roughDots(length: Length | undefined): number {
  if (typeof length !== 'string') return length ?? 0;
  return parseFloat(length) * (ROUGH_DOTS[length.replace(/[\d.]+/, '')] ?? 1);
}

const paddingOf = ({ css }: StyledElement, side: string): Length | undefined =>
  parseLength(css[`padding-${side}`] ?? '');

/**
 * Indents a cell by its padding on the side that its text is aligned to. Columns are one character apart anyway, so
 * padding that only separates columns is ignored.
 */
function indented(blocks: Block[], cell: StyledElement, isFirst: boolean): Block[] {
  const { align, dir } = cell.context;
  const start = dir === 'rtl' ? 'right' : 'left';
  const side = align ?? start;
  const padding = paddingOf(cell, side);
  if (!padding || !blocks.length) return blocks;
  const dots = roughDots(padding);
  const isLopsided = dots - roughDots(paddingOf(cell, side === 'left' ? 'right' : 'left')) >= CHARACTER_DOTS / 2;
  const isIndent = dots >= 2 * CHARACTER_DOTS || (isLopsided && (dots > CHARACTER_DOTS || (isFirst && side === start)));
  if (!isIndent) return blocks;
  const margin = dots > MAX_INDENT_DOTS ? MAX_INDENT_DOTS : padding;
  return [compact({ type: 'group', content: blocks, [side === 'left' ? 'marginLeft' : 'marginRight']: margin })];
}

function ownHeight({ element, attributeNames, css }: StyledElement): Length | undefined {
  if (css === NO_DECLARATIONS && !attributeNames.includes('height')) return undefined;
  return heightOf(css, element.getAttribute('height'));
}

/** A cell's content with its indent and height. The first cell carries the height of its row. */
export function cellContent(blocks: Block[], cell: StyledElement, row: StyledElement, isFirst: boolean): Block[] {
  const content = cell.css === NO_DECLARATIONS ? blocks : indented(blocks, cell, isFirst);
  return withHeight(withHeight(content, ownHeight(cell)), isFirst ? ownHeight(row) : undefined);
}

/** Whether an empty cell has enough padding to stand for a blank line. */
export function isSpacer(cell: StyledElement): boolean {
  return roughDots(paddingOf(cell, 'top')) + roughDots(paddingOf(cell, 'bottom')) >= CHARACTER_DOTS;
}
