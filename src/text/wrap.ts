import { checkPaperLength } from '../receipt/limits.js';
import { PrintError } from '../support/errors.js';
import { describeCharacter, graphemes } from './characters.js';
import { type Paragraph, type Piece, widthOf, words } from './pieces.js';
import type { CellStyle, Run } from './style.js';
import type { Typesetter } from './typesetter.js';

/** One line's runs from left to right, starting at x = 0. `style` gives an empty line its height. */
export interface WrappedLine {
  runs: Run[];
  width: number;
  style: CellStyle;
}

/** Breaks a paragraph into lines of at most `room` dots. */
export function wrap(paragraph: Paragraph, room: number, typesetter: Typesetter): WrappedLine[] {
  const { text, style, max } = paragraph;
  if (!paragraph.pieces && max <= room)
    return [{ runs: text ? [typesetter.plainRun(text, style, 0)] : [], width: max, style }];
  const filler = new LineBreaker(room, typesetter);
  for (const word of words(typesetter.piecesOf(paragraph))) filler.add(word);
  return filler.finish(style);
}

class LineBreaker {
  readonly #room: number;
  readonly #typesetter: Typesetter;
  readonly #lines: WrappedLine[] = [];
  #line: Piece[] = [];
  #used = 0;
  /** Spaces count only once a word follows them on the same line. */
  #spaces: Piece[] = [];
  #spacesWidth = 0;
  /** The height of the lines so far. It is checked against the limit, so that a huge text is refused early. */
  #length = 0;

  constructor(room: number, typesetter: Typesetter) {
    this.#room = room;
    this.#typesetter = typesetter;
  }

  add(word: Piece[]): void {
    const [first] = word;
    if (first.role === 'break') return this.#endParagraphLine(first.style);
    if (first.role === 'space') return this.#addSpace(first);
    const wordWidth = widthOf(word);
    if (wordWidth > this.#room && word.some(({ text }) => text.includes('\xa0'))) {
      for (const part of words(word.flatMap((piece) => this.#splitAtNoBreakSpaces(piece)))) this.add(part);
      return;
    }
    const last = word[word.length - 1];
    const width = wordWidth + (last.after === 'hyphen' ? this.#hyphen(last).width : 0);
    if (this.#used + this.#spacesWidth + width > this.#room) this.#wrap();
    this.#put(this.#takeSpaces());
    if (wordWidth <= this.#room) this.#put(word);
    else for (const piece of word) this.#putInParts(piece);
  }

  finish(style: CellStyle): WrappedLine[] {
    this.#endParagraphLine(style);
    return this.#lines;
  }

  /** Once the pending spaces are wider than the line, none of them will print, so further ones are not kept. */
  #addSpace(space: Piece): void {
    if (this.#spacesWidth > this.#room) return;
    this.#spaces.push(space);
    this.#spacesWidth += space.width;
  }

  #takeSpaces(): Piece[] {
    this.#spacesWidth = 0;
    return this.#spaces.splice(0);
  }

  #put(pieces: Piece[]): void {
    for (const piece of pieces) this.#line.push(piece);
    this.#used += widthOf(pieces);
  }

  /** Where a line has to break anyway, a no-break space is a better place than the middle of a word. */
  #splitAtNoBreakSpaces(piece: Piece): Piece[] {
    const parts = piece.text.match(/\xa0+|[^\xa0]+/g) ?? [];
    return parts.map((part, i) => ({
      ...this.#typesetter.withText(piece, part.replaceAll('\xa0', ' '), graphemes(part).length),
      role: part.startsWith('\xa0') ? 'space' : 'word',
      after: i === parts.length - 1 ? piece.after : 'joined',
    }));
  }

  #putInParts(piece: Piece): void {
    let part: Piece | undefined;
    let cells = 0;
    for (const grapheme of graphemes(piece.text)) {
      let longer = this.#typesetter.withText(piece, (part?.text ?? '') + grapheme, ++cells);
      if (this.#used + longer.width > this.#room) {
        if (part) this.#put([{ ...part, after: 'joined' }]);
        this.#wrap();
        longer = this.#typesetter.withText(piece, grapheme, (cells = 1));
        // Shaped text can be squeezed to fit the line, but a character of the printer's font cannot.
        if (piece.kind === 'shaped') longer.width = Math.min(longer.width, this.#room);
        if (longer.width > this.#room)
          throw new PrintError(
            'does-not-fit',
            `${describeCharacter(grapheme)} is ${longer.width} dots wide and does not fit in ${this.#room}. Use a smaller size or narrower margins.`,
          );
      }
      part = longer;
    }
    if (part) this.#put([part]);
  }

  #hyphen(after: Piece): Piece {
    return this.#typesetter.withText({ ...after, kind: after.kind === 'shaped' ? 'shaped' : 'narrow' }, '-', 1);
  }

  #wrap(): void {
    const last = this.#line.at(-1);
    if (last?.after === 'hyphen' && !this.#spaces.length && this.#used + this.#hyphen(last).width <= this.#room)
      this.#put([this.#hyphen(last)]);
    this.#takeSpaces();
    if (last) this.#emit(last.style);
  }

  #endParagraphLine(style: CellStyle): void {
    const spaces = this.#takeSpaces();
    if (this.#used + widthOf(spaces) <= this.#room) this.#put(spaces);
    this.#emit(style);
  }

  #emit(style: CellStyle): void {
    checkPaperLength((this.#length += style.height));
    const runs: Run[] = [];
    let x = 0;
    for (const piece of visualOrder(merge(this.#line))) {
      const rtl = piece.level % 2 === 1;
      const text = (rtl && piece.kind !== 'shaped' ? this.#typesetter.reversed(piece.text) : piece.text).replaceAll(
        '\xa0',
        ' ',
      );
      const left = Math.round(x);
      x += piece.width;
      runs.push({
        x: left,
        width: Math.round(x) - left,
        text,
        style: piece.style,
        kind: piece.kind,
        rtl,
        native: piece.native,
      });
    }
    this.#lines.push({ runs, width: Math.round(x), style });
    this.#line = [];
    this.#used = 0;
  }
}

function merge(pieces: Piece[]): Piece[] {
  const merged: Piece[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (last?.style !== piece.style || last.kind !== piece.kind || last.level !== piece.level)
      merged.push({ ...piece });
    else {
      last.text += piece.text;
      last.width += piece.width;
      last.native &&= piece.native;
    }
  }
  return merged;
}

/** Rule L2 of the Unicode bidi algorithm: from the highest level down, each stretch at or above it is reversed. */
function visualOrder(pieces: Piece[]): Piece[] {
  for (let level = Math.max(0, ...pieces.map((piece) => piece.level)); level > 0; level--)
    for (let start = 0; start < pieces.length; start++) {
      let end = start;
      while (end < pieces.length && pieces[end].level >= level) end++;
      pieces.splice(start, end - start, ...pieces.slice(start, end).reverse());
      start = end;
    }
  return pieces;
}
