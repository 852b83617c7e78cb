// Flex and grid containers print as tables, or as a stack where they have one column.
import type { Align, Block, Cell, Length } from '../receipt/types.js';
import { compact, parseLength } from './attributes.js';
import { cellOf } from './cell.js';
import type { Context } from './context.js';
import { alignOf, type Declarations, NO_DECLARATIONS } from './css.js';
import type { Opened, Reader } from './reader.js';

interface Item {
  blocks: Block[];
  css: Declarations;
}

/** Takes the last word, as in `safe center`, `flex-end` or the shorthand `start end`. */
function placed(context: Context, value: string | undefined): Context {
  const align = alignOf(/\w*$/.exec(value ?? '')?.[0] ?? '', context.dir === 'rtl');
  return align ? { ...context, align } : context;
}

/** `self` names the property with which one item places itself across the paper. */
function itemsOf(parent: Opened, reader: Reader, self?: string): Item[] {
  const items: Item[] = [];
  reader.eachPart(
    parent,
    ({ tag, css }) => tag !== 'slot' && css.display !== 'contents',
    (part) => {
      if (Array.isArray(part)) return void items.push({ blocks: part, css: NO_DECLARATIONS });
      const { element, css, context } = part;
      // An inline item is a block here, so its own text-align counts.
      const inherited = placed({ ...parent.context, align: context.align }, self && css[self]);
      items.push({ blocks: reader.blocks([element], inherited), css });
    },
  );
  return items;
}

function tableOf(rows: Cell[][], widths: (Length | 'auto')[], { dir }: Context): Block[] {
  return [compact({ type: 'table', rows, widths, dir: dir === 'rtl' ? dir : undefined })];
}

export function readFlex(flex: Opened, reader: Reader): Block[] {
  const { css } = flex;
  const isColumn = (css['flex-direction'] ?? css['flex-flow'])?.includes('column');
  const context = placed(flex.context, css[isColumn ? 'align-items' : 'justify-content']);
  const items = itemsOf({ ...flex, context }, reader, isColumn ? 'align-self' : undefined);
  if (isColumn || items.length < 2) return items.flatMap(({ blocks }) => blocks);
  // A row is the usual way to put a name on the left and a price on the right.
  const cells = items.map(({ blocks }) => cellOf(blocks));
  const last = cells[cells.length - 1];
  const end: Align = context.dir === 'rtl' ? 'left' : 'right';
  if (last.text !== undefined) last.align ??= end;
  const widths = items.map((item) => parseLength(item.css.width ?? '') ?? 'auto');
  return tableOf([cells], widths, context);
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

/** Items fill the columns in their order. */
export function readGrid(grid: Opened, reader: Reader): Block[] {
  const { css } = grid;
  const context = placed(grid.context, css['justify-items'] ?? css['place-items']);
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
  return tableOf(rows, widths, context);
}
