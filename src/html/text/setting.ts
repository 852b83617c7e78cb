// Sets rows in the printer's fonts: measures their cells, and gives the rows of one table the same columns.
import type { Span } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import { FONT_A } from '../../text/style.js';
import { type AlignedCell, isNumber } from './alignment.js';
import { mergeNeeds, type Need, placeColumns, type Slot } from './grid.js';
import { isOnOneLine } from './passages.js';
import { measure, spansOf, type FontSettings } from './spans.js';

export interface SetCell extends AlignedCell {
  /** One list of spans for each paragraph. */
  paragraphs: Span[][];
  need: Need;
}

/** Cells side by side on the paper. A row whose cells do not fit that way becomes several. */
export interface SetLine {
  cells: SetCell[];
  slots: Slot[];
}

export interface Setting {
  rows: SetLine[][];
  /** How many rows with columns are whole and in line in the browser, and not here. */
  broken: number;
}

const inCharacters = (dots: number): number => Math.ceil(dots / FONT_A.width);

function setCell(column: AlignedCell, count: number, total: number, type: FontSettings): SetCell {
  const { cell, align, anchor } = column;
  const need = {
    align,
    anchor,
    min: 1,
    whole: 1,
    max: 1,
    unwrapped: 1,
    isFlush: column.isFlush && count > 1,
    fills: !cell.passages.length,
  };
  const paragraphs: Span[][] = [];
  for (const [i, passage] of cell.passages.entries()) {
    const spans = spansOf(passage.words, passage.container.rtl, type);
    const follows = i > 0 && passage.isOneLine && isOnOneLine(cell.passages[i - 1], passage);
    if (follows) paragraphs[paragraphs.length - 1].push({ text: ' ' }, ...spans);
    else paragraphs.push(spans);
    const sizes = measure(paragraphs[paragraphs.length - 1], type);
    const [word, line] = [inCharacters(sizes.min), inCharacters(sizes.max)];
    const isWhole = passage.isOneLine && line <= total;
    need.min = Math.max(need.min, isNumber(cell) && isWhole ? line : Math.min(word, total));
    if (isWhole || (isNumber(cell) && line <= total)) need.whole = Math.max(need.whole, line);
    need.unwrapped = Math.max(need.unwrapped, line);
    // What wraps anyway keeps to the width of its box, and so to its indent.
    need.max = Math.max(need.max, isWhole ? line : Math.min(line, Math.floor(column.share * total)));
  }
  return { ...column, paragraphs, need };
}

const widestOf = (cells: SetCell[]): number =>
  cells.reduce(
    (most, cell) => cell.paragraphs.flat().reduce((scale, span) => Math.max(scale, span.scaleX ?? 1), most),
    1,
  );

function isWhole(cells: SetCell[], slots: Slot[] | undefined, type: FontSettings): boolean {
  return cells.every(({ cell, paragraphs }, i) => {
    const room = slots ? (slots[i].end - slots[i].start) * FONT_A.width : 0;
    const measureOf = cell.passages.every((passage) => passage.isOneLine) ? 'max' : 'min';
    return paragraphs.every((spans) => measure(spans, type)[measureOf] <= room);
  });
}

/** Large text is made narrower before it may wrap, or crush what stands beside it. */
function setCells(columns: AlignedCell[], total: number, type: FontSettings): SetCell[] {
  let cells = columns.map((column) => setCell(column, columns.length, total, type));
  for (let widest = widestOf(cells) - 1; widest > 0; widest--) {
    if (
      isWhole(
        cells,
        placeColumns(
          cells.map((cell) => cell.need),
          total,
        ),
        type,
      )
    )
      break;
    cells = columns.map((column) => setCell(column, columns.length, total, { ...type, maxScaleX: widest }));
  }
  return cells;
}

/** The wordiest cell takes a line of its own, as a name does above its figures. */
function setAlone(cells: SetCell[], total: number): SetLine[] {
  const slots = placeColumns(
    cells.map((cell) => cell.need),
    total,
  );
  if (slots || cells.length === 1) return [{ cells, slots: slots ?? [{ start: 0, end: total }] }];
  const claims = cells.map(({ cell, need }) => need.max + (isNumber(cell) ? 0 : total));
  const end = Math.min(claims.indexOf(Math.max(...claims)) + 1, cells.length - 1);
  return [cells.slice(0, end), cells.slice(end)].flatMap((part) => setAlone(part, total));
}

