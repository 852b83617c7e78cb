// Where each cell of a row is anchored, as a share of the paper's width.
import type { Align } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import { isCurrency, isFigure } from '../amounts.js';
import { type Box, centerOf, union, widthOf } from '../page/tree.js';
import { gapBetween, isShrinkWrapped, isOnOneLine, type Passage } from './passages.js';
import type { Cell } from './rows.js';

/** The part of the layout that is stretched across the paper, and the part of that which has text. */
export interface ContentArea extends Box {
  text: Box;
}

interface Place {
  align: Align;
  /** From 0 to 1: the place of its left edge, its middle or its right edge, as `align` says. */
  anchor: number;
  /** From 0 to 1: the width in which the browser wrapped it. */
  share: number;
  /** Whether it reaches as far right as any text does. */
  isFlush: boolean;
}

export interface AlignedCell extends Place {
  cell: Cell;
  text: string;
  isFigure: boolean;
  isAtBottom: boolean;
}

/** In pixels. Text this close to an edge is moved to it, since a cell's padding is not worth a character there. */
const [NEAR_LEFT, NEAR_RIGHT] = [5, 10];
/** In pixels. Edges this close are the same edge, but for rounding and borders. */
export const TOUCHING = 3;
/** A box is centred if it is off by no more than this many pixels, or this share of the width. */
const [OFF_CENTER_PIXELS, OFF_CENTER_SHARE] = [4, 1 / 40];
/** A box that starts at the left edge and has this share of the width stands for the whole width. */
export const MOST_OF_WIDTH = 0.75;
/** In ems: the widest gaps inside a phrase, which is ordinary, is centred by chance, or is centred by `text-align`. */
const [WORD_GAP, CENTERED_GAP, ALIGNED_CENTER_GAP] = [0.55, 2, 4];
/** In characters: the longest currency sign or code. */
const LONGEST_CURRENCY = 3;
/** In pixels. A cell that starts this much higher than its neighbour has a line more. */
const LOWEST_LINE = 6;

export const textOf = ({ words }: Passage): string => words.map((word) => word.text).join(' ');

const holdsFigures = ({ passages }: Cell): boolean =>
  passages.length > 0 && passages.every((passage) => isFigure(textOf(passage)));

/** Whether something other than `text-align` decided where the text is. */
const isLoose = (passage: Passage): boolean =>
  passage.isPlaced || (isShrinkWrapped(passage) && !passage.container.table);

function isCentered(box: Box, area: ContentArea): boolean {
  return [area, area.text].some(
    (whole) =>
      Math.abs(centerOf(box) - centerOf(whole)) <= Math.max(OFF_CENTER_PIXELS, widthOf(area) * OFF_CENTER_SHARE),
  );
}

/** Whether a box stands for the whole width, as the receipt's own box does when a table sticks out of it. */
export function spansMost(box: Box, area: ContentArea): boolean {
  return box.left - area.left <= NEAR_LEFT && widthOf(box) >= widthOf(area) * MOST_OF_WIDTH;
}

/** Whether the cell is a figure that ends where a later column of the row above or below ends. */
function isInFigureColumn(cell: Cell, neighbours: Cell[][]): boolean {
  const endsThere = ({ right }: Cell, index: number): boolean => index > 0 && Math.abs(right - cell.right) < 1;
  return neighbours.some((row) => row.some(endsThere)) && holdsFigures(cell);
}

/** Infers the alignment from the position, for text that `text-align` did not place, such as a flex item or a float. */
function alignByPlace(cell: Cell, index: number, count: number, area: ContentArea, neighbours: Cell[][]): Align {
  const isAtLeft = cell.left - area.left <= NEAR_RIGHT;
  const isAtRight =
    area.right - cell.right <= NEAR_RIGHT ||
    (!isAtLeft && area.text.right - cell.right < TOUCHING && !isCentered(cell, area));
  if (count === 1 && isAtLeft && isAtRight) return cell.passages[0].container.align;
  if (index === count - 1 && isAtRight) return 'right';
  if (index === 0 && isAtLeft) return 'left';
  if (index === 0 && isInFigureColumn(cell, neighbours)) return 'right';
  if (isCentered(cell, area) && (count === 1 || (count === 3 && !holdsFigures(cell)))) return 'center';
  return index > 0 && holdsFigures(cell) ? 'right' : 'left';
}

