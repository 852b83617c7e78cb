// Where a table and its columns stand.
import type { TableBlock } from '../../receipt/types.js';
import { PrintError } from '../../support/errors.js';
import { FONT_A } from '../../text/style.js';
import { type ColumnConstraint, sizeColumns, shortfall, unbrokenWidth } from './columns.js';
import type { MeasuredCell } from './constraints.js';
import { alignedAt, type Scope, toDots } from '../scope.js';
import type { TableConstraints } from './cells.js';

export const CHARACTER_WIDTH = FONT_A.width;

/** Columns are one character apart, and a border takes that character. */
export class Grid {
  readonly x: number;
  readonly width: number;
  readonly columns: number;
  readonly #starts: number[] = [];
  readonly #rtl: boolean;

  constructor(table: TableBlock, widths: number[], outer: number, left: number, room: number) {
    this.width = table.border ? outer - (outer % CHARACTER_WIDTH) : outer;
    this.columns = widths.length;
    this.#rtl = table.dir === 'rtl';
    this.x = alignedAt(table.align ?? (this.#rtl ? 'right' : 'left'), left, room, this.width);
    let start = table.border ? CHARACTER_WIDTH : 0;
    for (const width of widths) {
      this.#starts.push(start);
      start += (width + 1) * CHARACTER_WIDTH;
    }
    this.#starts.push(this.width + (table.border ? 0 : CHARACTER_WIDTH));
  }

  widthOf(column: number, span: number): number {
    return this.#starts[column + span] - this.#starts[column] - CHARACTER_WIDTH;
  }

  leftOf(column: number, span: number): number {
    const start = this.#starts[column];
    return this.x + (this.#rtl ? this.width - start - this.widthOf(column, span) : start);
  }

  /** The places of a row's vertical borders. */
  verticalBordersOf(cells: MeasuredCell[]): number[] {
    const sides = cells.flatMap(({ column, span }) => {
      const left = this.leftOf(column, span);
      return [left - CHARACTER_WIDTH, left + this.widthOf(column, span)];
    });
    return [...new Set([this.x, this.x + this.width - CHARACTER_WIDTH, ...sides])];
  }
}

function gapsOf(table: TableBlock, columns: number): number {
  return table.border ? columns + 1 : columns - 1;
}

/** The dots that a table takes when each column is as wide as `measure` says. */
export function widthAt(
  table: TableBlock,
  needs: ColumnConstraint[],
  measure: (need: ColumnConstraint) => number,
): number {
  return needs.reduce((sum, need) => sum + Math.max(1, measure(need)), gapsOf(table, needs.length)) * CHARACTER_WIDTH;
}

function withGivenWidths(
  table: TableBlock,
  needs: ColumnConstraint[],
  total: number,
  { profile }: Scope,
): ColumnConstraint[] {
  return needs.map((need, i) => {
    const given = table.widths?.[i] ?? 'auto';
    return {
      ...need,
      fixed:
        given === 'auto' ? undefined : Math.round(toDots(given, total * CHARACTER_WIDTH, profile) / CHARACTER_WIDTH),
    };
  });
}

function outerWidth(table: TableBlock, needs: ColumnConstraint[], room: number, scope: Scope): number {
  let width = toDots(table.width ?? room, room, scope.profile);
  if (table.fit) {
    const constraints = withGivenWidths(
      table,
      needs,
      Math.floor(room / CHARACTER_WIDTH) - gapsOf(table, needs.length),
      scope,
    );
    width = Math.min(
      width,
      widthAt(table, constraints, (need) => Math.max(unbrokenWidth(need), need.fixed ?? need.max)),
    );
  }
  return Math.min(room, Math.max(width, widthAt(table, needs, unbrokenWidth)));
}

export interface Grids {
  ordinary: Grid;
  /** The grid of the rows with enlarged text. It is `ordinary`, unless sharing that would split the other rows' words. */
  large: Grid;
}

export function gridsOf(table: TableBlock, needs: TableConstraints, left: number, room: number, scope: Scope): Grids {
  const count = needs.all.length;
  const outer = outerWidth(table, needs.all, room, scope);
  const total = Math.floor(outer / CHARACTER_WIDTH) - gapsOf(table, count);
  const share = (wanted: ColumnConstraint[]): number[] | undefined =>
    sizeColumns(withGivenWidths(table, wanted, total, scope), total);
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
