// Finds the rows that share their columns, whether a <table>, flex boxes, a grid or spaces line them up.
import type { Align } from '../../../receipt/types.js';
import { isCurrency } from '../../amounts.js';
import { type Box, union } from '../../page/tree.js';
import type { AlignedCell } from '../alignment.js';
import { gapBetween } from '../passages.js';
import type { Position } from './columns.js';

export interface Column extends Position {
  /** The same for the cells of this column in other tables, such as a total beside a label that spans columns. */
  key: string;
  /** What most of its cells hold. A `prefix` is a label or a currency, which belongs to the next column. */
  kind: 'figure' | 'prefix' | 'text';
}

export interface TableRow {
  /** Its place among the rows of the receipt. */
  index: number;
  cells: AlignedCell[];
  /** The column of each cell. A row with empty cells skips some. */
  columns: number[];
}

/** Rows with the same columns, which are ordered from the left. A row that lines up with no other is a table too. */
export interface Table {
  columns: Column[];
  rows: TableRow[];
  rtl: boolean;
  /** If its rows were joined because their columns overlap: the same rows, as the tables that they were before. */
  parts: Table[];
}

/** The rows of a table while it is being found. */
interface Group {
  keys: string[];
  rows: TableRow[];
  /** Made on demand by `outlineOf`. */
  outline?: ColumnOutline[];
  /** The groups from which it was merged, if any. */
  parts?: Group[];
}

interface ColumnOutline {
  box: Box;
  isFigure: boolean;
}

/** Anchors that round to the same of this many steps are one column. A step is about a pixel and a half. */
const ANCHOR_STEPS = 200;
/** A row is compared with this many wider groups at most, which keeps the search linear in the number of rows. */
const WIDER_GROUPS = 9;

const tableOf = ({ cell }: AlignedCell): Element | undefined => cell.passages[0]?.container.table;

/** The box that the template gave the cell, unless spaces or margins placed its text inside that box. */
function ownBoxOf({ cell }: AlignedCell): Box | undefined {
  const [first] = cell.passages;
  return first && !first.isPlaced ? first.container.cell : undefined;
}

/** Cells of a <table> are known by their boxes, and others by their anchors. */
function keyOf(cell: AlignedCell): string {
  const box = tableOf(cell) && ownBoxOf(cell);
  return box
    ? `${Math.round(box.left)}-${Math.round(box.right)}`
    : `${cell.align}${Math.round(cell.anchor * ANCHOR_STEPS)}`;
}

/** A label at one edge and its value at the other line up by themselves, so each such row divides the line on its own. */
export function isEdgePair(cells: AlignedCell[]): boolean {
  return (
    cells.length === 2 && cells[1].align === 'right' && cells[1].anchor === 1 && !cells.every((cell) => cell.isFigure)
  );
}

function cellsByColumn({ keys, rows }: Group): AlignedCell[][] {
  const byColumn = keys.map((): AlignedCell[] => []);
  for (const { cells, columns } of rows) for (const [i, cell] of cells.entries()) byColumn[columns[i]].push(cell);
  return byColumn;
}

/** A heading is no figure, so a column of one heading and one figure counts. */
const areFigures = (cells: AlignedCell[]): boolean => cells.filter((cell) => cell.isFigure).length * 2 >= cells.length;

/** Groups the rows whose cells have the same keys. A row with empty cells joins a group that has all of its columns. */
function groupByKeys(rows: AlignedCell[][], indexes: number[]): Map<number, Group> {
  const groups = new Map<number, Group>();
  const byKeys = new Map<string, Group>();
  const byOneKey = new Map<string, Group[]>();
  for (const index of indexes.toSorted((a, b) => rows[b].length - rows[a].length)) {
    const keys = rows[index].map(keyOf);
    if (new Set(keys).size < keys.length) continue;
    let group =
      byKeys.get(keys.join()) ?? byOneKey.get(keys[0])?.find((wider) => keys.every((key) => wider.keys.includes(key)));
    if (!group) {
      byKeys.set(keys.join(), (group = { keys, rows: [] }));
      for (const key of keys) byOneKey.set(key, [...(byOneKey.get(key) ?? []), group].slice(-WIDER_GROUPS));
    }
    const known = group.keys;
    group.rows.push({ index, cells: rows[index], columns: keys.map((key) => known.indexOf(key)) });
    groups.set(index, group);
  }
  return groups;
}

function outlineOf(group: Group): ColumnOutline[] {
  return (group.outline ??= cellsByColumn(group).map((cells) => ({
    box: union(cells.map((cell) => ownBoxOf(cell) ?? cell.cell)),
    isFigure: areFigures(cells),
  })));
}

const hasFigures = (group: Group): boolean => outlineOf(group).some((column) => column.isFigure);

/**
 * For each column of `guest`, the column of `host` that it overlaps most, or undefined if they are not the same columns.
 * They must also hold the same kind of content, unless `byOverlapAlone` is true.
 */
function matchColumns(guest: Group, host: Group, byOverlapAlone: boolean): number[] | undefined {
  const hosts = outlineOf(host);
  const matches: number[] = [];
  for (const [i, { box, isFigure }] of outlineOf(guest).entries()) {
    const overlaps = hosts.map((column) => Math.min(0, gapBetween(column.box, box)));
    // Rows of flex boxes can be ragged in the browser. With as many cells as the host, their order tells the column.
    const isByOrder = !byOverlapAlone && hosts.length === guest.keys.length && !tableOf(guest.rows[0].cells[0]);
    const at = isByOrder ? i : overlaps.indexOf(Math.min(...overlaps));
    // Text with another key is indented, as an item's options are, and would lose its indent.
    const isAlike = hosts[at].isFigure === isFigure && (isFigure || host.keys[at] === guest.keys[i]);
    if (!(isByOrder || overlaps[at]) || at <= (matches.at(-1) ?? -1) || !(isAlike || byOverlapAlone)) return undefined;
    matches.push(at);
  }
  return matches;
}

