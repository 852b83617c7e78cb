// A table's cells, measured one by one.
import { checkLimit } from '../receipt/limits.js';
import type { Cell, Row, RuleBlock, TableBlock } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import type { Paragraph } from '../text/pieces.js';
import { FONT_A } from '../text/style.js';
import type { ColumnNeed } from './columns.js';
import type { Box, Scope } from './scope.js';

export interface MeasuredCell {
  format: Cell;
  content: Paragraph | Box;
  column: number;
  span: number;
}

export interface MeasuredTable {
  rows: (MeasuredCell[] | RuleBlock)[];
  needs: ColumnNeed[];
}

/** A number with a sign, a currency symbol or a short code around it: "-1 234,56 €", "CHF 7.00", "2 × 3.50". */
const PRICE = /^[^\p{L}\d]{0,4}(?:\p{L}{1,3}[^\p{L}\d]{0,3})?\d[^\p{L}\n]*(?:\p{L}{1,3}[^\p{L}\d]{0,2})?$/u;
const LONGEST_PRICE = 24;

const PLAIN: Cell = {};
const RIGHT_TO_LEFT: Cell = { dir: 'rtl' };

function isPrice({ text }: Paragraph): boolean {
  return text.length <= LONGEST_PRICE && PRICE.test(text);
}

const inCharacters = (dots: number): number => Math.ceil(dots / FONT_A.width);

/** A column exists only where some cell starts, so colspan="100" simply means "to the end". */
function countColumns(rows: Row[]): number {
  let count = 0;
  for (const row of rows) {
    if (!Array.isArray(row)) continue;
    let start = 0;
    for (const cell of row) {
      count = Math.max(count, start + 1);
      start += typeof cell === 'string' ? 1 : (cell.colspan ?? 1);
    }
  }
  checkLimit('columns', count, 'A table');
  return count;
}

function noteNeed(need: ColumnNeed, content: Paragraph | Box): void {
  const max = inCharacters(content.max);
  need.least = Math.max(need.least, inCharacters(content.least));
  need.min = Math.max(need.min, inCharacters(content.min));
  need.max = Math.max(need.max, max);
  if (max > need.price && 'text' in content && isPrice(content)) need.price = max;
}

/** A cell across columns asks the widest of them for what they lack together. */
function noteSpanningNeed(needs: ColumnNeed[], content: Paragraph | Box): void {
  const widest = needs.reduce((a, b) => (b.max > a.max ? b : a));
  for (const measure of ['least', 'min', 'max'] as const) {
    const have = needs.reduce((sum, need) => sum + Math.max(1, need[measure]), needs.length - 1);
    widest[measure] += Math.max(0, inCharacters(content[measure]) - have);
  }
}

export function* measureCells(table: TableBlock, scope: Scope): Work<MeasuredTable> {
  const count = countColumns(table.rows);
  const needs = Array.from({ length: count }, (): ColumnNeed => ({
    least: 0,
    min: 0,
    max: 0,
    price: 0,
    fixed: undefined,
  }));
  const inner = count > 1 || table.border ? { ...scope, boxed: true } : scope;
  const inherited = table.dir === 'rtl' ? RIGHT_TO_LEFT : PLAIN;
  const rows: MeasuredTable['rows'] = [];
  const spanning: MeasuredCell[] = [];
  for (const row of table.rows) {
    if (!Array.isArray(row)) {
      rows.push(row);
      continue;
    }
    const cells: MeasuredCell[] = [];
    let column = 0;
    for (const cell of row) {
      const format = typeof cell === 'string' ? inherited : inherited === PLAIN ? cell : { ...inherited, ...cell };
      const content = format.content
        ? yield* scope.measure(format.content, inner)
        : scope.typesetter.measure(typeof cell === 'string' ? cell : (cell.text ?? ''), format);
      const measured = { format, content, column, span: Math.min(format.colspan ?? 1, count - column) };
      if (measured.span === 1) noteNeed(needs[column], content);
      else spanning.push(measured);
      cells.push(measured);
      column += measured.span;
    }
    if (cells.length) rows.push(cells);
    if (rows.length % 32 === 0) yield;
  }
  for (const { column, span, content } of spanning) noteSpanningNeed(needs.slice(column, column + span), content);
  return { rows, needs };
}
