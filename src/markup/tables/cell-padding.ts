// A cell's padding and height.
import type { Block, Length } from '../../receipt/types.js';
import { compact, parseLength } from '../attributes.js';
import { heightOf, withHeight } from '../css/box.js';
import { NO_DECLARATIONS } from '../css/declarations.js';
import type { StyledElement } from '../reader.js';

const CHARACTER_DOTS = 12;

/** A deeper indent would leave narrow paper no room for the columns. */
const MAX_INDENT_DOTS = 10 * CHARACTER_DOTS;

const ROUGH_DOTS: Record<string, number | undefined> = { mm: 8, ch: CHARACTER_DOTS, '%': 4 };

function roughDots(length: Length | undefined): number {
  if (typeof length !== 'string') return length ?? 0;
  return parseFloat(length) * (ROUGH_DOTS[length.replace(/[\d.]+/, '')] ?? 1);
}

const paddingOf = ({ css }: StyledElement, side: string): Length | undefined =>
  parseLength(css[`padding-${side}`] ?? '');

/**
 * The padding on the side that the text is aligned to, where it sets the cell apart. Columns are a character apart
 * anyway, so padding that only keeps them apart is no indent.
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

function ownHeight({ element, attributeNames: names, css }: StyledElement): Length | undefined {
  if (css === NO_DECLARATIONS && !names.includes('height')) return undefined;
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
