// Flex and grid containers print as tables, or as a stack where they have one column.
import type { Align, Block, Cell, Length, TableBlock } from '../../receipt/types.js';
import { compact, isPercent, parseLength } from '../attributes.js';
import { cellOf } from '../tables/cell.js';
import type { Context } from '../context.js';
import { alignOf, type Declarations, NO_DECLARATIONS, parseDeclarations } from '../css/declarations.js';
import { type Column, hasShareFor } from './floats.js';
import { isElement, type StyledElement, type Reader } from '../reader.js';

interface Item extends Column {
  css: Declarations;
}

/** Applies a flex or grid alignment. Only its last word counts, as in `safe center`, `flex-end` or `start end`. */
function withAlignment(context: Context, value: string | undefined): Context {
  const align = alignOf(/\w*$/.exec(value ?? '')?.[0] ?? '', context.dir === 'rtl');
  return align ? { ...context, align } : context;
}

/** Reads a container's items. `self` is the CSS property with which an item sets its own horizontal alignment. */
function itemsOf(parent: StyledElement, reader: Reader, self?: string): Item[] {
  const items: Item[] = [];
  reader.eachPart(
    parent,
    ({ tag, css }) => tag !== 'slot' && css.display !== 'contents',
    (part) => {
      if (Array.isArray(part)) return void items.push({ blocks: part, css: NO_DECLARATIONS });
      const { element, css, context } = part;
      // An inline item is a block here, so its own text-align counts.
      const inherited = withAlignment({ ...parent.context, align: context.align }, self && css[self]);
      items.push({ blocks: reader.blocks([element], inherited), width: parseLength(css.width ?? ''), css });
    },
  );
  return items;
}

function tableOf(rows: Cell[][], widths: (Length | 'auto')[], { dir }: Context): TableBlock {
  return compact({ type: 'table', rows, widths, dir: dir === 'rtl' ? dir : undefined });
}

/** Whether an item takes up spare room, so that none is left for `justify-content` to share out. */
function takesSpareRoom(node: Node): boolean {
  const css = parseDeclarations((isElement(node) && node.getAttribute('style')) || '');
  const grow = css['flex-grow'] ?? css.flex?.replace(/^auto$/, '1') ?? '0';
  // Two automatic margins centre the item, as `justify-content` may do too.
  return parseFloat(grow) > 0 || (css['margin-left'] === 'auto') !== (css['margin-right'] === 'auto');
}

/** The side that `justify-content` packs a row to, if it does. */
function packedSide(justify: string, isReversed: boolean, { dir }: Context): Align | undefined {
  const word = /[\w-]*$/.exec(justify)?.[0] ?? '';
  const isFlipped = (dir === 'rtl') !== (isReversed && word.startsWith('flex-'));
  if (word.endsWith('start')) return isFlipped ? 'right' : 'left';
  return alignOf(word.replace('flex-', ''), isFlipped);
}

/** Aligns a cell's text, unless it has an alignment of its own. */
function alignText(cell: Cell, align: Align): void {
  const [first] = cell.content ?? [];
  const isTall = cell.content?.length === 1 && first.type === 'group' && first.minHeight && first.content.length === 1;
  const target = isTall ? first.content[0] : cell;
  if ('text' in target) target.align ??= align;
}

function flexRow(items: Item[], justify: string, side: Align | undefined, context: Context): Block[] {
  if (items.length < 2 || items.every(({ blocks }) => !blocks.length)) return items.flatMap(({ blocks }) => blocks);
  const cells = items.map(({ blocks }) => cellOf(blocks));
  const widths = items.map(({ width }) => width ?? 'auto');
  if (side) return [{ ...tableOf([cells], widths, context), fit: true, align: side }];
  if (/space-(around|evenly)/.test(justify)) {
    for (const cell of cells) alignText(cell, 'center');
    const share = parseLength(`${100 / cells.length}%`) as Length;
    return [
      tableOf(
        [cells],
        cells.map(() => share),
        context,
      ),
    ];
  }
  // A row is the usual way to put a name on the left and a price on the right.
  alignText(cells[cells.length - 1], context.dir === 'rtl' ? 'left' : 'right');
  return [tableOf([cells], widths, context)];
}

