// Chooses the font and the arrangement of each table, and warns where no choice keeps the rules of legibility.
import { quote } from '../../../support/errors.js';
import type { Work } from '../../../support/slices.js';
import type { Warnings } from '../../../support/warnings.js';
import { describeElement } from '../../page/describe.js';
import type { AlignedCell } from '../alignment.js';
import { arrange, type Setting } from './arrangements.js';
import { type Arrangement, combine, type Fault } from './assess.js';
import { isWhole, scaleXOf, type SetCell, setCells } from './cells.js';
import { dotsOf, placeSideBySide, type SetLine, specsOf } from './lines.js';
import type { FontSettings } from './spans.js';
import { isEdgePair, type Table, tablesOf } from './tables.js';

/** Font B is harder to read. It must bring a table down to this share of its lines, and save this many at least. */
const [FONT_B_SHARE, FONT_B_SAVING] = [2 / 3, 2];
const ROWS_PER_SLICE = 64;

/** Tables that a reader takes for one, such as the items and the totals of one <table>. They have one font. */
interface Section {
  tables: Table[];
  /** Its rows of one cell, such as notes below an item. They follow its font, and have no say in it. */
  notes: Table[];
}

function fitsWhole(cells: SetCell[], total: number): boolean {
  const positions = cells.map((cell) => ({ ...cell, fills: !cell.paragraphs.length }));
  const placed = placeSideBySide(specsOf(positions, [cells]), [cells], [0, cells.length], total);
  return placed !== undefined && cells.every((cell, i) => isWhole(cell, dotsOf(placed.slots[i])));
}

/** Enlarged text is made narrower before it may wrap, or crush what stands beside it. */
function setRow(row: AlignedCell[], total: number, fonts: FontSettings): SetCell[] {
  let cells = setCells(row, total, fonts);
  for (let maxScaleX = scaleXOf(cells) - 1; maxScaleX > 0 && !fitsWhole(cells, total); maxScaleX--)
    cells = setCells(row, total, { ...fonts, maxScaleX });
  return cells;
}

/** What holds a row: its <table>, or the block, such as a <pre>, in which spaces make its columns. */
function holderOf(cells: AlignedCell[]): object | undefined {
  const containers = cells.flatMap(({ cell }) => cell.passages[0]?.container ?? []);
  const [first] = containers;
  return first?.table ?? (containers.every((container) => container === first) ? first : undefined);
}

/** Stands for the holder of all labels and values that have no holder of their own, such as totals in flex boxes. */
const EDGE_PAIRS = {};

function sectionsOf(tables: Table[]): Section[] {
  const sections: Section[] = [];
  const byHolder = new Map<object | undefined, Section>();
  const byRow: Section[] = [];
  const create = (): Section => sections[sections.push({ tables: [], notes: [] }) - 1];
  for (const table of tables.filter(({ columns }) => columns.length > 1)) {
    const holders = table.rows.flatMap(({ cells }) => holderOf(cells) ?? (isEdgePair(cells) ? EDGE_PAIRS : []));
    const section = byHolder.get(holders.find((holder) => byHolder.has(holder))) ?? create();
    section.tables.push(table);
    for (const holder of holders) byHolder.set(holder, section);
    for (const { index } of table.rows) byRow[index] = section;
  }
  for (const table of tables.filter(({ columns }) => columns.length === 1)) {
    const [{ index, cells }] = table.rows;
    const around = byRow[index - 1] === byRow[index + 1] ? byRow[index - 1] : undefined;
    (byHolder.get(holderOf(cells)) ?? around ?? create()).notes.push(table);
  }
  return sections;
}

/** The table with the most columns goes first, and the others line their figures up with it. */
function* arrangeAll(tables: Table[], total: number, cellsOf: Setting['cellsOf']): Work<Arrangement> {
  const setting: Setting = { total, cellsOf, positions: new Map() };
  const parts: Arrangement[] = [];
  for (const table of tables.toSorted((a, b) => b.columns.length - a.columns.length)) {
    const part = arrange(table, setting);
    for (const [key, position] of part.positions) if (!setting.positions.has(key)) setting.positions.set(key, position);
    if (parts.push(part) % ROWS_PER_SLICE === 0) yield;
  }
  return combine(parts);
}

function prefersFontB(inA: Arrangement, inB: Arrangement): boolean {
  if (inA.faults.length !== inB.faults.length) return inB.faults.length < inA.faults.length;
  return inB.cost <= inA.cost * FONT_B_SHARE && inA.cost - inB.cost >= FONT_B_SAVING;
}

function warnOf({ kind, cell }: Fault, warnings: Warnings): void {
  const { table } = cell.cell.passages[0]?.container ?? {};
  const subject = table ? describeElement(table) : 'The table';
  warnings.add(
    'unsupported',
    kind === 'split-amount'
      ? `An amount in ${quote(cell.text)} is wider than the paper and was split. Make its text smaller.`
      : `${subject}, which has the cell ${quote(cell.text)}, has too many columns for this paper, so the figures of a row take several lines. Hide a column in print, or use wider paper.`,
  );
}

/** Sets each row as one or more lines. `total` is the length of a line in characters of font A. */
export function* fitRows(
  rows: AlignedCell[][],
  total: number,
  fonts: FontSettings,
  warnings: Warnings,
): Work<SetLine[][]> {
  const inFontA: SetCell[][] = [];
  for (const row of rows) if (inFontA.push(setRow(row, total, fonts)) % ROWS_PER_SLICE === 0) yield;
  const inFontB: SetCell[][] = [];
  const fontA = (index: number): SetCell[] => inFontA[index];
  const fontB = (index: number): SetCell[] =>
    (inFontB[index] ??= setRow(rows[index], total, { ...fonts, bodyFont: 'b' }));
  const lines = rows.map((): SetLine[] => []);
  for (const { tables, notes } of sectionsOf(tablesOf(rows, (index) => scaleXOf(inFontA[index]) > 1))) {
    const inA = yield* arrangeAll(tables, total, fontA);
    const inB = inA.isReflowed ? yield* arrangeAll(tables, total, fontB) : undefined;
    const [chosen, font] = inB && prefersFontB(inA, inB) ? [inB, fontB] : [inA, fontA];
    for (const arrangement of [chosen, yield* arrangeAll(notes, total, font)]) {
      for (const [index, set] of arrangement.rows) lines[index] = set;
      for (const fault of arrangement.faults) warnOf(fault, warnings);
    }
    yield;
  }
  return lines;
}
