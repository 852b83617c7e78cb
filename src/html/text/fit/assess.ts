// Judges an arrangement of a table by the rules of legibility, and by the paper that it takes.
import { FONT_A } from '../../../text/style.js';
import { ANCHORED_AT } from '../words.js';
import { isWhole, linesOf, type SetCell } from './cells.js';
import type { Position } from './columns.js';
import { dotsOf, leftOf, lineOf, type PlacedColumns, type SetLine, type SetRow } from './lines.js';
import type { Paragraph } from './measure.js';
import type { Table } from './tables.js';

/** A rule that could not be kept, with a cell by which to find the place. */
export interface Fault {
  kind: 'split-amount' | 'figures-on-several-lines';
  cell: SetCell;
}

export interface Arrangement {
  /** The lines of each row, by the row's index in the receipt. */
  rows: [index: number, lines: SetLine[]][];
  faults: Fault[];
  /** Its length in lines, with those of a crushed name counted several times. */
  cost: number;
  hasCrushedName: boolean;
  /** Whether cells that are whole and side by side in the browser are not so on paper. */
  isReflowed: boolean;
  /** Where its figure columns ended up, by their keys. */
  positions: [key: string, position: Position][];
}

/** A name is crushed if it takes this many lines of about one word, in a column narrower than this many characters. */
const [CRUSHED_LINES, CRUSHED_WIDTH] = [3, 16];
/** Such lines are hard to read. With this weight, one crushed name outweighs a second line for about six other rows. */
const CRUSHED_WEIGHT = 3;
/** Cents or a currency sign. A long row of digits without them, such as a fiscal code, is a word and may break. */
const MONEY = /\d[.,]\d\d(?!\d)|\p{Sc}/u;

function isCrushed({ paragraphs }: SetCell, lines: number, room: number): boolean {
  const words = paragraphs.reduce((sum, { units }) => sum + units.length, 0);
  return lines - paragraphs.length + 1 >= CRUSHED_LINES && room < CRUSHED_WIDTH * FONT_A.width && words < 2 * lines;
}

function splitsAmount({ text, units, widestUnit }: Paragraph, room: number): boolean {
  if (widestUnit <= room) return false;
  return units.some(
    (unit) => unit.isAmount && unit.right - unit.left > room && MONEY.test(text.slice(unit.start, unit.end)),
  );
}

function addLine({ cells, slots }: SetLine, name: SetCell | undefined, result: Arrangement): void {
  let cost = 1;
  for (const [i, cell] of cells.entries()) {
    const room = dotsOf(slots[i]);
    const lines = linesOf(cell, room).length;
    const crushed = cells.length > 1 && cell === name && isCrushed(cell, lines, room);
    cost = Math.max(cost, lines * (crushed ? CRUSHED_WEIGHT : 1));
    result.hasCrushedName ||= crushed;
    result.isReflowed ||= crushed || (cells.length > 1 && !isWhole(cell, room));
    if (cell.paragraphs.some((paragraph) => splitsAmount(paragraph, room)))
      result.faults.push({ kind: 'split-amount', cell });
  }
  result.cost += cost;
}

/** `parts` has the columns of each line of a row, and `name` is the column of the names. */
export function assess(
  table: Table,
  rows: SetRow[],
  parts: PlacedColumns[],
  name: number | undefined,
  total: number,
): Arrangement {
  const result: Arrangement = {
    rows: [],
    faults: [],
    cost: 0,
    hasCrushedName: false,
    isReflowed: parts.length > 1,
    positions: [],
  };
  for (const [i, row] of rows.entries()) {
    const lines = parts.map((part) => lineOf(row, part)).filter((line) => line.cells.length);
    result.rows.push([table.rows[i].index, lines]);
    for (const line of lines) addLine(line, name === undefined ? undefined : row[name], result);
  }
  const linesOfFigures = new Set<PlacedColumns>();
  for (const part of parts)
    for (const [i, { start, end }] of part.slots.entries()) {
      const column = table.columns[part.from + i];
      if (column.kind !== 'figure') continue;
      const anchor = (start + (end - start) * ANCHORED_AT[column.align]) / total;
      result.positions.push([column.key, { ...column, anchor }]);
      if (part !== parts[0]) linesOfFigures.add(part);
    }
  // Figures on two lines stand under two lines of headings, so it is hard to tell which heading is theirs.
  if (linesOfFigures.size > 1 && rows.length > 1)
    result.faults.push({ kind: 'figures-on-several-lines', cell: result.rows[0][1][0].cells[0] });
  return result;
}

/** A cell with the edges of its first line on paper, in dots. */
interface PrintedCell {
  cell: SetCell;
  left: number;
  right: number;
}

/** Whether the figures have an edge or their middle in common, and each is under the column's heading. */
function areFiguresInLine(column: PrintedCell[]): boolean {
  const figures = column.filter(({ cell }) => cell.isFigure);
  const haveCommon = (share: number): boolean =>
    new Set(figures.map(({ left, right }) => left + (right - left) * share)).size === 1;
  const start = figures.reduce((x, { left }) => Math.max(x, left), 0);
  const end = figures.reduce((x, { right }) => Math.min(x, right), Infinity);
  return Object.values(ANCHORED_AT).some(haveCommon) && column.every(({ left, right }) => left < end && right > start);
}

/** Whether text that starts at one place in the browser does so on paper. */
function isTextInLine(column: PrintedCell[]): boolean {
  const starts = column.filter(({ cell }) => cell.align === 'left');
  const lefts = new Map(starts.map(({ cell, left }) => [cell.anchor, left]));
  return starts.every(({ cell, left }) => lefts.get(cell.anchor) === left);
}

/** Whether the table's columns are in line, in an arrangement that has the cells of each row side by side. */
export function areColumnsInLine(table: Table, arrangement: Arrangement): boolean {
  const lines = new Map(arrangement.rows);
  const columns = table.columns.map((): PrintedCell[] => []);
  for (const row of table.rows) {
    const [{ cells, slots }] = lines.get(row.index) as SetLine[];
    for (const [i, cell] of cells.entries()) {
      const width = linesOf(cell, dotsOf(slots[i]))[0]?.width ?? 0;
      const left = leftOf(cell, slots[i], width);
      columns[row.columns[i]].push({ cell, left, right: left + width });
    }
  }
  return columns.every((column, i) => (table.columns[i].kind === 'figure' ? areFiguresInLine : isTextInLine)(column));
}

export function combine(parts: Arrangement[]): Arrangement {
  return {
    rows: parts.flatMap((part) => part.rows),
    faults: parts.flatMap((part) => part.faults),
    cost: parts.reduce((sum, part) => sum + part.cost, 0),
    hasCrushedName: parts.some((part) => part.hasCrushedName),
    isReflowed: parts.some((part) => part.isReflowed),
    positions: parts.flatMap((part) => part.positions),
  };
}