/** `neighbours` are the nearest rows with columns, above and below. */
function placeOf(cell: Cell, index: number, count: number, area: ContentArea, neighbours: Cell[][]): Place {
  const [first] = cell.passages as (Passage | undefined)[];
  const share = (x: number): number => Math.max(0, Math.min(1, (x - area.left) / widthOf(area)));
  if (!first) return { align: 'left', anchor: share(cell.left), share: 0, isFlush: false };
  const { container, isOneLine } = first;
  // An amount that a flex row has squeezed onto two lines fills its box, which is at the edge.
  if (count > 1 && !isOneLine && !container.table && area.right - container.right < TOUCHING && holdsFigures(cell))
    return { align: 'right', anchor: 1, share: widthOf(container) / widthOf(area), isFlush: true };
  const align = cell.passages.every(isLoose)
    ? alignByPlace(cell, index, count, area, neighbours)
    : first.container.align;
  const isFlush =
    index === count - 1 && area.text.right - cell.right < TOUCHING && (align === 'right' || holdsFigures(cell));
  let anchor = count === 1 && (isCentered(cell, area) || spansMost(container, area)) ? 0.5 : share(centerOf(cell));
  if (align === 'left') anchor = cell.left - area.left <= NEAR_LEFT ? 0 : share(cell.left);
  if (align === 'right') anchor = isFlush || area.right - cell.right <= NEAR_RIGHT ? 1 : share(cell.right);
  return { align, anchor, share: Math.min(1, widthOf(first.container) / widthOf(area)), isFlush };
}

function phraseOf(passages: Passage[]): Cell {
  const inOrder = passages[0].container.rtl ? passages.toReversed() : passages;
  const words = inOrder.flatMap(({ words: [first, ...rest] }, i) => {
    // Boxes that touch are still two words, unless one is only a sign.
    const wouldFuse = i > 0 && /^[\p{L}\d]{2}$/u.test(textOf(inOrder[i - 1]).slice(-1) + first.text[0]);
    return [{ ...first, after: wouldFuse ? ('space' as const) : ('nothing' as const) }, ...rest];
  });
  const box = union(passages);
  const container = { ...inOrder[0].container, ...box, table: undefined };
  return { ...box, passages: [{ ...box, words, container, isOneLine: true, isPlaced: true }] };
}

/** Whether two cells are boxes that follow each other like words, at most `ems` apart. */
function areInLine(left: Cell, right: Cell, ems: number): boolean {
  if (left.passages.length !== 1 || right.passages.length !== 1) return false;
  const [a, b] = [left.passages[0], right.passages[0]];
  if (!a.isOneLine || !b.isOneLine || !isOnOneLine(a, b)) return false;
  const gap = gapBetween(a, b);
  if (gap < -1 || gap > a.words[0].appearance.size * ems) return false;
  if (a.container === b.container) return true;
  if (a.container.table && b.container.table) return false;
  const isAround = (outer: Passage, inner: Passage): boolean => gapBetween(outer.container, inner) < 0;
  return (isShrinkWrapped(a) || isAround(a, b)) && (isShrinkWrapped(b) || isAround(b, a));
}

/** Whether the cells are one centred line with wide spaces, such as a telephone number and an address. */
function isCenteredPhrase(cells: Cell[], area: ContentArea): boolean {
  const box = union(cells);
  const isMeant = cells.every(({ passages }) => passages[0]?.container.align === 'center');
  if (cells.length < 2 || !isCentered(box, area) || (!isMeant && box.left - area.left <= NEAR_RIGHT)) return false;
  return cells.every(
    (cell, i) => i === 0 || areInLine(cells[i - 1], cell, isMeant ? ALIGNED_CENTER_GAP : CENTERED_GAP),
  );
}

