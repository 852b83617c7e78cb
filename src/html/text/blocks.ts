// Turns the lines that were fitted into blocks of receipt JSON.
import type { Block, Cell, Length, Span, Text } from '../../receipt/types.js';
import { FONT_A } from '../../text/style.js';
import { TYPED_RULE } from '../geometry/measure.js';
import { linesOf, type SetCell } from './fit/cells.js';
import type { Slot } from './fit/columns.js';
import { dotsOf, leftOf, type SetLine } from './fit/lines.js';
import { advanceOf, spansOfLine, spansToWrap } from './fit/measure.js';
import type { FontSettings } from './fit/spans.js';

const CHARACTER = FONT_A.width;
/** As shares of the layout's width: from which a typed rule, and a dark box, are meant to span the paper. */
const [FULL_RULE, FULL_BAND] = [0.7, 0.8];

const inCharacters = (count: number): Length => `${count}ch`;

function textOf(set: SetCell, room: number): Text {
  const { align } = set;
  const spans = set.paragraphs.flatMap((paragraph, i) => [
    ...(i ? [{ ...paragraph.spans[0], text: '\n' }] : []),
    ...spansToWrap(paragraph, room),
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

/** A row of one sign is typed again to fit the paper, since its length was chosen for another font. */
function typedRule({ paragraphs, cell }: SetCell, areaWidth: number, dots: number): Block | undefined {
  const [{ spans, width }] = paragraphs;
  const unit = paragraphs.length === 1 && spans.length === 1 ? TYPED_RULE.exec(spans[0].text)?.[1] : undefined;
  if (!unit || (cell.right - cell.left < areaWidth * FULL_RULE && width <= dots)) return undefined;
  const { bold } = spans[0];
  const count = Math.floor(dots / CHARACTER);
  return { type: 'text', text: unit.repeat(count).slice(0, count).trimEnd(), ...(bold && { bold }) };
}

/** Whether the cell is white on black, in letters whose widths are known, and wraps in its slot only between words. */
function isPlainInverted({ paragraphs, cell }: SetCell, slot: Slot): boolean {
  if (paragraphs.length !== 1) return false;
  const [{ container }] = cell.passages;
  const [{ spans, widestUnit }] = paragraphs;
  const isPlain = ({ invert, text }: Span): boolean => invert === true && /^[ -\u052f\p{Sc}]*$/u.test(text);
  return container.isInverted && !container.rtl && widestUnit <= dotsOf(slot) && spans.every(isPlain);
}

/** A printer inverts only where it prints a character, so a black band is filled with spaces. */
function band({ cells, slots }: SetLine, dots: number, fonts: FontSettings): Block | undefined {
  if (!cells.every((cell, i) => isPlainInverted(cell, slots[i]))) return undefined;
  const all = cells.flatMap((cell) => cell.paragraphs[0].spans);
  const blank = {
    invert: true,
    ...(all[0].font && { font: all[0].font }),
    scaleY: Math.max(...all.map((span) => span.scaleY ?? 1)),
  };
  const spans: Span[] = [];
  let x = 0;
  const fillTo = (end: number): void => {
    const count = Math.max(0, Math.floor((end - x) / advanceOf(blank, fonts)));
    if (count) spans.push({ ...blank, text: ' '.repeat(count) });
    x += count * advanceOf(blank, fonts);
  };
  const wrapped = cells.map((cell, i) => linesOf(cell, dotsOf(slots[i])));
  const height = Math.max(...wrapped.map((lines) => lines.length));
  for (let row = 0; row < height; row++, x = 0) {
    if (row) spans.push({ ...blank, text: '\n' });
    for (const [i, cell] of cells.entries()) {
      const line = wrapped[i].at(row);
      if (!line) continue;
      fillTo(leftOf(cell, slots[i], line.width));
      spans.push(...spansOfLine(cell.paragraphs[0], line));
      x += line.width;
    }
    fillTo(dots);
  }
  return { type: 'text', text: spans };
}

function textBlock(set: SetCell, { start, end }: Slot, dots: number): Block {
  const total = Math.floor(dots / CHARACTER);
  const isCentered = set.align === 'center' && set.anchor === 0.5;
  const [left, right] = isCentered ? [0, 0] : [start * CHARACTER, (total - end) * CHARACTER];
  return indented({ type: 'text', ...textOf(set, dots - left - right) }, left, right);
}

/** `indent` is in dots, and is part of the table's column but not of the slot. */
function tableCell(set: SetCell, slot: Slot, indent: number): Cell {
  const { leader } = set.cell;
  const text = leader ? { text: '', leader } : textOf(set, dotsOf(slot));
  const keepsAway =
    !indent || leader || (set.align === 'right' && set.paragraphs.every(({ width }) => width <= dotsOf(slot)));
  const cell: Cell = keepsAway ? text : { content: [indented({ type: 'text', ...text }, indent, 0)] };
  return set.isAtBottom ? { ...cell, valign: 'bottom' } : cell;
}

/** Every column has its width given, and is wide enough for its words and amounts, so layout changes none. */
function table({ cells, slots }: SetLine, dots: number): Block {
  const row: (string | Cell)[] = [];
  const widths: number[] = [];
  for (const [i, set] of cells.entries()) {
    const { start, end } = slots[i];
    // Layout puts columns one character apart. One more is an indent of the cell, and several make an empty column.
    const gap = i ? start - slots[i - 1].end - 1 : 0;
    if (gap > 1) {
      row.push('');
      widths.push(gap - 1);
    }
    const indent = gap === 1 ? 1 : 0;
    widths.push(indent + end - start);
    row.push(tableCell(set, slots[i], indent * CHARACTER));
  }
  const after = Math.floor(dots / CHARACTER) - slots[slots.length - 1].end;
  return indented(
    { type: 'table', rows: [row], widths: widths.map(inCharacters) },
    slots[0].start * CHARACTER,
    after * CHARACTER,
  );
}

/** The blocks of one row. `areaWidth` is the width of the layout in pixels, and `dots` that of the paper. */
export function blocksOf(lines: SetLine[], areaWidth: number, dots: number, fonts: FontSettings): Block[] {
  return lines.map((line) => {
    const [first] = line.cells;
    if (line.cells.length > 1) return band(line, dots, fonts) ?? table(line, dots);
    if (first.cell.leader) return { type: 'rule', style: 'dotted' };
    const mayBeBand = first.share > FULL_BAND || lines.length > 1;
    return (
      typedRule(first, areaWidth, dots) ??
      (mayBeBand ? band(line, dots, fonts) : undefined) ??
      textBlock(first, line.slots[0], dots)
    );
  });
}
