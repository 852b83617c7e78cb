import type { Block, Cell } from '../receipt/types.js';
import { integer } from '../support/checks.js';
import { asNumber, attribute } from './attributes.js';
import { cellOf } from './tables/cell.js';
import type { StyledElement, Reader } from './reader.js';

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const TYPES: Record<string, string | undefined> = {
  1: 'decimal',
  a: 'lower-alpha',
  A: 'upper-alpha',
  i: 'lower-roman',
  I: 'upper-roman',
};
const ordinal = asNumber(integer(-1_000_000, 1_000_000));

function roman(number: number): string {
  const [letters, value] = ROMAN.find(([, least]) => number >= least) ?? [];
  return value ? letters + roman(number - value) : '';
}

function alphabetic(number: number): string {
  return number ? alphabetic(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26)) : '';
}

/** The bullet is a hyphen, which every printer has in every code page. */
function markerOf(number: number, type: string): string {
  if (!/decimal|alpha|latin|roman/.test(type)) return '-';
  const text =
    number < 1 || number > 3999 || type.includes('decimal')
      ? String(number)
      : type.includes('roman')
        ? roman(number)
        : alphabetic(number);
  return `${type.includes('upper') ? text.toUpperCase() : text}.`;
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
  const step = element.hasAttribute('reversed') ? -1 : 1;
  let number =
    (attribute(element, 'start', ordinal) ?? (step > 0 ? 1 : parts.filter((part) => !Array.isArray(part)).length)) -
    step;
  const items = parts.map((part) => {
    if (Array.isArray(part)) return { marker: '', blocks: part };
    number = attribute(part.element, 'value', ordinal) ?? number + step;
    return { marker: markerOf(number, type), blocks: reader.blocks([part.element], context) };
  });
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
