// Splits the browser's text nodes into words, each with its position and its style.
import type { TextStyle } from '../../receipt/types.js';
import type { TextRun } from '../geometry/measure.js';
import { type Box, boxOf, heightOf, widthOf } from '../page/tree.js';
import { Markers } from './markers.js';

/** The share of a box's spare width that lies left of its text. */
export const ANCHORED_AT = { left: 0, center: 0.5, right: 1 };

/** How a piece of text looks in the browser. */
export interface Appearance {
  /** In pixels. */
  size: number;
  style: TextStyle;
  rtl: boolean;
}

/** A word, or several that stand on one line with single spaces. */
export interface Word extends Box {
  text: string;
  appearance: Appearance;
  /** Whether the browser broke it over lines. */
  wraps: boolean;
  /** What comes between it and the word before, as far as its own text node tells. */
  after: 'nothing' | 'space' | 'break';
}

/** One no-break space joins two parts of a word. Several in a row are a gap between words. */
const WORD = /\S+(?:[\xa0\u202f\u2007]\S+)*/g;
/** Wide spaces and rows of dots, with which a template makes columns inside one text node. */
const LAID_OUT_BY_HAND = /\xa0\s|\s\xa0|[\u2002\u2003]|([._·…-])\1\1/;
const LEADER = /([._·…-])\1{3,}/g;
/** A printer has two weights. Semibold is the lightest that looks bold in a browser. */
const BOLD_FROM = 600;
/** In ems: the usual width of a character, for text that the browser cannot measure. Markers are mostly narrow signs. */
const [CHARACTER_WIDTH, MARKER_CHARACTER_WIDTH] = [0.5, 0.4];
/** In ems. Text that is lower than this is on one line in any font. */
const ONE_LINE_HEIGHT = 1.8;

/** Font Awesome's currency signs, which templates use in place of the characters. */
const ICON_SIGNS: Record<string, string | undefined> = {
  '\uf153': '€',
  '\uf154': '£',
  '\uf155': '$',
  '\uf156': '₹',
  '\ue1bc': '₹',
  '\uf157': '¥',
  '\uf158': '₽',
  '\uf159': '₩',
  '\uf195': '₺',
  '\uf20b': '₪',
};
const DRAWING_FONT = /^[^,]*(barcode|code ?(39|128)|3 ?of ?9|idautomation|material (icons|symbols))/i;

const textOf = ({ source }: TextRun): string => (typeof source === 'string' ? source : source.data);

function iconSign(run: TextRun): string | undefined {
  const sign = ICON_SIGNS[textOf(run).trim()];
  return sign && /awesome/i.test(run.ink.paint.style.fontFamily) ? sign : undefined;
}

/** Whether its font makes a picture of it, such as an icon or a barcode. */
export function isDrawing(run: TextRun): boolean {
  if (/^\s*\p{Co}[\p{Co}\s]*$/u.test(textOf(run))) return !iconSign(run);
  return DRAWING_FONT.test(run.ink.paint.style.fontFamily);
}

