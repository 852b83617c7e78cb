// Floats, and inline blocks with a width, print in one table row with the line that they stand on.
import type { Align, Block, Length } from '../../receipt/types.js';
import { compact, isPercent } from '../attributes.js';
import { cellOf } from '../tables/cell.js';
import type { Context } from '../context.js';
import { isPositioned } from './inline-boxes.js';
import type { StyledElement } from '../reader.js';
import { BLOCKS, PICTURES } from '../tags.js';

export interface Column {
  blocks: Block[];
  width?: Length;
}

export interface Float extends Column {
  side: 'left' | 'right';
}

export function floatSide({ tag, css }: StyledElement, { dir }: Context): Float['side'] | undefined {
  const { float } = css;
  if (float === 'left' || float === 'right') return float;
  if (float === 'inline-start' || float === 'inline-end')
    return (float === 'inline-start') === (dir === 'rtl') ? 'right' : 'left';
  // Inline text that is positioned against the right edge is treated as a right float.
  const isPinned = isPositioned(css) && (css.right ?? 'auto') !== 'auto' && (css.left ?? 'auto') === 'auto';
  return isPinned && !BLOCKS.has(tag) && !PICTURES.has(tag) ? 'right' : undefined;
}

/** With more floats or columns on one line, each would be too narrow to read, so a new line starts. */
const MAX_FLOATS = 5;
const MAX_COLUMNS = 8;

/** A browser's characters are narrower than a printer's, so text that fills one pixel needs about this many dots. */
const DOTS_PER_TEXT_PIXEL = 1.5;
const CHARACTER_DOTS = 12;

const percentOf = ({ width }: Column): number => (isPercent(width) ? parseFloat(String(width)) : 0);

/** Whether the percentages of a line leave room for one more. */
export function hasShareFor(line: Column[], next: Column): boolean {
  return Math.round(line.reduce((sum, column) => sum + percentOf(column), percentOf(next))) <= 100;
}

/**
 * Whether another float fits on the line. A new line starts when the line has floats on both sides and the first side
 * comes again, or when the percentage widths would exceed 100.
 */
export function fitsBeside(floats: Float[], next: Float): boolean {
  const startsOver = next.side === floats[0].side && floats.some(({ side }) => side !== next.side);
  return !startsOver && hasShareFor(floats, next) && floats.length < MAX_FLOATS;
}

export function fitsAfter(columns: Column[], next: Column): boolean {
  return hasShareFor(columns, next) && columns.length < MAX_COLUMNS;
}

/**
 * Makes a column of an inline block. A width in pixels grows if the text fits on one line in a browser but not in dots.
 */
export function inlineColumn(blocks: Block[], width: Length): Column {
  const [block] = blocks;
  if (typeof width !== 'number' || blocks.length !== 1 || block.type !== 'text') return { blocks, width };
  const spans = [block.text].flat();
  const needed =
    CHARACTER_DOTS * spans.reduce((sum, span) => sum + (typeof span === 'string' ? span : span.text).length, 0);
  return { blocks, width: needed <= width * DOTS_PER_TEXT_PIXEL ? Math.max(width, needed) : width };
}

/** An inline block that is alone on its line takes the alignment of that line, unless it fills the line. */
export function singleColumnBlocks({ blocks, width }: Column, align: Align | undefined): Block[] {
  return blocks.length === 1 && blocks[0].type === 'text' && width !== '100%'
    ? [compact({ ...blocks[0], align })]
    : blocks;
}

/** Makes one table row of the floats and the columns of a line. `line` is in reading order. */
export function rowOf(floats: Float[], line: Column[], rtl: boolean): Block[] {
  const parts: Column[] = [
    ...floats.filter(({ side }) => side === 'left'),
    ...(rtl ? line.toReversed() : line),
    ...floats.filter(({ side }) => side === 'right').reverse(),
  ];
  if (parts.length === 1 || parts.every(({ blocks }) => !blocks.length)) return parts[0].blocks;
  const cells = parts.map(({ blocks }) => cellOf(blocks));
  return [{ type: 'table', rows: [cells], widths: parts.map(({ width }) => width ?? 'auto') }];
}
