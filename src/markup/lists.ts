import type { Block, Cell } from '../receipt/types.js';
import { integer } from '../support/checks.js';
import { asNumber, attribute } from './attributes.js';
import { cellOf } from './tables/cell.js';
import { formatNumber, itemCounter } from './list-numbering.js';
import type { StyledElement, Reader } from './reader.js';

const TYPES: Record<string, string | undefined> = {
  1: 'decimal',
  a: 'lower-alpha',
  A: 'upper-alpha',
  i: 'lower-roman',
  I: 'upper-roman',
};
const ordinal = asNumber(integer(-1_000_000, 1_000_000));

/** The bullet is a hyphen, which every printer has in every code page. */
function markerOf(number: number, type: string): string {
  // Markup has always printed every decimal style as plain digits, and existing receipts must not change.
  if (type.includes('decimal')) return `${number}.`;
  return /alpha|latin|roman/.test(type) ? `${formatNumber(number, type)}.` : '-';
}

/** A list prints as a table of markers and items, so that wrapped lines are indented under the item's text. */
export function readList(list: StyledElement, reader: Reader): Block[] {
  const { element, tag, css, context } = list;
  const type =
    css['list-style-type'] ??
    css['list-style'] ??
    TYPES[element.getAttribute('type') ?? ''] ??
    (tag === 'ol' ? 'decimal' : 'disc');
  const parts: (StyledElement | Block[])[] = [];
  reader.eachPart(
    list,
    (child) => child.tag === 'li',
    (part) => parts.push(part),
  );
  const count = parts.filter((part) => !Array.isArray(part)).length;
  const numberOf = itemCounter(element, count, (owner, name) => attribute(owner, name, ordinal));
  const items = parts.map((part) =>
    Array.isArray(part)
      ? { marker: '', blocks: part }
      : { marker: markerOf(numberOf(part.element), type), blocks: reader.blocks([part.element], context) },
  );
  if (type.includes('none')) return items.flatMap(({ blocks }) => blocks);
  const rtl = context.dir === 'rtl';
  const width =
    items.reduce((longest, { marker }) => Math.max(longest, marker.length), 1) * (context.style.scaleX ?? 1);
  const rows = items.map(({ marker, blocks }): Cell[] => [
    { text: marker, ...context.style, align: rtl ? 'left' : 'right' },
    cellOf(blocks),
  ]);
  return [{ type: 'table', rows, widths: [`${width}ch`, 'auto'], ...(rtl && { dir: 'rtl' }) }];
}
