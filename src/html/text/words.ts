// Runs of text as words, each with its place and its style.
import type { TextStyle } from '../../receipt/types.js';
import type { TextRun } from '../geometry/measure.js';
import { type Box, boxOf, heightOf, widthOf } from '../page/tree.js';
import { ANCHORED_AT } from './grid.js';
import { Markers } from './markers.js';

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
  face: Appearance;
  /** Whether the browser broke it over lines. */
  wraps: boolean;
  /** What comes between it and the word before, as far as its own text node tells. */
  after: 'nothing' | 'space' | 'break';
}

/** A no-break space holds a word together. Several make a gap. */
const WORD = /\S+(?:[\xa0\u202f\u2007]\S+)*/g;
const LAID_OUT_BY_HAND = /\xa0\s|\s\xa0|[\u2002\u2003]|([._·…-])\1\1/;
const LEADER = /([._·…-])\1{3,}/g;
const BOLD_FROM = 600;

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

/** Words, with a row of dots or dashes in one as a word of its own. */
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
    const face = appearanceOf(run);
    const { style, element } = run.ink.paint;
    const words = typeof run.source === 'string' ? this.#ofControl(run, face) : this.#ofNode(run, run.source, face);
    const [sign, { textTransform }] = [iconSign(run), style];
    for (const word of words) word.text = sign ?? transformed(word.text, textTransform, element);
    const marker = run.listItems
      .map((item) => this.#markers.of(item))
      .filter(Boolean)
      .join(' ');
    const [first] = words;
    if (!marker || !first) return words;
    const width = (marker.length + 1) * 0.4 * face.size;
    const side = run.container.rtl ? { right: first.right + width } : { left: first.left - width };
    words[0] = { ...first, ...side, text: `${marker} ${first.text}` };
    return words;
  }

  #ofControl(run: TextRun, face: Appearance): Word[] {
    const lines = textOf(run).trim().split('\n');
    const height = heightOf(run) / lines.length;
    return lines.flatMap((line, i): Word[] => {
      const text = line.trim();
      const top = run.top + i * height;
      // No API tells where a control has its text.
      const width = Math.min(widthOf(run), text.length * face.size * 0.5);
      const left = run.left + (widthOf(run) - width) * ANCHORED_AT[run.container.align];
      const word = { left, right: left + width, top, bottom: top + height, text, face, wraps: false };
      return text ? [{ ...word, after: i ? 'break' : 'space' }] : [];
    });
  }

  #ofNode(run: TextRun, node: Text, face: Appearance): Word[] {
    const { data } = node;
    const keepsBreaks = /^(pre|break)/.test(run.ink.paint.style.whiteSpace);
    const separator = (between: string): Word['after'] =>
      keepsBreaks && between.includes('\n') ? 'break' : between ? 'space' : 'nothing';
    const isPlain = !keepsBreaks && heightOf(run) < 1.8 * face.size && !LAID_OUT_BY_HAND.test(data);
    const whole: [number, number] = [data.search(/\S/), data.trimEnd().length];
    const words: Word[] = [];
    let at = 0;
    for (const [start, end] of isPlain ? [whole] : spansOfWords(data)) {
      const own = separator(data.slice(at, start));
      const after = at === 0 && (this.#pending === 'break' || own === 'nothing') ? this.#pending : own;
      const box = isPlain ? boxOf(run) : this.#measure(node, start, end, run.clip);
      const text = data.slice(start, end).replace(/[ \t\n\r\f]+/g, ' ');
      at = end;
      if (box) words.push({ ...box, text, face, after, wraps: !isPlain && this.#wraps(box, face) });
    }
    this.#pending = separator(data.slice(at));
    return words;
  }

  /** Of the word that was measured last. Some fonts' lines are twice as high as their size, so height alone cannot tell. */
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
