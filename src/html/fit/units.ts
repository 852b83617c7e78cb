// Finds the pieces of text that must stay on one line: amounts, words, and rows that are laid out with spaces.
import type { Work } from '../../support/slices.js';
import { findAmounts, isFigure } from '../amounts.js';
import type { Paint } from '../color/paints.js';
import { type TextRun, TYPED_RULE } from '../geometry/measure.js';
import { heightOf, union } from '../page/tree.js';
import { EASY_TEXT, type Fault } from './rules.js';
import { fontSizeOf, keepsSpaces, roomOf, type TextMeter } from './text-metrics.js';

/** A character of a paragraph. For collapsed white space, `length` covers all of it. */
export interface Place {
  node: Text;
  offset: number;
  length: number;
  run: TextRun;
}

/** A `figure` is a whole cell such as "2 pcs". A `long` word fits on no line, so it may break anywhere. */
export interface Unit {
  kind: 'amount' | 'figure' | 'word' | 'long' | 'row' | 'rule';
  text: string;
  /** One for each character of `text`. */
  places: Place[];
}

/** Chinese, Japanese, Korean, Thai and their neighbours may break between any two words or characters. */
const UNSPACED = String.raw`\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef\u{20000}-\u{3ffff}`;
const LETTER = String.raw`(?![${UNSPACED}])[\p{L}\p{M}\p{N}]`;
/** It starts and ends with a letter or a digit. A soft hyphen, a zero-width space or a dash ends it. */
const WORD = new RegExp(String.raw`${LETTER}(?:[^\s\xad\u200b—${UNSPACED}]*${LETTER})?`, 'gu');
const PART_OF_WORD = /[^-]+-?/g;
/** A word with fewer characters fits on any paper, so it is not measured. */
const SHORT_WORD = 12;
/** Text, then a gap of several spaces or a leader, and then a figure near the end of the line. */
const SPACED_ROW = /\S(?: {2,}|\t|\.{4,}).*\p{Nd}.{0,6}$/u;
/** In characters. No receipt has more columns, so a longer line is prose. */
const LONGEST_ROW = 80;

/** A quantity may have a whole word as its unit, as in "21 capsules". */
export function isFigureOrQuantity(text: string): boolean {
  return isFigure(text) || /^\p{Nd}[\p{Nd}.,]* \p{L}{1,8}$/u.test(text);
}

/** The white space between two inline elements is a text node of its own, and no run. */
function blankAfter(start: Node): Text | undefined {
  let node = start;
  while (!node.nextSibling && node.parentNode) node = node.parentNode;
  const next = node.nextSibling as Text | null;
  return next?.nodeType === Node.TEXT_NODE && !next.data.trim() ? next : undefined;
}

/** The text of a paragraph as the browser shows it, with the place of each character. */
function readParagraph(runs: TextRun[]): { text: string; places: Place[] } {
  const places: Place[] = [];
  let text = '';
  for (const run of runs) {
    const source = run.source as Text;
    const pattern = keepsSpaces(run) ? /[^]/g : /([ \t\n\r\f]+)|[^]/g;
    for (const node of [source, run === runs.at(-1) ? undefined : blankAfter(source)])
      for (const { 0: found, 1: blank, index } of node?.data.matchAll(pattern) ?? []) {
        if (blank && text.endsWith(' ')) continue;
        const isBreak = blank?.includes('\n') && run.ink.paint.style.whiteSpace === 'pre-line';
        text += isBreak ? '\n' : blank ? ' ' : found;
        places.push({ node: node as Text, offset: index, length: found.length, run });
      }
  }
  return { text, places };
}

export class UnitFinder {
  readonly #meter: TextMeter;
  readonly #paperWidth: number;

  /** `paperWidth` is in pixels. */
  constructor(meter: TextMeter, paperWidth: number) {
    this.#meter = meter;
    this.#paperWidth = paperWidth;
  }

