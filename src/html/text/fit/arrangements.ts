// The ways to arrange one table in one font: side by side, or with the name above its figures.
import { areColumnsInLine, type Arrangement, assess, combine } from './assess.js';
import type { SetCell } from './cells.js';
import type { ColumnSpec, Position } from './columns.js';
import { type PlacedColumns, placeSideBySide, type SetRow, specsOf } from './lines.js';
import type { Column, Table, TableRow } from './tables.js';

export interface Setting {
  /** The length of a line, in characters of font A. */
  total: number;
  /** The cells of a row of the receipt, in the font that is being tried. */
  cellsOf(index: number): SetCell[];
  /** Where earlier tables have put their figure columns. A later table with such a column lines up with them. */
  positions: Map<string, Position>;
}

class Arranger {
  readonly #table: Table;
  readonly #total: number;
  readonly #rows: SetRow[];
  readonly #specs: ColumnSpec[];

  constructor(table: Table, { total, cellsOf, positions }: Setting) {
    this.#table = table;
    this.#total = total;
    this.#rows = table.rows.map(({ index, cells, columns }) => {
      const row: SetRow = [];
      for (const [i, cell] of cellsOf(index).entries()) row[columns[i]] = { ...cell, align: cells[i].align };
      return row;
    });
    const columns = table.columns.map((column) => {
      const earlier = column.kind === 'figure' ? positions.get(column.key) : undefined;
      return earlier?.align === column.align ? { ...column, anchor: earlier.anchor, isPinned: true } : column;
    });
    this.#specs = specsOf(columns, this.#rows);
  }

  sideBySide(): Arrangement | undefined {
    const placed = placeSideBySide(this.#specs, this.#rows, [0, this.#specs.length], this.#total);
    return placed && this.#assess([placed]);
  }

  /** The name gets a line of its own above its figures. Columns that still do not fit are divided again. */
  stacked(): Arrangement {
    const { columns } = this.#table;
    // The columns move far from their boxes in the browser, so headings take the alignment of their figures.
    for (const row of this.#rows)
      for (const [i, cell] of row.entries())
        if (cell && !cell.isFigure && columns[i].kind === 'figure') cell.align = columns[i].align;
    for (const spec of this.#specs) spec.max = spec.unwrapped;
    return this.#assess(this.#divide(0, columns.length));
  }

  /** The widest column of text, if there is one. */
  #nameIn(from: number, to: number): number | undefined {
    const widths = this.#specs.map(({ unwrapped, fills }, i) =>
      i >= from && i < to && !fills && this.#table.columns[i].kind !== 'figure' ? unwrapped : 0,
    );
    const widest = Math.max(...widths);
    return widest ? widths.indexOf(widest) : undefined;
  }

  /** How many of these columns, in reading order, stay on the upper line. */
  #upperCount(from: number, to: number): number {
    const { columns, rtl } = this.#table;
    const count = to - from;
    const columnAt = (place: number): Column => columns[rtl ? to - 1 - place : from + place];
    const name = this.#nameIn(from, to);
    // In a table of figures alone, the first column names the row. Figures below a name are divided in half.
    const afterName = name === undefined ? 1 : rtl ? to - name : name - from + 1;
    const hasName = count === columns.length || (name !== undefined && name === this.#nameIn(0, columns.length));
    const wanted = Math.min(hasName ? afterName : Math.floor(count / 2), count - 1);
    const keepsValue = (upper: number): boolean => upper > 0 && upper < count && columnAt(upper - 1).kind !== 'prefix';
    return [wanted, wanted + 1, wanted - 1].find(keepsValue) ?? wanted;
  }

  #divide(from: number, to: number): PlacedColumns[] {
    const { rtl } = this.#table;
    const upper = this.#upperCount(from, to);
    const middle = rtl ? to - upper : from + upper;
    const [left, right] = [this.#place(from, middle), this.#place(middle, to)];
    return rtl ? [...right, ...left] : [...left, ...right];
  }

  /** One column always fits, since a word that is longer than the line is broken. */
  #place(from: number, to: number): PlacedColumns[] {
    const placed = placeSideBySide(this.#specs, this.#rows, [from, to], this.#total);
    return placed ? [placed] : this.#divide(from, to);
  }

  #assess(parts: PlacedColumns[]): Arrangement {
    return assess(this.#table, this.#rows, parts, this.#nameIn(0, this.#specs.length), this.#total);
  }
}

/** Whether a row of a wider table has only a label and its value, as a total has. */
function isLabelRow({ cells, columns }: TableRow, table: Table): boolean {
  if (cells.length !== 2 || table.columns.length === 2) return false;
  const label = table.rtl ? 1 : 0;
  return !cells[label].isFigure || table.columns[columns[label]].kind !== 'figure';
}

/** The arrangements of a table that fit, from the most like the browser's to the least. */
function* candidatesOf(table: Table, setting: Setting): Generator<Arrangement> {
  const parts = table.parts.map((part) => new Arranger(part, setting).sideBySide());
  if (parts.length && parts.every((part) => part !== undefined)) {
    const asWritten = combine(parts);
    if (areColumnsInLine(table, asWritten)) yield asWritten;
  }
  const sideBySide = new Arranger(table, setting).sideBySide();
  if (sideBySide) yield sideBySide;
  // From here on a label leaves its column, where it may have made the column wide, and stays on its value's line.
  const labelRows = table.rows.filter((row) => isLabelRow(row, table));
  const withLabelRows = (items: Arrangement): Arrangement => {
    const positions = new Map(items.positions);
    const totals = labelRows.map((row) => {
      const columns = row.columns.map((column) => table.columns[column]);
      return arrange({ ...table, parts: [], columns, rows: [{ ...row, columns: [0, 1] }] }, { ...setting, positions });
    });
    return combine([...totals, items]);
  };
  const items = new Arranger({ ...table, rows: table.rows.filter((row) => !isLabelRow(row, table)) }, setting);
  const withoutLabels = labelRows.length ? items.sideBySide() : undefined;
  if (withoutLabels) yield withLabelRows(withoutLabels);
  yield withLabelRows(items.stacked());
}

/** The first arrangement in which no name is crushed, unless one before it costs no more. */
export function arrange(table: Table, setting: Setting): Arrangement {
  let best: Arrangement | undefined;
  for (const candidate of candidatesOf(table, setting)) {
    if (!best || (candidate.cost < best.cost && candidate.faults.length <= best.faults.length)) best = candidate;
    if (!candidate.hasCrushedName) break;
  }
  return best as Arrangement;
}
