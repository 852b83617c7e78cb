import type { RuleBlock, TableBlock } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import type { Work } from '../support/slices.js';
import { FONT_A } from '../text/style.js';
import { type ColumnNeed, shareColumns } from './columns.js';
import type { Item } from './items.js';
import { placeLines, repeated } from './paragraph.js';
import { alignedAt, type Box, type Flow, place, type Scope, toDots } from './scope.js';
import { measureCells, type MeasuredCell } from './table-cells.js';
import { isAllLines, paintRow, type PlacedCell, zipLines } from './table-rows.js';

const CELL = FONT_A.width;

export const RULES = { solid: '─', double: '═', dashed: '-', dotted: '.' };

/** Where a table and its columns stand. Columns are one character apart, and a border takes that character. */
class Grid {
  readonly x: number;
  readonly width: number;
  readonly #starts: number[] = [];
  readonly #rtl: boolean;

  constructor(table: TableBlock, needs: ColumnNeed[], left: number, room: number, scope: Scope) {
    const outer = Math.min(room, toDots(table.width ?? room, room, scope.profile));
    const total = Math.floor(outer / CELL) - gapsOf(table, needs.length);
    const wishes = needs.map((need, i) => {
      const wish = table.widths?.[i] ?? 'auto';
      return {
        ...need,
        fixed: wish === 'auto' ? undefined : Math.round(toDots(wish, total * CELL, scope.profile) / CELL),
      };
    });
    const widths = shareColumns(wishes, total);
    if (!widths)
      throw new PrintError(
        'does-not-fit',
        `A table of ${needs.length} columns does not fit in ${outer} dots. Use fewer columns or smaller content.`,
      );
    this.width = table.border ? outer - (outer % CELL) : outer;
    this.#rtl = table.dir === 'rtl';
    this.x = alignedAt(table.align ?? (this.#rtl ? 'right' : 'left'), left, room, this.width);
    widths.reduce((start, width) => (this.#starts.push(start), start + (width + 1) * CELL), table.border ? CELL : 0);
    this.#starts.push(this.width + (table.border ? 0 : CELL));
  }

  widthOf({ column, span }: Pick<MeasuredCell, 'column' | 'span'>): number {
    return this.#starts[column + span] - this.#starts[column] - CELL;
  }

  leftOf(cell: Pick<MeasuredCell, 'column' | 'span'>): number {
    const start = this.#starts[cell.column];
    return this.x + (this.#rtl ? this.width - start - this.widthOf(cell) : start);
  }

  /** The places of a row's vertical borders. */
  barsOf(cells: MeasuredCell[]): number[] {
    const sides = cells.flatMap((cell) => [this.leftOf(cell) - CELL, this.leftOf(cell) + this.widthOf(cell)]);
    return [...new Set([this.x, this.x + this.width - CELL, ...sides])];
  }
}

function gapsOf(table: TableBlock, columns: number): number {
  return table.border ? columns + 1 : columns - 1;
}

/** The horizontal border between two rows, with a joint wherever a bar above or below meets it. */
function addBorder(grid: Grid, above: number[], below: number[], flow: Flow, scope: Scope): void {
  const count = grid.width / CELL;
  const text = Array.from({ length: count }, (_, i) => {
    const joints = i === 0 ? ' └┌├' : i === count - 1 ? ' ┘┐┤' : '─┴┬┼';
    const x = grid.x + i * CELL;
    return joints[Number(above.includes(x)) + 2 * Number(below.includes(x))];
  }).join('');
  const format = below.length ? { lineHeight: 1 } : {};
  flow.add(placeLines(scope.typesetter.measure(text, format), format, grid.x, grid.width, scope)[0]);
}

/** Fills the larger gap beside the cell's last line, and leaves a space next to the text. */
function addLeader(leader: string, items: Item[], x: number, width: number, scope: Scope): void {
  const line = items.at(-1);
  if (line?.type !== 'line') return;
  const [first, last] = [line.runs.at(0), line.runs.at(-1)];
  const before = first ? first.x - x - CELL : 0;
  const after = last ? x + width - last.x - last.width - CELL : width;
  const format = { font: last?.style.font, dir: 'ltr' as const };
  if (before > after) line.runs.unshift(...repeated(leader, format, x, before, scope).runs);
  else line.runs.push(...repeated(leader, { ...format, align: 'right' }, x + width - after, after, scope).runs);
}

function* placeRows(
  table: TableBlock,
  rows: (MeasuredCell[] | RuleBlock)[],
  grid: Grid,
  flow: Flow,
  scope: Scope,
): Work {
  let bars: number[] = [];
  let done = 0;
  for (const row of rows) {
    if (!Array.isArray(row)) {
      if (!table.border) flow.add(repeated(RULES[row.style ?? 'solid'], {}, grid.x, grid.width, scope));
      continue;
    }
    if (table.border) addBorder(grid, bars, (bars = grid.barsOf(row)), flow, scope);
    const cells: PlacedCell[] = [];
    for (const cell of row) {
      const { content, format } = cell;
      const x = grid.leftOf(cell);
      const width = grid.widthOf(cell);
      const items = 'place' in content ? yield* place(content, x, width) : placeLines(content, format, x, width, scope);
      if (format.leader) addLeader(format.leader, items, x, width, scope);
      cells.push({ items, valign: format.valign });
    }
    if (table.dir === 'rtl') cells.reverse();
    if (cells.length === 1 && !table.border) for (const item of cells[0].items) flow.add(item);
    else if (isAllLines(cells)) zipLines(cells, bars, flow, scope);
    else yield* paintRow(cells, bars, grid.x + grid.width, flow, scope);
    if (++done % 32 === 0) yield;
  }
  if (bars.length) addBorder(grid, bars, [], flow, scope);
}

export function* measureTable(table: TableBlock, scope: Scope): Work<Box> {
  const { rows, needs } = yield* measureCells(table, scope);
  const across = (measure: (need: ColumnNeed) => number): number =>
    needs.reduce((sum, need) => sum + Math.max(1, measure(need)), gapsOf(table, needs.length)) * CELL;
  return {
    least: across((need) => need.least),
    min: across((need) => Math.max(need.min, need.price)),
    max: across((need) => need.max),
    place: (x, room, flow) =>
      needs.length ? placeRows(table, rows, new Grid(table, needs, x, room, scope), flow, scope) : undefined,
  };
}
