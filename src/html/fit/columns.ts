// Gives all rows of a table of items the same columns, with the name beside its figures or above them.
import type { Override, TrialStyles } from '../css/trial-styles.js';
import type { Paint } from '../color/paints.js';
import { type Cell, cellsOfColumn, columnsOf, isItemTable, type Row, type Table, textIn } from './tables.js';
import type { TextMeter } from './text-metrics.js';
import { isFigureOrQuantity } from './units.js';

/** In em. A column of names that is narrower than this has hardly more than one word on each line. */
const NAME_WIDTH = 7;

/** A table of items, with what its columns hold. */
export interface ItemTable extends Table {
  nameColumn: number;
  /** The columns after the name that hold figures. */
  figureColumns: Set<number>;
}

export function itemTablesOf(tables: Table[]): ItemTable[] {
  // The columns of a row are not known where a cell from the row above reaches into it.
  const isPlain = ({ native }: Table): boolean => !native?.element.querySelector('[rowspan]:not([rowspan="1"])');
  return tables
    .filter((table) => isItemTable(table) && isPlain(table))
    .map((table) => {
      // Rows of totals are mostly empty, and have their labels in any column.
      const rows = table.rows.filter(({ cells }) => cells.filter(textIn).length > table.columns / 2);
      const texts = columnsOf(table).map((column) => cellsOfColumn({ ...table, rows }, column).map(textIn));
      const words = texts.map((column) => column.filter((text) => !isFigureOrQuantity(text)).join('').length);
      const nameColumn = words.indexOf(Math.max(...words));
      const figures = columnsOf(table).filter(
        (column) => column > nameColumn && texts[column].some(isFigureOrQuantity),
      );
      return { ...table, nameColumn, figureColumns: new Set(figures) };
    });
}

/** Keeps the column of names wide enough for a few words, or for its longest name if that is shorter. */
export function withRoomForNames(table: ItemTable, meter: TextMeter): Override[] {
  const cells = cellsOfColumn(table, table.nameColumn);
  const width = cells.reduce((most, cell) => {
    const { style } = cell.paint;
    const enough = NAME_WIDTH * parseFloat(style.fontSize);
    return most >= enough ? most : Math.max(most, Math.min(enough, meter.widthOf(textIn(cell), style)));
  }, 0);
  // One cell holds the column open. The others can then still widen it for a long word.
  return cells
    .slice(0, 1)
    .map(({ paint }) => [paint.element, `min-width:${Math.ceil(width)}px;box-sizing:content-box`]);
}

/** Putting the name above its figures saves width only if at least two of them follow it. */
export const canStack = ({ figureColumns }: ItemTable): boolean => figureColumns.size > 1;

/** The declarations that place each cell of a row, from grid line `line` on. */
function placed({ cells }: Row, { nameColumn, figureColumns }: ItemTable, line: number, stacks: boolean): string[] {
  const name = cells.findIndex(({ column, span, paint }) => column === nameColumn && span === 1 && paint.allCharacters);
  const isStacked = stacks && name >= 0 && name < cells.length - 1;
  return cells.map(({ column, span }, i) => {
    const align = span === 1 && figureColumns.has(column) ? ';text-align:end' : '';
    const [start, end] = [column + 1, column + span + 1];
    if (!isStacked) return `grid-area:${line}/${start}/span 2/${end}${align}`;
    // Each of the two lines reaches across the table, and only the borders around both of them stay.
    const [isFirst, isLast] = [i === 0 || i === name + 1, i === name || i === cells.length - 1];
    const area = `${i <= name ? line : line + 1}/${isFirst ? 1 : start}/span 1/${i === name ? -1 : end}`;
    const inner = [i <= name ? 'block-end' : 'block-start', !isFirst && 'inline-start', !isLast && 'inline-end'];
    const borders = inner.flatMap((side) => (side ? `;border-${side}:0` : []));
    return `grid-area:${area};padding-${inner[0]}:0${borders.join('')}${align}`;
  });
}

function widestOf(cells: Cell[]): number {
  return Math.ceil(cells.reduce((most, { paint }) => Math.max(most, paint.element.getBoundingClientRect().width), 0));
}

/** Makes each row a CSS grid. The figures get the width that the widest of them needs, and the name gets the rest. */
export function setColumns(table: ItemTable, stacks: boolean, styles: TrialStyles): void {
  const lines = new Map<Paint, number>();
  for (const row of table.rows) {
    const line = lines.get(row.parent) ?? 1;
    lines.set(row.parent, line + 2);
    for (const [i, place] of placed(row, table, line, stacks).entries())
      styles.override(row.cells[i].paint.element, `${place};min-width:min-content;max-width:none`);
  }
  for (const parent of lines.keys()) {
    styles.override(parent.element, 'display:grid;row-gap:0;justify-content:normal;justify-items:normal');
    for (let box = parent.parent; table.native && box && box !== table.native.parent; box = box.parent)
      styles.override(box.element, 'display:block');
  }
  // A cell without text, such as a rule, keeps its own width.
  const cells = table.rows.flatMap((row) => row.cells).filter(({ paint }) => paint.allCharacters || table.native);
  for (const { paint } of cells) styles.override(paint.element, 'width:min-content');
  styles.apply();

  const tracks = columnsOf(table).map((column) =>
    column === table.nameColumn ? '1fr' : `${widestOf(cellsOfColumn(table, column))}px`,
  );
  for (const { element } of lines.keys()) styles.override(element, `grid-template-columns:${tracks.join(' ')}`);
  for (const { paint } of cells) styles.override(paint.element, 'width:auto');
}
