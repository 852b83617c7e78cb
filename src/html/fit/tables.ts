// Finds the boxes that stand side by side, whether a table, flex, grid or floats put them there.
import type { Work } from '../../support/slices.js';
import { findAmounts, isFigure } from '../amounts.js';
import type { Paint } from '../color/paints.js';
import { type Box, centerOf, declared, heightOf, intersection, widthOf } from '../page/tree.js';
import type { Fault } from './rules.js';

export interface Cell {
  paint: Paint;
  column: number;
  span: number;
}

export interface Row {
  /** The box whose children the cells are. Several rows of a CSS grid have the same one. */
  parent: Paint;
  /** In reading order. */
  cells: Cell[];
}

export interface Table {
  /** The box with `display: table`, if it is one. The browser then keeps its columns in line. */
  native?: Paint;
  rows: Row[];
  columns: number;
}

/** In pixels. Edges that are this close look the same on paper. */
const SAME_EDGE = 3;
/** In pixels. Rows that are further apart than a few lines of notes belong to different tables. */
const FARTHEST_ROW = 64;
/** A name and two figures. With fewer columns, each stands at an edge and cannot be out of line. */
const FEWEST_COLUMNS = 3;

const collapsed = (text: string): string => text.replace(/\s+/g, ' ').replaceAll('\u2060', '').trim();
export const textIn = ({ paint }: Cell): string => collapsed(paint.element.textContent);
const boxOf = ({ element }: Paint): Box => element.getBoundingClientRect();

export const startsWithFigure = (text: string): boolean => findAmounts(text)[0]?.[0] === 0;

/** Whether one text ends with a figure and the next starts with one, so that they could be read as one number. */
export function areFigures(before: string, after: string): boolean {
  const [first, second] = [collapsed(before), collapsed(after)];
  return startsWithFigure(second) && findAmounts(first).at(-1)?.[1] === first.length;
}

function nativeRow(parent: Paint, children: Paint[]): Row {
  let next = 0;
  const cells = children.map((paint) => {
    const span = (paint.element as Partial<HTMLTableCellElement>).colSpan ?? 1;
    next += span;
    return { paint, column: next - span, span };
  });
  return { parent, cells };
}

function holdsCells({ style, characters }: Paint, display: string, children: Paint[]): boolean {
  if (display.endsWith('flex')) return style.flexDirection.startsWith('row');
  if (display.endsWith('grid')) return true;
  const isBeside = (child: Paint): boolean => child.style.float !== 'none' || child.style.display === 'inline-block';
  if (characters || !children.slice(0, 2).some(isBeside) || children.filter(isBeside).length < 2) return false;
  return !children.some((child) => child.allCharacters && !isBeside(child) && child.style.display === 'inline');
}

/** Sorts boxes into the lines on which they stand. */
function linesOf(children: Paint[], isRtl: boolean): Paint[][] {
  const lines: { paint: Paint; box: Box }[][] = [];
  for (const paint of children) {
    const box = boxOf(paint);
    const isBelow = ({ box: other }: { box: Box }): boolean =>
      widthOf(intersection(box, other)) > SAME_EDGE ||
      (heightOf(other) > 0 && box.top >= other.bottom && !heightOf(box));
    if (lines.at(-1)?.some(isBelow) ?? true) lines.push([]);
    lines[lines.length - 1].push({ paint, box });
  }
  const direction = isRtl ? -1 : 1;
  return lines.map((line) =>
    line.sort((a, b) => direction * (centerOf(a.box) - centerOf(b.box))).map(({ paint }) => paint),
  );
}

/** Whether the boxes have widths in percent that add up to one line. */
function shareOneLine(children: Paint[]): boolean {
  const widths = children.map(({ element }) => declared(element, 'width') ?? '');
  const sum = widths.reduce((total, width) => total + parseFloat(width), 0);
  return widths.every((width) => width.endsWith('%')) && Math.round(sum) <= 100;
}

/** In a line with fewer cells than the others, such as a total, the first cell spans the missing ones. */
function tableOf(parent: Paint, lines: Paint[][]): Table {
  const columns = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const rows = lines.map((line) => {
    const missing = columns - line.length;
    const cells = line.map((paint, i) => ({ paint, column: i && i + missing, span: i ? 1 : 1 + missing }));
    return { parent, cells };
  });
  return { rows, columns };
}