/** The group that keeps its columns, the group that joins it, and the column that each of the latter's becomes. */
function matchGroups(above: Group, below: Group): [host: Group, guest: Group, matches: number[] | undefined] {
  const isHeading = above.rows.length === 1 && !hasFigures(above);
  const rank = above.keys.length - below.keys.length || (isHeading ? -1 : above.rows.length - below.rows.length);
  const [host, guest] = rank >= 0 ? [above, below] : [below, above];
  const [hostTables, guestTables] = [host, guest].map(({ rows }) => rows[0].cells.map(tableOf));
  // Rows of one <table> have other keys on purpose, unless a box such as a badge stands for the cell that it is in.
  if (guestTables.some((table) => table && hostTables.includes(table)))
    return [
      host,
      guest,
      [...hostTables, ...guestTables].includes(undefined) ? matchColumns(guest, host, true) : undefined,
    ];
  // A label with its value is no part of a table, even if the value happens to stand under one of its columns.
  const isPair =
    host.keys.length === 2 || (guest.keys.length === 2 && outlineOf(guest).some((column) => !column.isFigure));
  return [host, guest, !isPair && hasFigures(below) ? matchColumns(guest, host, isHeading) : undefined];
}

/**
 * Outside a <table>, a heading or a figure that fills its box has another anchor than the rest of its column. This joins
 * two groups that follow each other if they have the same columns all the same.
 */
function mergeIfAligned(above: Group, below: Group, groups: Map<number, Group>): void {
  const [host, guest, matches] = matchGroups(above, below);
  if (!matches) return;
  host.parts ??= [{ keys: host.keys, rows: [...host.rows] }];
  for (const part of guest.parts ?? [guest]) host.parts.push(part);
  for (const row of guest.rows) {
    host.rows.push({ ...row, columns: row.columns.map((column) => matches[column]) });
    groups.set(row.index, host);
  }
  for (const [i, { isFigure }] of outlineOf(guest).entries()) outlineOf(host)[matches[i]].isFigure ||= isFigure;
}

const isPrefix = ({ text }: AlignedCell): boolean => /[:：]$/.test(text) || isCurrency(text);

function kindOf(cells: AlignedCell[]): Column['kind'] {
  if (areFigures(cells)) return 'figure';
  return cells.filter(isPrefix).length * 2 > cells.length ? 'prefix' : 'text';
}

/** The column's position. `aligns` gets the cells that print with another alignment than their own. */
function columnOf(cells: AlignedCell[], key: string, { keys, parts }: Group, aligns: Map<AlignedCell, Align>): Column {
  const kind = kindOf(cells);
  // A heading is often centred over figures that are not, so the cell below it decides.
  let model = cells[1] ?? cells[0];
  if (parts && kind === 'figure') {
    const figures = cells.filter((cell) => cell.isFigure);
    model = figures.find((cell) => cell.align === 'right') ?? figures[0];
    for (const cell of cells) aligns.set(cell, model.align);
  }
  const isFlush = keys.length > 1 && cells.some((cell) => cell.isFlush);
  // An amount that ends at the right edge in the browser does so on paper. In a column that is aligned left, though,
  // the longest amount may reach the edge by chance, and stays with the others.
  const isRagged = cells.some((cell) => cell.align === 'left' && !cell.isFlush);
  for (const cell of isFlush ? cells : [])
    if (cell.isFlush && cell.isFigure && cell.align !== 'right' && !(isRagged && cell.align === 'left'))
      aligns.set(cell, 'right');
  return { key, kind, align: model.align, anchor: model.anchor, isFlush, fills: !model.cell.passages.length };
}

function toTable(group: Group): Table {
  const aligns = new Map<AlignedCell, Align>();
  const columns = cellsByColumn(group).map((cells, i) => columnOf(cells, group.keys[i], group, aligns));
  const realign = (cell: AlignedCell): AlignedCell => ({ ...cell, align: aligns.get(cell) ?? cell.align });
  const rows = aligns.size ? group.rows.map((row) => ({ ...row, cells: row.cells.map(realign) })) : group.rows;
  const rtl = rows[0].cells.some(({ cell }) => cell.passages[0]?.container.rtl);
  return { columns, rows, rtl, parts: group.parts?.map(toTable) ?? [] };
}

/** Puts each row in one table. Rows for which `isEnlarged` is true stay alone, since they would crush the others. */
export function tablesOf(rows: AlignedCell[][], isEnlarged: (index: number) => boolean): Table[] {
  const indexes = [...rows.keys()].filter((i) => rows[i].length > 1 && !isEdgePair(rows[i]) && !isEnlarged(i));
  const groups = groupByKeys(rows, indexes);
  for (let i = 1; i < indexes.length; i++) {
    const [above, below] = [groups.get(indexes[i - 1]), groups.get(indexes[i])];
    if (above && below && above !== below) mergeIfAligned(above, below, groups);
  }
  const alone = (cells: AlignedCell[], index: number): Group => ({
    keys: cells.map(keyOf),
    rows: [{ index, cells, columns: [...cells.keys()] }],
  });
  const all = rows.flatMap((cells, index) => (cells.length ? [groups.get(index) ?? alone(cells, index)] : []));
  return [...new Set(all)].map(toTable);
}
