import type { TableBlock } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import type { Run } from '../../text/style.js';
import { unbrokenWidth } from './columns.js';
import type { Cells } from './constraints.js';
import type { Flow } from '../flow.js';
import { CHARACTER_WIDTH, type Grid, type Grids, gridsOf, widthAt } from './grid.js';
import { isFiller, type Line, type Placed } from '../items.js';
import { advanceBelow, placeLines, repeated, ruleLine } from '../blocks/paragraph.js';
import { alignedAt, type MeasuredBlock, place, type Scope } from '../scope.js';
import { formatOf, isLarge, measureCells, type MeasuredTable, measureTextRow } from './cells.js';
import { addRow, type PlacedCell } from './rows.js';

/** The horizontal border between two rows, with a joint wherever a bar above or below meets it. */
function addBorder(grid: Grid, above: number[], below: number[], flow: Flow, scope: Scope): void {
  const count = grid.width / CHARACTER_WIDTH;
  const text = Array.from({ length: count }, (_, i) => {
    const joints = i === 0 ? ' └┌├' : i === count - 1 ? ' ┘┐┤' : '─┴┬┼';
    const x = grid.x + i * CHARACTER_WIDTH;
    return joints[Number(above.includes(x)) + 2 * Number(below.includes(x))];
  }).join('');
  const format = below.length ? { lineHeight: 1 } : {};
  flow.add(placeLines(scope.typesetter.measure(text, format), format, grid.x, grid.width, scope)[0]);
}

/** Fills the larger gap beside the cell's last line, and leaves a space next to the text. */
function addLeader(leader: string, items: Placed[], x: number, width: number, scope: Scope): void {
  const line = items.findLast((item) => !isFiller(item));
  if (line?.type !== 'line') return;
  const [first, last] = [line.runs.at(0), line.runs.at(-1)];
  const before = first ? first.x - x - CHARACTER_WIDTH : 0;
  const after = last ? x + width - last.x - last.width - CHARACTER_WIDTH : width;
  const format = { font: last?.style.font, dir: 'ltr' as const };
  if (before > after) line.runs.unshift(...repeated(leader, format, x, before, scope).runs);
  else line.runs.push(...repeated(leader, { ...format, align: 'right' }, x + width - after, after, scope).runs);
}

/** A fast path for the usual row, whose cells are plain text on one line. It returns undefined for any other row. */
function singleLine(row: Cells, table: TableBlock, grid: Grid, scope: Scope): Line | undefined {
  const runs = new Array<Run>(row.length);
  let [column, count, height, advance] = [0, 0, 0, 0];
  for (const cell of row) {
    const format = formatOf(cell, table);
    const text = typeof cell === 'string' ? cell : (cell.text as string);
    const span = Math.min(format.colspan ?? 1, grid.columns - column);
    const room = grid.widthOf(column, span);
    const style = scope.typesetter.styleOf(format);
    const width = text.length * style.advance;
    if (width > room || format.leader) return undefined;
    const x = alignedAt(format.align, grid.leftOf(column, span), room, width);
    if (text) runs[count++] = scope.typesetter.plainRun(text, style, x);
    height = Math.max(height, style.height);
    advance = Math.max(advance, advanceBelow(style.height, format, scope));
    column += span;
  }
  if (count < runs.length) runs.length = count;
  return { type: 'line', runs, height, advance, upsideDown: false };
}

function* placeRows(table: TableBlock, { kept }: MeasuredTable, grids: Grids, flow: Flow, scope: Scope): Work {
  const { ordinary, large } = grids;
  const mayBeSimple = !table.border && table.dir !== 'rtl';
  let bars: number[] = [];
  for (let index = 0; index < table.rows.length; index++) {
    const row = table.rows[index];
    if (index % 32 === 31) yield;
    if (!Array.isArray(row)) {
      if (!table.border) flow.add(ruleLine(row, ordinary.x, ordinary.width, scope));
      continue;
    }
    if (!row.length) continue;
    const grid = large !== ordinary && isLarge(row) ? large : ordinary;
    const line = mayBeSimple && !kept.has(index) ? singleLine(row, table, grid, scope) : undefined;
    if (line) {
      flow.add(line);
      continue;
    }
    const measured = kept.get(index) ?? measureTextRow(row, table, grid.columns, scope);
    if (table.border) addBorder(grid, bars, (bars = grid.verticalBordersOf(measured)), flow, scope);
    const cells: PlacedCell[] = [];
    for (const { content, format, column, span } of measured) {
      const x = grid.leftOf(column, span);
      const width = grid.widthOf(column, span);
      const items = 'place' in content ? yield* place(content, x, width) : placeLines(content, format, x, width, scope);
      if (format.leader) addLeader(format.leader, items, x, width, scope);
      cells.push({ items, valign: format.valign });
    }
    if (table.dir === 'rtl') cells.reverse();
    if (cells.length === 1 && !table.border) for (const item of cells[0].items) flow.add(item);
    else addRow(cells, bars, grid.x + grid.width, flow, scope);
  }
  if (bars.length) addBorder(ordinary, bars, [], flow, scope);
}

export function* measureTable(table: TableBlock, scope: Scope): Work<MeasuredBlock> {
  const measured = yield* measureCells(table, scope);
  const { constraints: needs } = measured;
  return {
    least: widthAt(table, needs.all, (need) => need.least),
    min: widthAt(table, needs.all, (need) => Math.max(need.min, need.price)),
    word: widthAt(table, needs.all, unbrokenWidth),
    max: widthAt(table, needs.all, (need) => need.max),
    place: (x, room, flow) =>
      needs.all.length ? placeRows(table, measured, gridsOf(table, needs, x, room, scope), flow, scope) : undefined,
  };
}
