// Where each cell of a row is anchored, as a share of the paper's width.
import type { Align } from '../../receipt/types.js';
import { type Box, centerOf, union, widthOf } from '../page/tree.js';
import { gapBetween, isShrinkWrapped, isOnOneLine, type Passage } from './passages.js';
import type { Cell } from './rows.js';

/** The part of the layout that is stretched across the paper, and the part of that which has text. */
export interface ContentArea extends Box {
  text: Box;
}

export interface AlignedCell {
  cell: Cell;
  align: Align;
  /** From 0 to 1: the place of its left edge, its middle or its right edge, as `align` says. */
  anchor: number;
  /** From 0 to 1: the width in which the browser wrapped it. */
  share: number;
  /** Whether it reaches as far right as any text does. */
  isFlush: boolean;
}

/** In pixels: a cell's padding, which is not worth a character at the paper's edge. */
const [NEAR_LEFT, NEAR_RIGHT, TOUCHING] = [5, 10, 3];

/** A number, with a sign, a currency or a unit. */
const NUMBER = /^[^\p{L}\d]{0,4}(?:\p{L}{1,3}[^\p{L}\d]{0,3})?\d[^\p{L}]*(?:\p{L}{1,3}[^\p{L}\d]{0,2})?$/u;

export const textOf = ({ words }: Passage): string => words.map((word) => word.text).join(' ');

export function isNumber({ passages }: Cell): boolean {
  return (
    passages.length > 0 &&
    passages.every(
      (passage) => passage.words.length < 5 && textOf(passage).length <= 24 && NUMBER.test(textOf(passage)),
    )
  );
}

const isLoose = (passage: Passage): boolean =>
  passage.isPlaced || (isShrinkWrapped(passage) && !passage.container.table);

function isCentered(box: Box, room: ContentArea): boolean {
  return [room, room.text].some(
    (whole) => Math.abs(centerOf(box) - centerOf(whole)) <= Math.max(4, widthOf(room) / 40),
  );
}

/** Such as the receipt's own box, where a table sticks out of it. What is centred in it is centred on paper. */
export function spansMost(box: Box, room: ContentArea): boolean {
  return box.left - room.left <= NEAR_LEFT && widthOf(box) >= widthOf(room) * 0.75;
}

/** For text whose own box says nothing: a flex item, a float, or what spaces have pushed into place. */
function alignByPlace(cell: Cell, index: number, count: number, room: ContentArea): Align {
  const isAtLeft = cell.left - room.left <= NEAR_RIGHT;
  const isAtRight =
    room.right - cell.right <= NEAR_RIGHT ||
    (!isAtLeft && room.text.right - cell.right < TOUCHING && !isCentered(cell, room));
  if (count === 1 && isAtLeft && isAtRight) return cell.passages[0].container.align;
  if (index === count - 1 && isAtRight) return 'right';
  if (index === 0 && isAtLeft) return 'left';
  if (isCentered(cell, room) && (count === 1 || (count === 3 && !isNumber(cell)))) return 'center';
  return count > 1 && index > 0 && isNumber(cell) ? 'right' : 'left';
}

function alignCell(cell: Cell, index: number, count: number, room: ContentArea): AlignedCell {
  const [first] = cell.passages as (Passage | undefined)[];
  const share = (x: number): number => Math.max(0, Math.min(1, (x - room.left) / widthOf(room)));
  if (!first) return { cell, align: 'left', anchor: share(cell.left), share: 0, isFlush: false };
  const { container, isOneLine } = first;
  // An amount that a flex row has squeezed onto two lines fills its box, which is at the edge.
  if (count > 1 && !isOneLine && !container.table && room.right - container.right < TOUCHING && isNumber(cell))
    return { cell, align: 'right', anchor: 1, share: widthOf(container) / widthOf(room), isFlush: true };
  const align = cell.passages.every(isLoose) ? alignByPlace(cell, index, count, room) : first.container.align;
  const isFlush =
    index === count - 1 && room.text.right - cell.right < TOUCHING && (align === 'right' || isNumber(cell));
  let anchor = count === 1 && (isCentered(cell, room) || spansMost(container, room)) ? 0.5 : share(centerOf(cell));
  if (align === 'left') anchor = cell.left - room.left <= NEAR_LEFT ? 0 : share(cell.left);
  if (align === 'right') anchor = isFlush || room.right - cell.right <= NEAR_RIGHT ? 1 : share(cell.right);
  return { cell, align, anchor, share: Math.min(1, widthOf(first.container) / widthOf(room)), isFlush };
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
  if (gap < -1 || gap > a.words[0].face.size * ems) return false;
  if (a.container === b.container) return true;
  if (a.container.table && b.container.table) return false;
  const isAround = (outer: Passage, inner: Passage): boolean => gapBetween(outer.container, inner) < 0;
  return (isShrinkWrapped(a) || isAround(a, b)) && (isShrinkWrapped(b) || isAround(b, a));
}

/** Such as a telephone number and an address, with a wide space between them. */
function isCenteredPhrase(cells: Cell[], room: ContentArea): boolean {
  const box = union(cells);
  const isMeant = cells.every(({ passages }) => passages[0]?.container.align === 'center');
  if (cells.length < 2 || !isCentered(box, room) || (!isMeant && box.left - room.left <= NEAR_RIGHT)) return false;
  return cells.every((cell, i) => i === 0 || areInLine(cells[i - 1], cell, isMeant ? 4 : 2));
}

function phrasesOf(cells: Cell[], room: ContentArea): Cell[] {
  if (isCenteredPhrase(cells, room)) return [phraseOf(cells.map((cell) => cell.passages[0]))];
  const phrases: Cell[] = [];
  for (const cell of cells) {
    const before = phrases.at(-1);
    // A long name may run up to its price, but a currency sign belongs to it.
    const isPrice = room.text.right - cell.right < TOUCHING && isNumber(cell);
    const joins = before && areInLine(before, cell, 0.55) && !(isPrice && textOf(before.passages[0]).length > 3);
    if (joins) phrases[phrases.length - 1] = phraseOf([before.passages[0], cell.passages[0]]);
    else phrases.push(cell);
  }
  return phrases;
}

export function alignCells(cells: Cell[], room: ContentArea): AlignedCell[] {
  const phrases = phrasesOf(cells, room);
  return phrases.map((cell, index) => alignCell(cell, index, phrases.length, room));
}
