// Rows that are set, as blocks of receipt JSON.
import type { Align, Block, Cell, Length, Span, Text } from '../../receipt/types.js';
import { ASCII } from '../../text/characters.js';
import { FONT_A } from '../../text/style.js';
import { TYPED_RULE } from '../geometry/measure.js';
import { isNumber } from './alignment.js';
import { ANCHORED_AT, type Slot } from './grid.js';
import type { SetCell, SetLine } from './setting.js';
import { advanceOf, measure, type FontSettings } from './spans.js';

const CHARACTER = FONT_A.width;

const inCharacters = (count: number): Length => `${count}ch`;

/** An amount that ends at the right edge in the browser ends there on paper, whatever put it there. */
function alignOf(set: SetCell, count: number): Align {
  return set.isFlush && count > 1 && isNumber(set.cell) ? 'right' : set.align;
}

/** A name such as "Coca-Cola" is not broken at its hyphen while a line has room for it. */
function withWholeWords(spans: Span[], room: number, type: FontSettings): Span[] {
  const { min, max } = measure(spans, type);
  if (max <= room || min > room) return spans;
  return spans.map((span) => ({ ...span, text: span.text.replace(/(?<=\p{L}-)(?=\p{L})/gu, '\u2060') }));
}

function textOf(set: SetCell, align: Align, room: number, type: FontSettings): Text {
  const spans = set.paragraphs.flatMap((paragraph, i) => [
    ...(i ? [{ ...paragraph[0], text: '\n' }] : []),
    ...withWholeWords(paragraph, room, type),
  ]);
  const rtl = set.cell.passages[0]?.container.rtl;
  const format = { ...(rtl && { dir: 'rtl' as const }), ...((rtl || align !== 'left') && { align }) };
  return spans.length === 1 ? { ...spans[0], ...format } : { text: spans, ...format };
}

export function indented(block: Block, left: number, right: number): Block {
  if (left <= 0 && right <= 0) return block;
  return {
    type: 'group',
    content: [block],
    ...(left > 0 && { marginLeft: left }),
    ...(right > 0 && { marginRight: right }),
  };
}

/** Its length was chosen for another font, so it would end short or wrap. */
function typedRule(
  { paragraphs, cell }: SetCell,
  roomWidth: number,
  dots: number,
  type: FontSettings,
): Block | undefined {
  const [spans] = paragraphs;
  const unit = paragraphs.length === 1 && spans.length === 1 ? TYPED_RULE.exec(spans[0].text)?.[1] : undefined;
  if (!unit || (cell.right - cell.left < roomWidth * 0.7 && measure(spans, type).max <= dots)) return undefined;
  const { bold } = spans[0];
  const count = Math.floor(dots / CHARACTER);
  return { type: 'text', text: unit.repeat(count).slice(0, count).trimEnd(), ...(bold && { bold }) };
}

/** A printer inverts only where it prints a character, so a black band is filled with spaces. */
function band({ cells, slots }: SetLine, dots: number, type: FontSettings): Block | undefined {
  const all = cells.flatMap((cell) => cell.paragraphs.flat());
  const isPlain = ({ paragraphs, cell }: SetCell): boolean =>
    paragraphs.length === 1 && cell.passages[0].container.isInverted && !cell.passages[0].container.rtl;
  if (
    !cells.every(isPlain) ||
    !all.every((span) => span.invert && (ASCII.test(span.text) || /^[ -\u052f€]*$/.test(span.text)))
  )
    return undefined;
  const blank = {
    invert: true,
    ...(all[0].font && { font: all[0].font }),
    scaleY: Math.max(...all.map((span) => span.scaleY ?? 1)),
  };
  const spans: Span[] = [];
  let x = 0;
  const fillTo = (end: number): void => {
    const count = Math.floor((end - x) / advanceOf(blank, type));
    if (count > 0) spans.push({ ...blank, text: ' '.repeat(count) });
    x += Math.max(0, count) * advanceOf(blank, type);
  };
  for (const [i, cell] of cells.entries()) {
    const spare = (slots[i].end - slots[i].start) * CHARACTER - measure(cell.paragraphs[0], type).max;
    if (spare < 0) return undefined;
    fillTo(slots[i].start * CHARACTER + spare * ANCHORED_AT[alignOf(cell, cells.length)]);
    spans.push(...cell.paragraphs[0]);
    x += measure(cell.paragraphs[0], type).max;
  }
  fillTo(dots);
  return { type: 'text', text: spans };
}

function paragraph(set: SetCell, { start, end }: Slot, dots: number, type: FontSettings): Block {
  const total = Math.floor(dots / CHARACTER);
  const isCentered = set.align === 'center' && set.anchor === 0.5;
  const [left, right] = isCentered ? [0, 0] : [start * CHARACTER, (total - end) * CHARACTER];
  return indented({ type: 'text', ...textOf(set, set.align, dots - left - right, type) }, left, right);
}

/** A price on the last line of a name that wraps stays there. */
function isAtBottom({ cell }: SetCell, cells: SetCell[]): boolean {
  const endsBeside = ({ cell: other }: SetCell): boolean =>
    other.top < cell.top - 6 && Math.abs(other.bottom - cell.bottom) < 3;
  return cells.every(({ cell: other }) => other.bottom < cell.bottom + 3) && cells.some(endsBeside);
}

function table({ cells, slots }: SetLine, dots: number, type: FontSettings): Block {
  const row: (string | Cell)[] = [];
  const widths: number[] = [];
  for (const [i, set] of cells.entries()) {
    const { start, end } = slots[i];
    // Columns are one character apart. A wider gap is a column of its own, or else goes to a neighbour.
    const gap = i ? start - slots[i - 1].end - 1 : 0;
    const align = alignOf(set, cells.length);
    if (gap > 1) {
      row.push('');
      widths.push(gap - 1);
    } else if (gap === 1 && align !== 'right') widths[widths.length - 1]++;
    widths.push(end - start + (gap === 1 && align === 'right' ? 1 : 0));
    const { leader } = set.cell;
    const content = leader ? { text: '', leader } : textOf(set, align, (end - start) * CHARACTER, type);
    row.push(isAtBottom(set, cells) ? { ...content, valign: 'bottom' } : content);
  }
  const after = Math.floor(dots / CHARACTER) - slots[slots.length - 1].end;
  return indented(
    { type: 'table', rows: [row], widths: widths.map(inCharacters) },
    slots[0].start * CHARACTER,
    after * CHARACTER,
  );
}

/** `roomWidth` is the width of the layout in pixels, and `dots` that of the paper. */
export function blockOf(line: SetLine, roomWidth: number, dots: number, type: FontSettings): Block {
  const [first] = line.cells;
  if (line.cells.length > 1) return band(line, dots, type) ?? table(line, dots, type);
  if (first.cell.leader) return { type: 'rule', style: 'dotted' };
  const isBand = first.share > 0.8;
  return (
    typedRule(first, roomWidth, dots, type) ??
    (isBand ? band(line, dots, type) : undefined) ??
    paragraph(first, line.slots[0], dots, type)
  );
}
