// Where each cell of a row is anchored, as a share of the paper's width.
import type { Align } from '../../receipt/types.js';
import { type Box, centerOf, union, widthOf } from '../page/tree.js';
import { gapBetween, hugs, isOnOneLine, type Passage } from './passages.js';
import type { Cell } from './rows.js';

/** The part of the layout that is stretched across the paper, and the part of that which has text. */
export interface Room extends Box {
  text: Box;
}

export interface Column {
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

const isLoose = (passage: Passage): boolean => passage.isPlaced || (hugs(passage) && !passage.container.table);

function isCentered(box: Box, room: Room): boolean {
  return [room, room.text].some(
    (whole) => Math.abs(centerOf(box) - centerOf(whole)) <= Math.max(4, widthOf(room) / 40),
  );
}

/** For text whose own box says nothing: a flex item, a float, or what spaces have pushed into place. */
function alignByPlace(cell: Cell, index: number, count: number, room: Room): Align {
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

function columnOf(cell: Cell, index: number, count: number, room: Room): Column {
  const [first] = cell.passages as (Passage | undefined)[];
  const share = (x: number): number => Math.max(0, Math.min(1, (x - room.left) / widthOf(room)));
  if (!first) return { cell, align: 'left', anchor: share(cell.left), share: 0, isFlush: false };
  const align = cell.passages.every(isLoose) ? alignByPlace(cell, index, count, room) : first.container.align;
  const isFlush = index === count - 1 && room.text.right - cell.right < TOUCHING;
  let anchor = isCentered(cell, room) && count === 1 ? 0.5 : share(centerOf(cell));
  if (align === 'left') anchor = cell.left - room.left <= NEAR_LEFT ? 0 : share(cell.left);
  if (align === 'right') anchor = isFlush || room.right - cell.right <= NEAR_RIGHT ? 1 : share(cell.right);
  return { cell, align, anchor, share: Math.min(1, widthOf(first.container) / widthOf(room)), isFlush };
}

/** Boxes that follow each other like words, such as a sign and its amount in a flex row, are one phrase. */
function joined(left: Cell, right: Cell, room: Room): Cell | undefined {
  if (left.passages.length !== 1 || right.passages.length !== 1) return undefined;
  const [a, b] = [left.passages[0], right.passages[0]];
  const gap = gapBetween(a, b);
  const isInline = (passage: Passage): boolean =>
    passage.isOneLine &&
    (hugs(passage) || !passage.container.cell) &&
    (!passage.container.table || a.container.table !== b.container.table || hugs(a) !== hugs(b));
  if (!isInline(a) || !isInline(b) || !isOnOneLine(a, b) || gap > a.words[0].face.size * 0.55 || gap < -1)
    return undefined;
  // A long name may run up to its price.
  if (room.text.right - b.right < TOUCHING && isNumber(right) && textOf(a).length > 3) return undefined;
  const [first, second] = a.container.rtl ? [b, a] : [a, b];
  const [word, ...rest] = second.words;
  const wouldFuse = /^[\p{L}\d]{2}$/u.test(textOf(first).slice(-1) + word.text[0]);
  const words = [...first.words, { ...word, after: wouldFuse ? ('space' as const) : ('nothing' as const) }, ...rest];
  const box = union([a, b]);
  const container = { ...first.container, ...box, table: undefined };
  return { ...box, passages: [{ ...box, words, container, isOneLine: true, isPlaced: true }] };
}

export function columnsOf(cells: Cell[], room: Room): Column[] {
  const phrases: Cell[] = [];
  for (const cell of cells) {
    const phrase = phrases.length ? joined(phrases[phrases.length - 1], cell, room) : undefined;
    if (phrase) phrases.pop();
    phrases.push(phrase ?? cell);
  }
  return phrases.map((cell, index) => columnOf(cell, index, phrases.length, room));
}
