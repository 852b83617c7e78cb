import type { Direction, Text, TextStyle } from '../receipt/types.js';
import type { Warnings } from '../support/warnings.js';
import type * as Bidi from './bidi.js';
import {
  CELL_SCRIPT,
  codeOf,
  graphemes,
  INVISIBLE,
  isWide,
  MAX_MARKS,
  normalise,
  RIGHT_TO_LEFT,
  segment,
} from './characters.js';
import type { TextRasterizer } from './raster/rasterizer.js';
import { type Paragraph, type Piece, widthOf, words } from './pieces.js';
import type { Repertoire } from './encoding/repertoire.js';
import { advanceOf, type CellStyle, type Run, type StyleCache } from './style.js';

/** The rasterizer and the bidi code load on demand, so their getters throw `NotLoaded` until they have arrived. */
export interface TypesetterOptions {
  repertoire: Repertoire;
  styles: StyleCache;
  warnings: Warnings;
  /** Whether all text is shaped in the app's font. */
  drawAll: boolean;
  /** Whether the printer has this style. */
  hasStyle(style: CellStyle): boolean;
  rasterizer(): TextRasterizer;
  bidi(): typeof Bidi;
}

/** These scripts put no spaces between words, so only a dictionary can find the places where a line may break. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
/** A line must not start with closing punctuation or a small kana, nor end with an opening bracket or a currency sign. */
const NO_BREAK_BEFORE = /^[\p{Pe}\p{Pf},.:;!?%、。，．：；！？・ーぁぃぅぇぉっゃゅょァィゥェォッャュョ々…]/u;
const NO_BREAK_AFTER = /[\p{Ps}\p{Pi}\p{Sc}\xa0]$/u;
/** Some currency signs, such as ৳, belong to a script that is shaped. Alone or with ASCII, they fit in a cell. */
const AMOUNT = /^[!-~\xa0\p{Sc}]+$/u;
const TAB_CELLS = 8;

/** The pieces of a text with more characters than this would fill the heap, so they are made again for each use. */
const MAX_CACHED_LENGTH = 100_000;
/** Pieces are handed on in batches, which bounds the memory for a long text and costs less than one at a time. */
const PIECES_PER_BATCH = 1000;

interface StyledText {
  text: string;
  style: CellStyle;
}

/** Decides for each character whether the printer's font prints it, how wide it is, and where lines may break. */
export class Typesetter {
  readonly #options: TypesetterOptions;
  readonly #controls = new Set<string>();

  constructor(typeCase: TypesetterOptions) {
    this.#options = typeCase;
  }

  /** Whether the content is one string that the printer's font has in full. Such text is measured by its length. */
  isPlain(content: Text['text'] | undefined, format: Omit<Text, 'text'>): boolean {
    const { repertoire, drawAll } = this.#options;
    return typeof content === 'string' && !drawAll && format.dir !== 'rtl' && repertoire.hasAll(content);
  }