/** Splits a row with `flex-wrap` into lines, wherever its percentage widths would exceed 100. */
function linesOf(items: Item[]): Item[][] {
  const lines: Item[][] = [[]];
  for (const item of items) {
    const line = lines[lines.length - 1];
    if (isPercent(item.width) && line.length && !hasShareFor(line, item)) lines.push([item]);
    else line.push(item);
  }
  return lines;
}

export function readFlex(flex: StyledElement, reader: Reader): Block[] {
  const { css } = flex;
  const direction = css['flex-direction'] ?? css['flex-flow'] ?? '';
  const isColumn = direction.includes('column');
  const isReversed = /(row|column)-reverse/.test(direction);
  const children = reader.children(flex.element);
  const justify =
    children.filter(isElement).length > 1 && children.some(takesSpareRoom) ? '' : (css['justify-content'] ?? '');
  const side = isColumn ? undefined : packedSide(justify, isReversed, flex.context);
  // Text is at the start of the line by default, so for `start` it keeps the alignment that it inherits.
  const isAtStart = justify.endsWith('start') && !isReversed;
  const context = withAlignment(flex.context, isColumn ? css['align-items'] : isAtStart ? undefined : side);
  const items = itemsOf({ ...flex, context }, reader, isColumn ? 'align-self' : undefined);
  items.sort((a, b) => (Number(a.css.order) || 0) - (Number(b.css.order) || 0));
  const wraps = !isColumn && /(^|\s)wrap/.test(css['flex-wrap'] ?? css['flex-flow'] ?? '');
  const lines = (wraps ? linesOf(items) : [items]).map((line) => (isReversed ? line.reverse() : line));
  return lines.flatMap((line) =>
    isColumn ? line.flatMap(({ blocks }) => blocks) : flexRow(line, justify, side, context),
  );
}

function columnsOf(template: string): (Length | 'auto')[] {
  const tracks = template
    .replace(/\[[^[\]]*\]/g, ' ')
    .replace(/(?:minmax|fit-content|calc|var)\([^()]*\)/g, (track) => /[\d.]{1,6}fr/.exec(track)?.[0] ?? 'auto')
    .replace(/repeat\(([^,()]*),([^()]*)\)/g, (_, count: string, list: string) =>
      ` ${list} `.repeat(Math.min(Math.abs(Number(count)) || 1, 1000)),
    )
    .trim()
    .split(/\s+/);
  // Fractions are percentages only where there is no other kind of track.
  const shares = tracks.map((track) => (track.endsWith('fr') ? parseFloat(track) : NaN));
  const total = shares.reduce((sum, share) => sum + share);
  return tracks.map((track, i) => parseLength(total ? `${(100 * shares[i]) / total}%` : track) ?? 'auto');
}

function spanOf(value: string, columns: number): number {
  const [start, end] = value.split('/').map(Number);
  const span = Number(/span\s+(\d+)/.exec(value)?.[1]) || (end < 0 ? columns + 2 + end : end) - start;
  return Math.min(columns, Math.max(1, Math.floor(span) || 1));
}

/** Reads a grid as a table. Items fill the columns in document order. */
export function readGrid(grid: StyledElement, reader: Reader): Block[] {
  const { css } = grid;
  const context = withAlignment(grid.context, css['justify-items'] ?? css['place-items']);
  const items = itemsOf({ ...grid, context }, reader, 'justify-self');
  const widths = columnsOf(css['grid-template-columns'] ?? 'auto');
  if (widths.length < 2) return items.flatMap(({ blocks }) => blocks);
  const rows: Cell[][] = [];
  let free = 0;
  for (const item of items) {
    const colspan = spanOf(item.css['grid-column'] ?? '', widths.length);
    if (colspan > free) {
      rows.push([]);
      free = widths.length;
    }
    rows[rows.length - 1].push({ ...cellOf(item.blocks), ...(colspan > 1 && { colspan }) });
    free -= colspan;
  }
  return [tableOf(rows, widths, context)];
}
