// Finds rows and cells. The layout is split into bands at horizontal blanks, and each band into cells at vertical ones.
import type { Rule } from '../geometry/shapes.js';
import type { BlockContainer } from '../geometry/measure.js';
import { type Box, heightOf, middleOf, union, widthOf } from '../page/tree.js';
import { gapBetween, isLeader, lineByLine, type Passage } from './passages.js';
import type { Word } from './words.js';

type Part = Passage | Rule;

/** A cell has passages from top to bottom, or else a `leader` character that fills it. */
export interface Cell extends Box {
  passages: Passage[];
  leader?: string;
}

export type RuleRow = Box & { rule: Rule['style']; isPale: boolean };
export type Row = RuleRow | (Box & { cells: Cell[] });

const LEADERS = { solid: '_', double: '=', dashed: '-', dotted: '.' };
/** In pixels. Borders that are closer, such as those of a table and of its first row, are one rule. */
const SAME_RULE = 6;

const isPassage = (part: Part): part is Passage => 'words' in part;
const cellOf = (part: Part): Box | undefined => (isPassage(part) ? part.container.cell : part.cell);

/** In ems: the height of small letters. The boxes of tightly set lines overlap, so only this much of each counts. */
const X_HEIGHT = 0.55;
/** In ems: what is left out above and below a word that wraps, whose lines' height is not known. */
const WRAPPED_INSET = 0.3;
/** In pixels: how far text must overlap a cell to be on its row. A leader line may lie just outside the cell. */
const [TEXT_OVERLAP, LEADER_OVERLAP] = [4, -2];

function verticalExtentOf(part: Part): [number, number] {
  if (!isPassage(part)) return [middleOf(part), middleOf(part)];
  const inset = (word: Word): number =>
    word.wraps
      ? word.appearance.size * WRAPPED_INSET
      : Math.max(0, heightOf(word) - word.appearance.size * X_HEIGHT) / 2;
  return [part.top + inset(part.words[0]), part.bottom - inset(part.words[part.words.length - 1])];
}

/** Groups the parts whose extents on one axis overlap, directly or through others. */
function splitAtBlanks<T>(parts: T[], extentOf: (part: T) => [number, number]): T[][] {
  const groups: T[][] = [];
  let end = -Infinity;
  const measured = parts.map((part) => ({ part, span: extentOf(part) })).sort((a, b) => a.span[0] - b.span[0]);
  for (const { part, span } of measured) {
    if (span[0] >= end) groups.push([]);
    groups[groups.length - 1].push(part);
    end = Math.max(end, span[1]);
  }
  return groups;
}

const overlapDown = (a: Box, b: Box): number => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

/** A vertically centred price can fall between two lines of the name beside it. This joins it to the name's band. */
function rejoin(bands: Part[][]): Part[][] {
  const counts = new Map<Box | undefined, number>();
  for (const part of bands.flat()) counts.set(cellOf(part), (counts.get(cellOf(part)) ?? 0) + 1);
  const belongsTo = (band: Part[], other: Part[] | undefined): boolean =>
    other?.some(isPassage) === true &&
    band.every((part) => {
      const cell = cellOf(part);
      if (!cell || counts.get(cell) !== 1) return false;
      const isBeside = (next: Part): boolean => {
        const nextCell = cellOf(next);
        const box = nextCell && gapBetween(cell, nextCell) > -1 ? nextCell : next;
        return overlapDown(cell, box) > (isPassage(part) ? TEXT_OVERLAP : LEADER_OVERLAP);
      };
      return other.every((next) => gapBetween(part, next) > -1) && other.some(isBeside);
    });
  const joined: Part[][] = [];
  for (const [i, band] of bands.entries()) {
    const [before, after] = [joined.at(-1), bands[i + 1]];
    if (before && belongsTo(band, before)) before.push(...band);
    else if (belongsTo(band, after)) after.push(...band);
    else joined.push(band);
  }
  return joined;
}

/** The first passage's container, if all of them are in one row of a table. */
function tableRowOf(parts: Part[]): BlockContainer | undefined {
  if (!parts.every(isPassage)) return undefined;
  const [{ container: first }] = parts;
  return parts.every(({ container }) => areInOneRow(first, container)) ? first : undefined;
}