/** A currency, an operator or the decimals of a number, which means nothing without its neighbour. */
const isAffix = (text: string): boolean =>
  isCurrency(text) || (/^(\P{L}?\p{L}?|[.,:/]\d+)$/u.test(text) && !/^\d/.test(text));

/** Whether two rows have their cells in boxes with the same edges, as the rows of a grid have. */
function haveSameBoxes(row: Cell[], other: Cell[]): boolean {
  return (
    row.length > 2 &&
    row.length === other.length &&
    row.every((cell, i) => {
      const [a, b] = [cell, other[i]].map(({ passages }) => passages[0]?.container.cell);
      return a && b && a !== b && Math.abs(a.left - b.left) < 1 && Math.abs(a.right - b.right) < 1;
    })
  );
}

/** Whether two cells that follow each other like words are two columns all the same. */
function areColumns(left: Cell, right: Cell, isInGrid: boolean, area: ContentArea): boolean {
  const [a, b] = [left.passages[0], right.passages[0]];
  const isPrice = area.text.right - right.right < TOUCHING && holdsFigures(right);
  if (isPrice && textOf(a).length > LONGEST_CURRENCY) return true;
  if (a.container === b.container || isAffix(textOf(a)) || isAffix(textOf(b))) return false;
  return isInGrid || (/\d$/.test(textOf(a)) && holdsFigures(right));
}

/** Joins the cells that are only words of one phrase, each in a box of its own. */
function phrasesOf(cells: Cell[], neighbours: Cell[][], area: ContentArea): Cell[] {
  const isInGrid = neighbours.some((other) => haveSameBoxes(cells, other));
  // A row of figures can be in the middle by chance.
  if (!isInGrid && isCenteredPhrase(cells, area) && !cells.every((cell) => isInFigureColumn(cell, neighbours)))
    return [phraseOf(cells.map((cell) => cell.passages[0]))];
  const phrases: Cell[] = [];
  for (const cell of cells) {
    const before = phrases.at(-1);
    if (before && areInLine(before, cell, WORD_GAP) && !areColumns(before, cell, isInGrid, area))
      phrases[phrases.length - 1] = phraseOf([before.passages[0], cell.passages[0]]);
    else phrases.push(cell);
  }
  return phrases;
}

/** Whether a cell stands on the last line of a neighbour that wraps, as a price may beside a long name. */
function isAtBottom(cell: Cell, cells: Cell[]): boolean {
  const endsBeside = (other: Cell): boolean =>
    other.top < cell.top - LOWEST_LINE && Math.abs(other.bottom - cell.bottom) < TOUCHING;
  return cells.every((other) => other.bottom < cell.bottom + TOUCHING) && cells.some(endsBeside);
}

export function* alignRows(rows: Cell[][], area: ContentArea): Work<AlignedCell[][]> {
  const aligned: AlignedCell[][] = [];
  const withColumns = rows.filter((cells) => cells.length > 1);
  let next = 0;
  for (const cells of rows) {
    const above = withColumns[next - 1];
    if (cells.length > 1) next++;
    const neighbours = [above, withColumns[next]].filter(Boolean);
    const phrases = phrasesOf(cells, neighbours, area);
    const row = phrases.map((cell, index) => {
      const { align, anchor, share, isFlush } = placeOf(cell, index, phrases.length, area, neighbours);
      const text = cell.passages.map(textOf).join(' ');
      return {
        cell,
        text,
        isFigure: holdsFigures(cell),
        align,
        anchor,
        share,
        isFlush,
        isAtBottom: isAtBottom(cell, phrases),
      };
    });
    if (aligned.push(row) % 128 === 0) yield;
  }
  return aligned;
}