function transformed(text: string, transform: string, element: Element): string {
  if (transform === 'none') return text;
  const language = /^[a-z]{2,3}(?![a-z])/i.exec(element.closest('[lang]')?.getAttribute('lang') ?? '')?.[0] ?? 'en';
  if (transform === 'uppercase') return text.toLocaleUpperCase(language);
  if (transform === 'lowercase') return text.toLocaleLowerCase(language);
  if (transform !== 'capitalize') return text;
  return text.replace(/(?<![\p{L}\p{N}\p{M}'’])\p{L}/gu, (letter) => letter.toLocaleUpperCase(language));
}

function appearanceOf({ ink, marks }: TextRun): Appearance {
  const { fontSize, fontWeight, direction } = ink.paint.style;
  const style: TextStyle = {
    ...(Number(fontWeight) >= BOLD_FROM && { bold: true }),
    ...(ink.background === 'black' && { invert: true }),
    ...marks,
  };
  return { size: parseFloat(fontSize), style, rtl: direction === 'rtl' };
}

/** Where each word starts and ends. A row of dots or dashes inside a word is a word of its own. */
function* spansOfWords(text: string): Generator<[start: number, end: number]> {
  for (const { 0: word, index } of text.matchAll(WORD)) {
    let at = 0;
    for (const { 0: leader, index: start } of word.matchAll(LEADER)) {
      if (start > at) yield [index + at, index + start];
      yield [index + start, index + (at = start + leader.length)];
    }
    if (at < word.length) yield [index + at, index + word.length];
  }
}

export class WordReader {
  readonly #range: Range;
  readonly #markers = new Markers();
  /** What the last text node ended with. */
  #pending: Word['after'] = 'nothing';

  constructor(document: Document) {
    this.#range = document.createRange();
  }

  /** Runs must be read in their order. */
  read(run: TextRun): Word[] {
    const appearance = appearanceOf(run);
    const { style, element } = run.ink.paint;
    const words =
      typeof run.source === 'string' ? this.#ofControl(run, appearance) : this.#ofNode(run, run.source, appearance);
    const [sign, { textTransform }] = [iconSign(run), style];
    for (const word of words) word.text = sign ?? transformed(word.text, textTransform, element);
    const marker = run.listItems
      .map((item) => this.#markers.of(item))
      .filter(Boolean)
      .join(' ');
    const [first] = words;
    if (!marker || !first) return words;
    const width = (marker.length + 1) * MARKER_CHARACTER_WIDTH * appearance.size;
    const side = run.container.rtl ? { right: first.right + width } : { left: first.left - width };
    words[0] = { ...first, ...side, text: `${marker} ${first.text}` };
    return words;
  }

  #ofControl(run: TextRun, appearance: Appearance): Word[] {
    const lines = textOf(run).trim().split('\n');
    const height = heightOf(run) / lines.length;
    return lines.flatMap((line, i): Word[] => {
      const text = line.trim();
      const top = run.top + i * height;
      // No API tells where a control has its text.
      const width = Math.min(widthOf(run), text.length * appearance.size * CHARACTER_WIDTH);
      const left = run.left + (widthOf(run) - width) * ANCHORED_AT[run.container.align];
      const word = { left, right: left + width, top, bottom: top + height, text, appearance, wraps: false };
      return text ? [{ ...word, after: i ? 'break' : 'space' }] : [];
    });
  }

  #ofNode(run: TextRun, node: Text, appearance: Appearance): Word[] {
    const { data } = node;
    const keepsBreaks = /^(pre|break)/.test(run.ink.paint.style.whiteSpace);
    const separator = (between: string): Word['after'] =>
      keepsBreaks && between.includes('\n') ? 'break' : between ? 'space' : 'nothing';
    const isPlain = !keepsBreaks && heightOf(run) < ONE_LINE_HEIGHT * appearance.size && !LAID_OUT_BY_HAND.test(data);
    const whole: [number, number] = [data.search(/\S/), data.trimEnd().length];
    const words: Word[] = [];
    let at = 0;
    for (const [start, end] of isPlain ? [whole] : spansOfWords(data)) {
      const own = separator(data.slice(at, start));
      const after = at === 0 && (this.#pending === 'break' || own === 'nothing') ? this.#pending : own;
      const box = isPlain ? boxOf(run) : this.#measure(node, start, end, run.clip);
      const text = data.slice(start, end).replace(/[ \t\n\r\f]+/g, ' ');
      at = end;
      if (box) words.push({ ...box, text, appearance, after, wraps: !isPlain && this.#wraps(box, appearance) });
    }
    this.#pending = separator(data.slice(at));
    return words;
  }

  /** Whether the word that was measured last wraps. Height alone cannot tell, since some fonts' lines are two ems high. */
  #wraps(box: Box, { size }: Appearance): boolean {
    return heightOf(box) > 1.5 * size && [...this.#range.getClientRects()].some(({ top }) => top - box.top > size / 2);
  }

  /** Lines that are cut off below are left out. A line that is cut off at its end is printed whole. */
  #measure(node: Text, start: number, end: number, clip: Box): Box | undefined {
    this.#range.setStart(node, start);
    this.#range.setEnd(node, end);
    const { left, right, top, bottom } = this.#range.getBoundingClientRect();
    if (bottom <= clip.top || top >= clip.bottom) return undefined;
    const within = (x: number): number => Math.max(clip.left, Math.min(clip.right, x));
    return { left: within(left), right: within(right), top, bottom };
  }
}
