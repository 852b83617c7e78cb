// Groups words into passages. A passage is a paragraph that can be wrapped again, or a part of a line that a wide gap
// separates from the rest.
import type { Work } from '../../support/slices.js';
import type { BlockContainer, TextRun } from '../geometry/measure.js';
import { type Box, heightOf, middleOf, union, widthOf } from '../page/tree.js';
import { type Word, WordReader } from './words.js';

export interface Passage extends Box {
  words: Word[];
  container: BlockContainer;
  /** Whether the browser has it on one line. */
  isOneLine: boolean;
  /** Whether spaces or margins put it where it is, so that `text-align` says nothing about it. */
  isPlaced: boolean;
  /** Whether it is wider than its cell. Its box is then that of the cell. */
  overflows?: boolean;
}

/** In ems. A space is at most 0.6 em wide, so a gap wider than this separates columns. */
const COLUMN_GAP = 0.9;
/** Two boxes are on one line if their middles differ by less than this share of a line's height. */
const SAME_LINE = 0.45;

export const isLeader = (text: string): boolean => /^([._·…-])\1{3,}$/.test(text);

export function gapBetween(a: Box, b: Box): number {
  return Math.max(a.left - b.right, b.left - a.right);
}

export function isOnOneLine(a: Box, b: Box): boolean {
  return Math.abs(middleOf(a) - middleOf(b)) < Math.max(heightOf(a), heightOf(b)) * SAME_LINE;
}

function linesOf(words: Word[]): Word[][] {
  const lines: Word[][] = [];
  for (const word of words) {
    const line = lines.at(-1);
    if (line && isOnOneLine(line[line.length - 1], word)) line.push(word);
    else lines.push([word]);
  }
  return lines;
}

/** Splits a line into parts from left to right. Inside a part, the words stay in reading order. */
function splitAtGaps(line: Word[]): Word[][] {
  const parts = new Map<Word, number>();
  let [count, right] = [0, -Infinity];
  let last: Word | undefined;
  for (const word of line.toSorted((a, b) => a.left - b.left)) {
    const isApart = word.left - right > COLUMN_GAP * Math.max(word.appearance.size, last?.appearance.size ?? 0);
    if (isApart || isLeader(word.text) || (last && isLeader(last.text))) count++;
    parts.set(word, count);
    right = Math.max(right, word.right);
    last = word;
  }
  return Array.from({ length: count }, (_, i) => line.filter((word) => parts.get(word) === i + 1));
}

/** Text that runs out of its cell still belongs to that column, and must not be taken for part of the next one. */
function passageOf(words: Word[], container: BlockContainer, isOneLine: boolean, isPlaced: boolean): Passage {
  const { left, top, right, bottom } = union(words);
  const passage = { left, top, right, bottom, words, container, isOneLine, isPlaced };
  if (!container.cell || isPlaced) return passage;
  // In a table of fixed widths, padding can leave a cell no room at all.
  const box = widthOf(container) > 0 ? container : container.cell;
  // Outside a table, a box without width is only a point from which its text is placed.
  const isColumn = container.table !== undefined || widthOf(box) > words[0].appearance.size;
  return isColumn && right - left > widthOf(box) + 1
    ? { ...passage, left: box.left, right: box.right, overflows: true }
    : passage;
}

function isIndented(line: Box, container: BlockContainer, size: number): boolean {
  const indent = container.align === 'left' ? line.left - container.left : container.right - line.right;
  return container.align !== 'center' && indent > size / 2;
}

function passagesOfParagraph(words: Word[], container: BlockContainer): Passage[] {
  const lines = linesOf(words);
  const wraps = words.some((word) => word.wraps);
  const isSpread = container.isJustified && lines.length > 1;
  const parts = wraps || isSpread ? [] : lines.map(splitAtGaps);
  if (parts.some((line) => line.length > 1))
    return parts.flatMap((line) => line.map((part) => passageOf(part, container, true, line.length > 1)));
  const isOneLine = lines.length === 1 && !wraps;
  return [
    passageOf(words, container, isOneLine, isOneLine && isIndented(union(words), container, words[0].appearance.size)),
  ];
}

/** Makes each line a passage of its own, for a paragraph that flows around a float. */
export function lineByLine(passage: Passage): Passage[] {
  if (passage.isOneLine) return [passage];
  return linesOf(passage.words).map((line) =>
    passageOf(line, passage.container, !line.some((word) => word.wraps), false),
  );
}

/** Whether its box is only as wide as its text. */
export function isShrinkWrapped(passage: Passage): boolean {
  return passage.isOneLine && !passage.overflows && widthOf(passage.container) - widthOf(passage) < 2;
}

export function* passagesOf(runs: TextRun[], document: Document): Work<Passage[]> {
  const reader = new WordReader(document);
  const paragraphs: { words: Word[]; container: BlockContainer }[] = [];
  const open = new Map<object, Word[]>();
  for (const [i, run] of runs.entries()) {
    for (const word of reader.read(run)) {
      let words = word.after === 'break' ? undefined : open.get(run.paragraph);
      if (!words) {
        open.set(run.paragraph, (words = []));
        paragraphs.push({ words, container: run.container });
      }
      words.push(word);
    }
    if (i % 128 === 0) yield;
  }
  return paragraphs.flatMap(({ words, container }) => passagesOfParagraph(words, container));
}
