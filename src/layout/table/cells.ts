// A table's cells, measured one by one.
import { checkLimit } from '../../receipt/limits.js';
import type { Block, Cell, Row, TableBlock, Text } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import type { Typesetter } from '../../text/typesetter.js';
import type { ColumnConstraint } from './columns.js';
import { type Cells, ConstraintCollector, type MeasuredCell, PLAIN } from './constraints.js';
import type { Scope } from '../scope.js';

export interface TableConstraints {
  all: ColumnConstraint[];
  /** The constraints of the ordinary rows and of the rows with enlarged text, if the table has both kinds. */
  apart?: [ordinary: ColumnConstraint[], large: ColumnConstraint[]];
}

export interface MeasuredTable {
  /** Measured cells by the index of their row. Rows of plain text are many and quick to measure again, so are left out. */
  kept: Map<number, MeasuredCell[]>;
  constraints: TableConstraints;
}

const RIGHT_TO_LEFT: Cell = { dir: 'rtl' };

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

/** Whether each cell is plain text in one column. */
function isPlainRow(row: Cells, table: TableBlock, typesetter: Typesetter): boolean {
  for (let i = 0; i < row.length; i++) {
    const cell = row[i];
    const format = formatOf(cell, table);
    if (format.colspan || !typesetter.isPlain(typeof cell === 'string' ? cell : cell.text, format)) return false;
  }
  return true;
}

const holdsBlocks = (cell: string | Cell): boolean => typeof cell !== 'string' && cell.content !== undefined;
const isPlain = ({ content }: MeasuredCell): boolean => 'text' in content && !content.pieces;

export function* measureCells(table: TableBlock, scope: Scope): Work<MeasuredTable> {
  const count = countColumns(table.rows);
  const inner = count > 1 || table.border ? { ...scope, boxed: true } : scope;
  const all = new ConstraintCollector(count);
  const hasLarge = count > 1 && table.rows.some((row) => Array.isArray(row) && isLarge(row));
  const [ordinary, large] = hasLarge ? [new ConstraintCollector(count), new ConstraintCollector(count)] : [];
  const kept: MeasuredTable['kept'] = new Map();
  for (let index = 0; index < table.rows.length; index++) {
    const row = table.rows[index];
    if (!Array.isArray(row)) continue;
    const own = hasLarge && isLarge(row) ? large : ordinary;
    if (index % 32 === 31) yield;
    if (isPlainRow(row, table, scope.typesetter)) {
      all.addPlainRow(row, scope.typesetter);
      own?.addPlainRow(row, scope.typesetter);
      continue;
    }
    const cells = measureTextRow(row, table, count, scope);
    if (row.some(holdsBlocks))
      for (const cell of cells)
        if (cell.format.content) cell.content = yield* scope.measure(cell.format.content, inner);
    for (const cell of cells) {
      all.addCell(cell);
      own?.addCell(cell);
    }
    if (!cells.every(isPlain)) kept.set(index, cells);
  }
  const apart: TableConstraints['apart'] =
    ordinary && large && !ordinary.isEmpty ? [ordinary.finish(), large.finish()] : undefined;
  return { kept, constraints: { all: all.finish(), apart } };
}
