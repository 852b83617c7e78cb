// A table's cells, measured one by one.
import { checkLimit } from '../receipt/limits.js';
import type { Block, Cell, Row, RuleBlock, TableBlock, Text } from '../receipt/types.js';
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

export interface TableNeeds {
  all: ColumnNeed[];
  /** Those of the ordinary rows and of the rows with enlarged text, where it has both. */
  apart?: [ordinary: ColumnNeed[], large: ColumnNeed[]];
}

export interface MeasuredTable {
  /** By the row's index. Rows of plain text are left out: they are the bulk of a long table, and quick to measure again. */
  kept: Map<number, MeasuredCell[]>;
  needs: TableNeeds;
}

export type Cells = Exclude<Row, RuleBlock>;

/** A number with a sign, a currency symbol or a short code around it: "-1 234,56 €", "CHF 7.00", "2 × 3.50". */
const PRICE = /^[^a-z\d]{0,4}(?:[a-z]{1,3}[^a-z\d]{0,3})?\d[^a-z\n]*(?:[a-z]{1,3}[^a-z\d]{0,2})?$/i;
const LONGEST_PRICE = 24;

const PLAIN: Cell = {};
const RIGHT_TO_LEFT: Cell = { dir: 'rtl' };

function isPrice(text: string | undefined): boolean {
  if (text === undefined || text.length > LONGEST_PRICE) return false;
  // Unicode's table of letters takes milliseconds to compile, which Latin text is spared.
  const plain = text.replace(/[\xc0-\xd6\xd8-\xf6\xf8-\u024f]/g, 'a').replace(/[\xa3\u20ac]/g, '$');
  return PRICE.test(
    /[^ -~]/.test(plain) ? plain.replace(/[^\n -~]/gu, (sign) => (/\p{L}/u.test(sign) ? 'a' : '$')) : plain,
  );
}

/** The text of a cell that holds nothing else, inside its padding. */
function paddedText({ content = [] }: Cell): string | undefined {
  const [group] = content;
  if (content.length !== 1 || group.type !== 'group' || group.content.length !== 1) return undefined;
  const [block] = group.content;
  return block.type === 'text' && typeof block.text === 'string' ? block.text : undefined;
}

function isEnlarged({ text, scaleX = 1 }: Partial<Text>): boolean {
  return scaleX > 1 || (Array.isArray(text) && text.some((span) => typeof span !== 'string' && isEnlarged(span)));
}

function holdsEnlarged(blocks: Block[]): boolean {
  return blocks.some((block) =>
    block.type === 'group' ? holdsEnlarged(block.content) : block.type === 'text' && isEnlarged(block),
  );
}

export function isLarge(row: Cells): boolean {
  for (const cell of row)
    if (typeof cell !== 'string' && (cell.content ? holdsEnlarged(cell.content) : isEnlarged(cell))) return true;
  return false;
}

export function formatOf(cell: string | Cell, { dir }: TableBlock): Cell {
  if (typeof cell === 'string') return dir === 'rtl' ? RIGHT_TO_LEFT : PLAIN;
  return dir === 'rtl' ? { ...RIGHT_TO_LEFT, ...cell } : cell;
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

function noteNeed(need: ColumnNeed, { content, format }: MeasuredCell): void {
  const max = inCharacters(content.max);
  need.least = Math.max(need.least, inCharacters(content.least));
  need.min = Math.max(need.min, inCharacters(content.min));
  need.max = Math.max(need.max, max);
  if (max > need.price && isPrice('text' in content ? content.text : paddedText(format))) need.price = max;
}

/** A cell across columns asks the widest of them for what they lack together. */
function noteSpanningNeed(needs: ColumnNeed[], content: Paragraph | Box): void {
  const widest = needs.reduce((a, b) => (b.max > a.max ? b : a));
  for (const measure of ['least', 'min', 'max'] as const) {
    const have = needs.reduce((sum, need) => sum + Math.max(1, need[measure]), needs.length - 1);
    widest[measure] += Math.max(0, inCharacters(content[measure]) - have);
  }
}

/** What the cells of some rows need. */
class Demand {
  readonly columns: ColumnNeed[];
  readonly spanning: MeasuredCell[] = [];
  isEmpty = true;

  constructor(count: number) {
    this.columns = Array.from({ length: count }, () => ({ least: 0, min: 0, max: 0, price: 0, fixed: undefined }));
  }

  note(cell: MeasuredCell): void {
    this.isEmpty = false;
    if (cell.span === 1) noteNeed(this.columns[cell.column], cell);
    else this.spanning.push(cell);
  }

  needs(): ColumnNeed[] {
    const { columns } = this;
    for (const { column, span, content } of this.spanning)
      noteSpanningNeed(columns.slice(column, column + span), content);
    return columns;
  }
}

/** Measures a row whose cells all hold text. */
export function measureTextRow(row: Cells, table: TableBlock, columns: number, scope: Scope): MeasuredCell[] {
  const cells = new Array<MeasuredCell>(row.length);
  for (let i = 0, column = 0; i < row.length; column += cells[i++].span) {
    const cell = row[i];
    const format = formatOf(cell, table);
    const content = scope.typesetter.measure(typeof cell === 'string' ? cell : (cell.text ?? ''), format);
    cells[i] = { format, content, column, span: Math.min(format.colspan ?? 1, columns - column) };
  }
  return cells;
}

const holdsBlocks = (cell: string | Cell): boolean => typeof cell !== 'string' && cell.content !== undefined;
const isPlain = ({ content }: MeasuredCell): boolean => 'text' in content && !content.pieces;

export function* measureCells(table: TableBlock, scope: Scope): Work<MeasuredTable> {
  const count = countColumns(table.rows);
  const inner = count > 1 || table.border ? { ...scope, boxed: true } : scope;
  const all = new Demand(count);
  const hasLarge = count > 1 && table.rows.some((row) => Array.isArray(row) && isLarge(row));
  const [ordinary, large] = hasLarge ? [new Demand(count), new Demand(count)] : [];
  const kept: MeasuredTable['kept'] = new Map();
  for (let index = 0; index < table.rows.length; index++) {
    const row = table.rows[index];
    if (!Array.isArray(row)) continue;
    const cells = measureTextRow(row, table, count, scope);
    if (row.some(holdsBlocks))
      for (const cell of cells)
        if (cell.format.content) cell.content = yield* scope.measure(cell.format.content, inner);
    const own = hasLarge && isLarge(row) ? large : ordinary;
    for (const cell of cells) {
      all.note(cell);
      own?.note(cell);
    }
    if (!cells.every(isPlain)) kept.set(index, cells);
    if (index % 32 === 31) yield;
  }
  const apart: TableNeeds['apart'] =
    ordinary && large && !ordinary.isEmpty ? [ordinary.needs(), large.needs()] : undefined;
  return { kept, needs: { all: all.needs(), apart } };
}