function areInOneRow(a: BlockContainer, b: BlockContainer): boolean {
  return a.table !== undefined && a.table === b.table && a.cell?.top === b.cell?.top;
}

/** Whether two lines of one cell are beside one line of another, or the lines of the cells alternate. */
function isStaggered(band: Part[], index: number, bands: Part[][]): boolean {
  const isStacked = band.some((a) =>
    band.some((b) => cellOf(a) === cellOf(b) && verticalExtentOf(a)[1] <= verticalExtentOf(b)[0]),
  );
  return isStacked || (index > 0 && !band.some((a) => bands[index - 1].some((b) => cellOf(a) === cellOf(b))));
}

/** Where the lines of a table row's cells do not pair up, each cell is kept whole, and they start together. */
function joinStaggered(bands: Part[][]): Part[][] {
  const rows: Part[][][] = [];
  let above: BlockContainer | undefined;
  for (const band of bands) {
    const row = tableRowOf(band);
    if (above && row && areInOneRow(above, row)) rows[rows.length - 1].push(band);
    else rows.push([band]);
    above = row;
  }
  const hasColumns = (row: Part[][]): boolean => new Set(row.flat().map(cellOf)).size > 1;
  return rows.flatMap((row) => (row.length > 1 && hasColumns(row) && row.some(isStaggered) ? [row.flat()] : row));
}

function toCell(parts: Part[], isAlone: boolean): Cell {
  const passages = parts.filter(isPassage).sort((a, b) => Math.round((a.top - b.top) / 4) || a.left - b.left);
  if (!passages.length) return { ...union(parts), passages, leader: LEADERS[(parts[0] as Rule).style] };
  const [{ text }] = passages[0].words;
  const leads = !isAlone && passages.length === 1 && passages[0].words.length === 1 && isLeader(text);
  return leads ? { ...union(passages), passages: [], leader: text[0] } : { ...union(passages), passages };
}

/** Where a black rule and a pale one meet, the black one is seen. */
function ruleRowOf(rules: Rule[]): RuleRow {
  const { style, isPale } = rules.find((rule) => !rule.isPale) ?? rules[0];
  return { ...union(rules), rule: style, isPale };
}

function rowsOfBand(band: Part[], mayRetry: boolean): Row[] {
  if (!band.some(isPassage)) return [ruleRowOf(band as Rule[])];
  // A rule that runs under several columns is not part of any.
  const passages = band.filter(isPassage);
  const isUnder = (part: Part): boolean =>
    !isPassage(part) && (!part.cell || passages.some((text) => gapBetween(part, text) < -1));
  const columns = splitAtBlanks(
    band.filter((part) => !isUnder(part)),
    ({ left, right }) => [left + 0.5, right - 0.5],
  );
  const hasOverlaps = columns.some((column) => splitAtBlanks(column, verticalExtentOf).length < column.length);
  if (hasOverlaps && mayRetry && passages.some((passage) => !passage.isOneLine))
    return rowsOf(
      band.flatMap((part): Part[] => (isPassage(part) ? lineByLine(part) : [part])),
      false,
    );
  // Text that is printed over other text still gets a place of its own.
  const isOneLine = passages.every((passage) => overlapDown(passage, passages[0]) > 0);
  const cells =
    hasOverlaps && isOneLine ? passages.toSorted((a, b) => a.left - b.left).map((passage) => [passage]) : columns;
  const row = { ...union(passages), cells: cells.map((parts) => toCell(parts, cells.length === 1)) };
  const rules = band.filter((part) => isUnder(part) && widthOf(part) > widthOf(row) / 2) as Rule[];
  return rules.length ? [row, { ...ruleRowOf(rules), top: row.bottom, bottom: row.bottom }] : [row];
}

export function rowsOf(parts: Part[], mayRetry = true): Row[] {
  const rows: Row[] = [];
  for (const band of joinStaggered(rejoin(splitAtBlanks(parts, verticalExtentOf))))
    for (const row of rowsOfBand(band, mayRetry)) {
      const last = rows.at(-1);
      if (last && 'rule' in last && 'rule' in row && row.top - last.bottom < SAME_RULE)
        Object.assign(last, last.isPale && !row.isPale ? { ...row } : {}, union([last, row]));
      else rows.push(row);
    }
  return rows;
}