/** Cells of a table are known by their boxes, and others by their anchors. */
function keyOf({ cell, align, anchor }: AlignedCell): string {
  const { table, cell: box } = cell.passages[0]?.container ?? {};
  return table && box && !cell.passages[0].isPlaced
    ? `${Math.round(box.left)}-${Math.round(box.right)}`
    : `${align}${Math.round(anchor * 200)}`;
}

/** A name at one edge and a price at the other line up by themselves, and each row may share its width as it likes. */
function linesUp(cells: SetCell[]): boolean {
  return (
    widestOf(cells) === 1 &&
    (cells.length > 2 || (cells.length === 2 && !(cells[1].align === 'right' && cells[1].anchor === 1)))
  );
}

interface Grid {
  keys: string[];
  needs: Need[];
  /** Of its rows in the receipt. */
  members: number[];
}

/** A row with empty cells joins the grid that has all of its columns. */
function gridsOf(rows: SetCell[][]): Grid[] {
  const grids = new Map<string, Grid>();
  const byFirstKey = new Map<string, Grid[]>();
  const order = [...rows.keys()].filter((i) => linesUp(rows[i])).sort((a, b) => rows[b].length - rows[a].length);
  for (const index of order) {
    const cells = rows[index];
    const keys = cells.map(keyOf);
    if (new Set(keys).size < keys.length) continue;
    let grid =
      grids.get(keys.join()) ?? byFirstKey.get(keys[0])?.find((wider) => keys.every((key) => wider.keys.includes(key)));
    if (!grid) {
      grids.set(keys.join(), (grid = { keys, needs: cells.map((cell) => cell.need), members: [] }));
      for (const key of keys) byFirstKey.set(key, [...(byFirstKey.get(key) ?? []).slice(-8), grid]);
    }
    for (const [i, key] of keys.entries()) {
      const at = grid.keys.indexOf(key);
      const [known, own] = [grid.needs[at], cells[i].need];
      // A heading is often centred over figures that are not. The rows below it decide.
      grid.needs[at] = grid.members.length === 1 ? mergeNeeds(own, known) : mergeNeeds(known, own);
    }
    grid.members.push(index);
  }
  return [...grids.values()];
}

/** In a column that is aligned left, the longest number may reach the edge by chance. It stays with the others. */
function keepRaggedEdge(rows: SetCell[][]): void {
  const ends = rows.map((cells) => cells[cells.length - 1]).filter(({ align }) => align === 'left');
  const ragged = new Set(ends.filter(({ isFlush }) => !isFlush).map(keyOf));
  for (const cell of ends) if (ragged.has(keyOf(cell))) cell.isFlush = false;
}

export function* setRows(columns: AlignedCell[][], total: number, type: FontSettings): Work<Setting> {
  const cells: SetCell[][] = [];
  for (const row of columns) if (cells.push(setCells(row, total, type)) % 64 === 0) yield;
  const shared = new Map<number, SetLine[]>();
  const unaligned = new Set<number>();
  for (const { keys, needs, members } of gridsOf(cells)) {
    const slots = placeColumns(needs, total);
    if (!slots) {
      for (const index of members) unaligned.add(index);
      continue;
    }
    keepRaggedEdge(members.map((index) => cells[index]));
    for (const index of members)
      shared.set(index, [{ cells: cells[index], slots: cells[index].map((cell) => slots[keys.indexOf(keyOf(cell))]) }]);
  }
  const rows = cells.map((row, index) => shared.get(index) ?? setAlone(row, total));
  // A row that takes three lines counts twice.
  const breaks = (lines: SetLine[]): number =>
    lines.length > 1
      ? lines.length - 1
      : Number(lines[0].cells.length > 1 && !isWhole(lines[0].cells, lines[0].slots, type));
  const broken = rows.reduce((sum, lines, index) => sum + Math.max(breaks(lines), Number(unaligned.has(index))), 0);
  return { rows, broken };
}