  /** `format` holds the paragraph's own style and direction. */
  measure(content: Text['text'], format: Omit<Text, 'text'>): Paragraph {
    const { styles } = this.#options;
    const style = styles.get(format);
    if (typeof content === 'string' && this.isPlain(content, format)) {
      const { advance } = style;
      return {
        pieces: undefined,
        text: content,
        style,
        rtl: false,
        least: advance,
        min: longestWord(content) * advance,
        max: content.length * advance,
      };
    }
    const spans = (typeof content === 'string' ? [content] : content).map((span) =>
      typeof span === 'string'
        ? { text: this.#normalise(span), style }
        : { text: this.#normalise(span.text), style: styles.get({ ...format, ...span }) },
    );
    const text = spans.map((span) => span.text).join('');
    const { levels, base } = this.#levels(text, format.dir);
    const make = (): Generator<Piece> => this.#pieces(spans, levels);
    const pieces = text.length > MAX_CACHED_LENGTH ? { [Symbol.iterator]: make } : [...make()];
    return { pieces, text, style, rtl: base % 2 === 1, ...extents(pieces) };
  }

  piecesOf(paragraph: Paragraph): Iterable<Piece> {
    return paragraph.pieces ?? this.#pieces([paragraph], undefined);
  }

  styleOf(format: TextStyle): CellStyle {
    return this.#options.styles.get(format);
  }

  /** Makes the run for a text for which `isPlain` is true. */
  plainRun(text: string, style: CellStyle, x: number): Run {
    const width = text.length * style.advance;
    return { x, width, text, style, kind: 'narrow', rtl: false, native: this.#options.hasStyle(style) };
  }

  /** Copies a piece with other text, such as a hyphen or a part of a word that is too long. */
  withText(piece: Piece, text: string, cells: number): Piece {
    const width =
      piece.kind === 'shaped'
        ? this.#options.rasterizer().measure(text, piece.style)
        : cells * advanceOf(piece.style, piece.kind);
    return { ...piece, text, width };
  }

  /** A printer prints from left to right only, so right-to-left characters are reversed, and brackets are mirrored. */
  reversed(text: string): string {
    return graphemes(text).reverse().map(this.#options.bidi().mirror).join('');
  }

  #normalise(text: string): string {
    const { repertoire, warnings } = this.#options;
    if (repertoire.hasAll(text)) return text;
    const onControl = (character: string): void => {
      if (this.#controls.has(character)) return;
      this.#controls.add(character);
      warnings.add('control-character', `${codeOf(character)} is not a printable character and was left out.`);
    };
    const onExcess = (): void =>
      warnings.add('unsupported', `A character has more than ${MAX_MARKS} combining marks. The rest were left out.`);
    return normalise(text, onControl, onExcess);
  }

  #levels(text: string, direction: Direction = 'ltr'): { levels?: Uint8Array; base: number } {
    return direction === 'rtl' || RIGHT_TO_LEFT.test(text)
      ? this.#options.bidi().bidiLevels(text, direction)
      : { base: 0 };
  }

  /** Gives tabs and shaped text their widths. */
  *#pieces(spans: StyledText[], levels: Uint8Array | undefined): Generator<Piece> {
    let x = 0;
    for (const batch of this.#split(spans, levels))
      for (const piece of batch) {
        if (piece.text === '\t') {
          piece.text = ' '.repeat(TAB_CELLS - (Math.floor(x / piece.style.advance) % TAB_CELLS));
          piece.width = piece.text.length * piece.style.advance;
        }
        x = piece.role === 'break' ? 0 : x + piece.width;
        if (piece.kind === 'shaped') piece.width = this.#options.rasterizer().measure(piece.text, piece.style);
        yield piece;
      }
  }

  *#split(spans: StyledText[], levels: Uint8Array | undefined): Generator<Piece[]> {
    const { drawAll } = this.#options;
    const pieces: Piece[] = [];
    let offset = 0;
    for (const { text, style } of spans) {
      const native = this.#options.hasStyle(style) && !drawAll;
      const kind = drawAll && !style.rotate ? 'shaped' : 'narrow';
      for (let start = 0, end; start < text.length; start = end) {
        end = endOfToken(text, start);
        const token = text.slice(start, end);
        const role = token === '\n' ? 'break' : token[0] === ' ' || token === '\t' ? 'space' : 'word';
        const level = levels?.[offset + start] ?? 0;
        const width = token.length * style.advance;
        const piece: Piece = { role, text: token, style, kind, native, width, level, after: 'joined' };
        if (role === 'break') pieces.push({ ...piece, kind: 'narrow', width: 0 });
        else if (role === 'space' || (!levels && this.#isOnePiece(token, pieces.at(-1)))) pieces.push(piece);
        else this.#splitWord(piece, levels?.subarray(offset + start), pieces);
        // The last piece is held back, because the next character decides whether a line may end after it.
        if (pieces.length > PIECES_PER_BATCH) yield pieces.splice(0, pieces.length - 1);
      }
      offset += text.length;
    }
    yield pieces;
  }

  /** Whether the printer's font has the whole word, and no line can break inside it or directly before it. */
  #isOnePiece(word: string, previous: Piece | undefined): boolean {
    if (word.includes('-') || previous?.kind === 'wide') return false;
    const { repertoire } = this.#options;
    return repertoire.hasAll(word) || (word.includes('\xa0') && repertoire.hasAll(word.replace(/\xa0+/g, '')));
  }

  #splitWord(word: Piece, levels: Uint8Array | undefined, pieces: Piece[]): void {
    const wordStarts = new Set<number>();
    let wordStart = 0;
    for (const part of UNSPACED.test(word.text) ? segment(word.text, 'word') : []) {
      wordStarts.add(wordStart);
      wordStart += part.length;
    }
    const first = pieces.length;
    let at = 0;
    let glued = false;
    const isAmount = AMOUNT.test(word.text);
    // The last characters are tracked separately, because reading the end of a growing string copies all of it.
    let end = pieces.at(-1)?.text.slice(-2) ?? '';
    for (const grapheme of graphemes(word.text)) {
      const previous = pieces.at(-1)?.role === 'word' ? pieces.at(-1) : undefined;
      const start = at;
      at += grapheme.length;
      if (INVISIBLE.test(grapheme)) {
        if (previous && grapheme === '\xad') previous.after = 'hyphen';
        if (previous && grapheme === '\u200b') previous.after = 'breakable';
        glued ||= grapheme === '\u2060' || grapheme === '\ufeff';
        continue;
      }
      const next = this.#character(grapheme, word, levels?.[start] ?? 0, previous, isAmount);
      if (
        previous?.after === 'joined' &&
        !glued &&
        mayBreak(previous, end, next, grapheme, start > 0 && wordStarts.has(start))
      )
        previous.after = 'breakable';
      glued = false;
      const continues =
        previous?.after === 'joined' &&
        pieces.length > first &&
        previous.kind === next.kind &&
        previous.level === next.level;
      end = (continues ? end + next.text : next.text).slice(-2);
      if (!continues) pieces.push(next);
      else {
        previous.text += next.text;
        previous.width += next.width;
        previous.native &&= next.native;
      }
    }
  }

  #character(grapheme: string, word: Piece, level: number, previous: Piece | undefined, isAmount: boolean): Piece {
    const { repertoire } = this.#options;
    const { style } = word;
    // Common characters such as the Arabic tatweel, or a vowel mark after a change of style, belong with their word.
    const needsShaping =
      (!isAmount && !CELL_SCRIPT.test(grapheme)) ||
      RIGHT_TO_LEFT.test(grapheme) ||
      (previous?.kind === 'shaped' && /\p{Lm}/u.test(grapheme));
    const kind: Run['kind'] =
      word.kind === 'shaped' || (needsShaping && !style.rotate) ? 'shaped' : isWide(grapheme) ? 'wide' : 'narrow';
    // In a cell, joiners and variation selectors on an ordinary letter change nothing.
    const text = kind === 'narrow' ? grapheme.replace(/\p{DI}/gu, '') : grapheme;
    const inFont =
      kind === 'wide'
        ? text.length === 1 &&
          style.font === 'a' &&
          !style.spacing &&
          !style.rotate &&
          repertoire.doubleByteCode(text.charCodeAt(0)) !== undefined
        : kind === 'narrow' && (text === '\xa0' || repertoire.hasAll(text));
    return { ...word, text, kind, level, native: word.native && inFont, width: advanceOf(style, kind) };
  }
}

/** Whether a line may break between two pieces. `end` is the last two UTF-16 units of the previous piece. */
function mayBreak(previous: Piece, end: string, next: Piece, grapheme: string, startsWord: boolean): boolean {
  if (NO_BREAK_BEFORE.test(grapheme) || grapheme === '\xa0' || NO_BREAK_AFTER.test(end)) return false;
  if (/\p{L}[-–—]$/u.test(end)) return /\p{L}/u.test(grapheme);
  return startsWord || next.kind === 'wide' || previous.kind === 'wide' || (next.kind === 'shaped' && isWide(grapheme));
}

export function longestWord(text: string): number {
  let longest = 0;
  for (let start = 0; start < text.length;) {
    const space = text.indexOf(' ', start);
    const end = space < 0 ? text.length : space;
    longest = Math.max(longest, end - start);
    start = end + 1;
  }
  return longest;
}

/** A token is a line break, a tab, a run of spaces, or the text between any of these. */
function endOfToken(text: string, start: number): number {
  const first = text[start];
  let end = start + 1;
  if (first === ' ') while (text[end] === ' ') end++;
  else if (first !== '\n' && first !== '\t')
    while (end < text.length && text[end] !== ' ' && text[end] !== '\n' && text[end] !== '\t') end++;
  return end;
}

function extents(pieces: Iterable<Piece>): Pick<Paragraph, 'least' | 'min' | 'max'> {
  let [least, min, max, line] = [0, 0, 0, 0];
  for (const word of words(pieces)) {
    const width = widthOf(word);
    line = word[0].role === 'break' ? 0 : line + width;
    max = Math.max(max, line);
    if (word[0].role !== 'word') continue;
    min = Math.max(min, width);
    for (const piece of word)
      least = Math.max(
        least,
        Math.min(piece.width, advanceOf(piece.style, piece.kind === 'narrow' ? 'narrow' : 'wide')),
      );
  }
  return { least: Math.ceil(least), min: Math.ceil(min), max: Math.ceil(max) };
}
