import type { Direction, Text } from '../receipt/types.js';
import type { Warnings } from '../support/warnings.js';
import type * as Bidi from './bidi.js';
import { CELL_SCRIPT, codeOf, graphemes, INVISIBLE, isWide, normalise, RIGHT_TO_LEFT, segment } from './characters.js';
import type { Pen } from './pen.js';
import { type Paragraph, type Piece, widthOf, words } from './pieces.js';
import type { Repertoire } from './repertoire.js';
import { advanceOf, type CellStyle, type Run, type Styles } from './style.js';

/** What a typesetter works with. `pen` and `bidi` throw `NotLoaded` until they are there. */
export interface TypeCase {
  repertoire: Repertoire;
  styles: Styles;
  warnings: Warnings;
  /** Whether all text is shaped in the app's font. */
  drawAll: boolean;
  /** Whether the printer has this style. */
  hasStyle(style: CellStyle): boolean;
  pen(): Pen;
  bidi(): typeof Bidi;
}

/** Scripts that put no spaces between words, so that only a dictionary finds the breaks. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const NEVER_FIRST = /^[\p{Pe}\p{Pf},.:;!?%、。，．：；！？・ーぁぃぅぇぉっゃゅょァィゥェォッャュョ々…]/u;
const NEVER_LAST = /[\p{Ps}\p{Pi}\p{Sc}\xa0]$/u;
const TAB_CELLS = 8;

/** Decides for each character who prints it, how wide it is, and where lines may break. */
export class Typesetter {
  readonly #case: TypeCase;

  constructor(typeCase: TypeCase) {
    this.#case = typeCase;
  }

  /** `format` holds the paragraph's own style and direction. */
  measure(content: Text['text'], format: Omit<Text, 'text'>): Paragraph {
    const { repertoire, styles, drawAll } = this.#case;
    const style = styles.get(format);
    if (typeof content === 'string' && !drawAll && format.dir !== 'rtl' && repertoire.hasAll(content)) {
      const native = this.#case.hasStyle(style);
      const { advance } = style;
      return {
        pieces: undefined,
        text: content,
        style,
        native,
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
    const pieces: Piece[] = [];
    let offset = 0;
    for (const span of spans) {
      this.#split(span.text, span.style, levels?.subarray(offset), pieces);
      offset += span.text.length;
    }
    expandTabs(pieces);
    for (const piece of pieces)
      if (piece.kind === 'shaped') piece.width = this.#case.pen().measure(piece.text, piece.style);
    return { pieces, text, style, native: false, rtl: base % 2 === 1, ...extents(pieces) };
  }

  piecesOf(paragraph: Paragraph): Piece[] {
    if (paragraph.pieces) return paragraph.pieces;
    const pieces: Piece[] = [];
    this.#split(paragraph.text, paragraph.style, undefined, pieces);
    return pieces;
  }

  /** The same piece with other text: a part of a word that is too long, or a hyphen. */
  withText(piece: Piece, text: string, cells: number): Piece {
    const width =
      piece.kind === 'shaped'
        ? this.#case.pen().measure(text, piece.style)
        : cells * advanceOf(piece.style, piece.kind);
    return { ...piece, text, width };
  }

  /** Cells cannot run right to left by themselves, so their characters are put in the order they are seen in. */
  reversed(text: string): string {
    return graphemes(text).reverse().map(this.#case.bidi().mirror).join('');
  }

  #normalise(text: string): string {
    const { repertoire, warnings } = this.#case;
    if (repertoire.hasAll(text)) return text;
    return normalise(text, (character) =>
      warnings.add('control-character', `${codeOf(character)} is not a printable character and was left out.`),
    );
  }

  #levels(text: string, direction: Direction = 'ltr'): { levels?: Uint8Array; base: number } {
    return direction === 'rtl' || RIGHT_TO_LEFT.test(text)
      ? this.#case.bidi().bidiLevels(text, direction)
      : { base: 0 };
  }

  #split(text: string, style: CellStyle, levels: Uint8Array | undefined, pieces: Piece[]): void {
    const { repertoire, drawAll } = this.#case;
    const native = this.#case.hasStyle(style) && !drawAll;
    const kind = drawAll && !style.rotate ? 'shaped' : 'narrow';
    for (const { 0: token, index } of text.matchAll(/[\n\t]| +|[^ \n\t]+/g)) {
      const role = token === '\n' ? 'break' : /^[ \t]/.test(token) ? 'space' : 'word';
      const piece: Piece = {
        role,
        text: token,
        style,
        kind,
        native,
        width: token.length * style.advance,
        level: levels?.[index] ?? 0,
        after: 'joined',
      };
      if (role === 'break') pieces.push({ ...piece, kind: 'narrow', width: 0 });
      else if (
        role === 'space' ||
        (!levels && !token.includes('-') && repertoire.hasAll(token) && pieces.at(-1)?.kind !== 'wide')
      )
        pieces.push(piece);
      else this.#splitWord(piece, levels?.subarray(index), pieces);
    }
  }

  #splitWord(word: Piece, levels: Uint8Array | undefined, pieces: Piece[]): void {
    const wordStarts = new Set<number>();
    if (UNSPACED.test(word.text))
      segment(word.text, 'word').reduce((at, part) => (wordStarts.add(at), at + part.length), 0);
    const first = pieces.length;
    let at = 0;
    let glued = false;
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
      const next = this.#character(grapheme, word, levels?.[start] ?? 0, previous);
      if (
        previous?.after === 'joined' &&
        !glued &&
        mayBreak(previous, next, grapheme, start > 0 && wordStarts.has(start))
      )
        previous.after = 'breakable';
      glued = false;
      const continues =
        previous?.after === 'joined' &&
        pieces.length > first &&
        previous.kind === next.kind &&
        previous.level === next.level;
      if (!continues) pieces.push(next);
      else {
        previous.text += next.text;
        previous.width += next.width;
        previous.native &&= next.native;
      }
    }
  }

  #character(grapheme: string, word: Piece, level: number, previous: Piece | undefined): Piece {
    const { repertoire } = this.#case;
    const { style } = word;
    // Common characters such as the Arabic tatweel, or a vowel mark after a change of style, belong with their word.
    const needsShaping =
      !CELL_SCRIPT.test(grapheme) ||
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

function mayBreak(previous: Piece, next: Piece, grapheme: string, startsWord: boolean): boolean {
  const end = previous.text.slice(-2);
  if (NEVER_FIRST.test(grapheme) || grapheme === '\xa0' || NEVER_LAST.test(end)) return false;
  if (/\p{L}[-–—]$/u.test(end)) return /\p{L}/u.test(grapheme);
  return startsWord || next.kind === 'wide' || previous.kind === 'wide' || (next.kind === 'shaped' && isWide(grapheme));
}

function longestWord(text: string): number {
  let longest = 0;
  for (let start = 0; start < text.length;) {
    const space = text.indexOf(' ', start);
    const end = space < 0 ? text.length : space;
    longest = Math.max(longest, end - start);
    start = end + 1;
  }
  return longest;
}

function expandTabs(pieces: Piece[]): void {
  let x = 0;
  for (const piece of pieces) {
    if (piece.text === '\t') {
      piece.text = ' '.repeat(TAB_CELLS - (Math.floor(x / piece.style.advance) % TAB_CELLS));
      piece.width = piece.text.length * piece.style.advance;
    }
    x = piece.role === 'break' ? 0 : x + piece.width;
  }
}

function extents(pieces: Piece[]): Pick<Paragraph, 'least' | 'min' | 'max'> {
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