  /** All units of the paragraphs. */
  *unitsOf(paragraphs: TextRun[][]): Work<Unit[]> {
    const units: Unit[] = [];
    for (const [i, runs] of paragraphs.entries()) {
      const { text, places } = readParagraph(runs);
      for (const { 0: line, index } of text.matchAll(/\S(?:.*\S)?/g))
        for (const unit of this.#ofLine({ kind: 'row', text: line, places: places.slice(index, index + line.length) }))
          units.push(unit);
      if (i % 64 === 63) yield;
    }
    return units;
  }

  /** The units that the browser has put on more than one line. `shrink` is the scale of the layout on paper. */
  *findSplits(paragraphs: TextRun[][], shrink: number): Work<Fault[]> {
    const faults: Fault[] = [];
    for (const [i, unit] of (yield* this.unitsOf(paragraphs.filter(mayHaveWrapped))).entries()) {
      if (i % 256 === 255) yield;
      const rule = RULE_OF_KIND[unit.kind];
      if (!rule || !canBreak(unit) || !isSplit(unit)) continue;
      const { element, style } = unit.places[0].run.ink.paint;
      if (unit.kind === 'word' && this.#meter.widthOf(unit.text, style) * shrink > this.#paperWidth) continue;
      faults.push({ rule, element, text: unit.text });
    }
    return faults;
  }

  /** Generated content cannot be measured, so such an amount counts as split if it is wider than its box. */
  findSplitGenerated(paints: Paint[]): Fault[] {
    return generatedAmountsOf(paints).flatMap((paint): Fault[] => {
      const { element, style, pseudo } = paint;
      const [own, generated] = [element.textContent.trim(), style.content.slice(1, -1)];
      const text = pseudo === '::before' ? generated + own : own + generated;
      const isSplit = this.#meter.widthOf(text, style) > roomOf(paint) + 1;
      return isSplit && style.whiteSpace === 'normal' ? [{ rule: 'splitAmount', element, text }] : [];
    });
  }

  #ofLine(line: Unit): Unit[] {
    const { text, places } = line;
    if (TYPED_RULE.test(text)) return [{ ...line, kind: 'rule' }];
    if (keepsSpaces(places[0].run) && text.length <= LONGEST_ROW && SPACED_ROW.test(text)) return [line];
    const amounts = findAmounts(text).map(([start, end]) => partOf(line, 'amount', start, end));
    const words = this.#split(line, WORD).flatMap((word) =>
      word.kind === 'long' ? this.#split(word, PART_OF_WORD) : word,
    );
    // A long row of digits, such as a serial number, is no amount, and may break.
    const units = [...amounts.filter((amount) => !this.#isLong(amount.text, amount.places[0].run)), ...words];
    return isFigureOrQuantity(text) ? [{ ...line, kind: 'figure' }, ...units] : units;
  }

  #split(whole: Unit, pattern: RegExp): Unit[] {
    return Array.from(whole.text.matchAll(pattern), ({ 0: word, index }) => {
      const kind = this.#isLong(word, whole.places[index].run) ? 'long' : 'word';
      return partOf(whole, kind, index, index + word.length);
    });
  }

  /** A large word is not long if scaling the layout down makes it fit and leaves it easy to read. */
  #isLong(word: string, run: TextRun): boolean {
    if (word.length < SHORT_WORD) return false;
    const scale = Math.min(1, EASY_TEXT / fontSizeOf(run));
    return this.#meter.widthOf(word, run.ink.paint.style) * scale > this.#paperWidth;
  }
}

const RULE_OF_KIND: Partial<Record<Unit['kind'], Fault['rule']>> = {
  amount: 'splitAmount',
  word: 'brokenWord',
  rule: 'brokenWord',
  row: 'misaligned',
};

function partOf({ text, places }: Unit, kind: Unit['kind'], start: number, end: number): Unit {
  return { kind, text: text.slice(start, end), places: places.slice(start, end) };
}

/** The `::before` and `::after` boxes that add a currency and a space to the figure in their element. */
export function generatedAmountsOf(paints: Paint[]): Paint[] {
  return paints.filter(
    ({ pseudo, style, element }) =>
      pseudo && /^"(\S{1,4} | \S{1,4})"$/.test(style.content) && isFigure(element.textContent.trim()),
  );
}

/** The runs of text nodes, grouped by their paragraphs. */
export function paragraphsOf(runs: TextRun[]): TextRun[][] {
  const paragraphs = new Map<object, TextRun[]>();
  for (const run of runs) {
    if (typeof run.source === 'string') continue;
    if (!paragraphs.get(run.paragraph)?.push(run)) paragraphs.set(run.paragraph, [run]);
  }
  return [...paragraphs.values()];
}

/** In em. One line of text is lower than this in most fonts, and two lines are higher. */
export const ONE_LINE = 1.7;

function mayHaveWrapped(runs: TextRun[]): boolean {
  return heightOf(union(runs)) > ONE_LINE * Math.min(...runs.map(fontSizeOf));
}

/** Saves measuring the many plain words, which break only where a style allows it. */
function canBreak({ text, places }: Unit): boolean {
  if (/[^\p{L}\p{M}\p{N}.,]/u.test(text) || !/^[\d.,]+$|^\D+$/.test(text)) return true;
  const { wordBreak, overflowWrap, hyphens, lineBreak } = places[0].run.ink.paint.style;
  return wordBreak !== 'normal' || overflowWrap !== 'normal' || hyphens === 'auto' || lineBreak === 'anywhere';
}

function isSplit({ places }: Unit): boolean {
  const [first, last] = [places[0], places[places.length - 1]];
  const range = first.node.ownerDocument.createRange();
  const [start, end] = [first, last].map(({ node, offset }) => {
    range.setStart(node, offset);
    range.setEnd(node, offset + 1);
    return [...range.getClientRects()].findLast(({ width }) => width > 0);
  });
  return start !== undefined && end !== undefined && end.top > (start.top + start.bottom) / 2;
}
