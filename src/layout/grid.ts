// Where a table and its columns stand.
import type { TableBlock } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import { FONT_A } from '../text/style.js';
import { type ColumnNeed, shareColumns, shortfall, unbroken } from './columns.js';
import type { MeasuredCell } from './demand.js';
import { alignedAt, type Scope, toDots } from './scope.js';
import type { TableNeeds } from './table-cells.js';

export const CELL = FONT_A.width;

/** Columns are one character apart, and a border takes that character. */
export class Grid {
  readonly x: number;
  readonly width: number;
  readonly columns: number;
  readonly #starts: number[] = [];
  readonly #rtl: boolean;

  constructor(table: TableBlock, widths: number[], outer: number, left: number, room: number) {
    this.width = table.border ? outer - (outer % CELL) : outer;
    this.columns = widths.length;
    this.#rtl = table.dir === 'rtl';
    this.x = alignedAt(table.align ?? (this.#rtl ? 'right' : 'left'), left, room, this.width);
    let start = table.border ? CELL : 0;
    for (const width of widths) {
      this.#starts.push(start);
      start += (width + 1) * CELL;
    }
    this.#starts.push(this.width + (table.border ? 0 : CELL));
  }

  widthOf(column: number, span: number): number {
    return this.#starts[column + span] - this.#starts[column] - CELL;
  }

  leftOf(column: number, span: number): number {
    const start = this.#starts[column];
    return this.x + (this.#rtl ? this.width - start - this.widthOf(column, span) : start);
  }

  /** The places of a row's vertical borders. */
  barsOf(cells: MeasuredCell[]): number[] {
    const sides = cells.flatMap(({ column, span }) => {
      const left = this.leftOf(column, span);
      return [left - CELL, left + this.widthOf(column, span)];
    });
    return [...new Set([this.x, this.x + this.width - CELL, ...sides])];
  }
}

function gapsOf(table: TableBlock, columns: number): number {
  return table.border ? columns + 1 : columns - 1;
}

/** The dots that a table takes when each column is as wide as `measure` says. */
export function widthAt(table: TableBlock, needs: ColumnNeed[], measure: (need: ColumnNeed) => number): number {
  return needs.reduce((sum, need) => sum + Math.max(1, measure(need)), gapsOf(table, needs.length)) * CELL;
}

function wishesOf(table: TableBlock, needs: ColumnNeed[], total: number, { profile }: Scope): ColumnNeed[] {
  return needs.map((need, i) => {
    const wish = table.widths?.[i] ?? 'auto';
    return { ...need, fixed: wish === 'auto' ? undefined : Math.round(toDots(wish, total * CELL, profile) / CELL) };
  });
}

function outerWidth(table: TableBlock, needs: ColumnNeed[], room: number, scope: Scope): number {
  let width = toDots(table.width ?? room, room, scope.profile);
  if (table.fit) {
    const wishes = wishesOf(table, needs, Math.floor(room / CELL) - gapsOf(table, needs.length), scope);
    width = Math.min(
      width,
      widthAt(table, wishes, (need) => Math.max(unbroken(need), need.fixed ?? need.max)),
    );
  }
  return Math.min(room, Math.max(width, widthAt(table, needs, unbroken)));
}

export interface Grids {
  ordinary: Grid;
  /** For the rows with enlarged text. It is the same grid unless they would split the words of the others. */
  large: Grid;
}

export function gridsOf(table: TableBlock, needs: TableNeeds, left: number, room: number, scope: Scope): Grids {
  const count = needs.all.length;
  const outer = outerWidth(table, needs.all, room, scope);
  const total = Math.floor(outer / CELL) - gapsOf(table, count);
  const share = (wanted: ColumnNeed[]): number[] | undefined =>
    shareColumns(wishesOf(table, wanted, total, scope), total);
  const gridOf = (widths: number[]): Grid => new Grid(table, widths, outer, left, room);
  const shared = share(needs.all);
  const lacking = shared ? shortfall(needs.all, shared) : Infinity;
  if (lacking && needs.apart) {
    const [ordinary, large] = needs.apart.map(share);
    if (ordinary && large && shortfall(needs.apart[0], ordinary) + shortfall(needs.apart[1], large) < lacking)
      return { ordinary: gridOf(ordinary), large: gridOf(large) };
  }
  if (!shared)
    throw new PrintError(
      'does-not-fit',
      `A table of ${count} columns does not fit in ${outer} dots. Use fewer columns or smaller content.`,
    );
  const grid = gridOf(shared);
  return { ordinary: grid, large: grid };
}