const endsInFigure = ({ cells }: Row): boolean => isFigure(textIn(cells[cells.length - 1]));

/** Whether a row of items, in a box of its own, goes on with the table above it. A row of headings starts a new table. */
function continues(above: Table, below: Table): boolean {
  if (above.columns !== below.columns || !below.rows.some(endsInFigure)) return false;
  const [a, b] = [boxOf(above.rows[above.rows.length - 1].parent), boxOf(below.rows[0].parent)];
  const hasSameEdges = Math.abs(a.left - b.left) < SAME_EDGE && Math.abs(a.right - b.right) < SAME_EDGE;
  return hasSameEdges && b.top - a.bottom < FARTHEST_ROW;
}

function childrenByParent(paints: Paint[]): Map<Paint, Paint[]> {
  const children = new Map<Paint, Paint[]>();
  for (const paint of paints) {
    const { parent, pseudo } = paint;
    if (parent?.allCharacters && !pseudo && !children.get(parent)?.push(paint)) children.set(parent, [paint]);
  }
  return children;
}

/** Every group of boxes with text that stand side by side. A single row, such as a label and its value, counts too. */
export function* findTables(paints: Paint[]): Work<Table[]> {
  const natives = new Map<Paint, Table>();
  const others: Table[] = [];
  let open: Table | undefined;
  let count = 0;
  for (const [parent, all] of childrenByParent(paints)) {
    if (++count % 128 === 0) yield;
    const { display } = parent.style;
    if (display === 'table-row') {
      let native = parent;
      while (native.parent && !native.style.display.endsWith('table')) native = native.parent;
      const table = natives.get(native) ?? { native, rows: [], columns: 0 };
      const row = nativeRow(parent, all);
      table.rows.push(row);
      table.columns = Math.max(table.columns, ...row.cells.map(({ column }) => column + 1));
      natives.set(native, table);
    } else if (all.length > 1 && holdsCells(parent, display, all)) {
      const children = all.filter(({ style }) => style.position !== 'absolute');
      const lines = linesOf(children, parent.style.direction === 'rtl');
      // A row of items that has wrapped for lack of room is still one row.
      const hasWrapped =
        lines.length > 1 && !display.endsWith('grid') && (children.length === open?.columns || shareOneLine(children));
      const table = tableOf(parent, hasWrapped ? [children] : lines);
      if (open && continues(open, table)) open.rows.push(...table.rows);
      else if (table.columns > 1) {
        others.push(table);
        if (table.columns >= FEWEST_COLUMNS) open = table;
      }
    }
  }
  return [...natives.values(), ...others];
}

/** The cells that lie in one column only. */
export function cellsOfColumn({ rows }: Table, column: number): Cell[] {
  return rows.flatMap(({ cells }) => cells.filter((cell) => cell.column === column && cell.span === 1));
}

export const columnsOf = ({ columns }: Table): number[] => Array.from({ length: columns }, (_, column) => column);

/** Whether it lists items with their figures. A column without text, such as a leader, makes it something else. */
export function isItemTable(table: Table): boolean {
  if (table.columns < FEWEST_COLUMNS || table.rows.length < 2 || !table.rows.some(endsInFigure)) return false;
  const hasText = (column: number): boolean => cellsOfColumn(table, column).some(({ paint }) => paint.allCharacters);
  return table.native !== undefined || columnsOf(table).every(hasText);
}

/** A column of figures is in line if all its cells have the same left edge, the same right edge or the same middle. */
export function findMisaligned(tables: Table[]): Fault[] {
  return tables
    .filter((table) => !table.native && isItemTable(table))
    .flatMap((table) => columnsOf(table).map((column) => cellsOfColumn(table, column)))
    .flatMap((cells): Fault[] => {
      const figure = cells.find((cell) => isFigure(textIn(cell)));
      const boxes = figure ? cells.map(({ paint }) => boxOf(paint)) : [];
      const isInLine = [(box: Box): number => box.left, (box: Box): number => box.right, centerOf].some((edgeOf) =>
        boxes.every((box) => Math.abs(edgeOf(box) - edgeOf(boxes[0])) <= SAME_EDGE),
      );
      return figure && !isInLine ? [{ rule: 'misaligned', element: figure.paint.element, text: textIn(figure) }] : [];
    });
}
