import type { Block, Direction, Span, Text, TextBlock, TextStyle } from '../../receipt/types.js';
import { withoutRepeatedBorder } from '../css/borders.js';
import type { Context } from '../context.js';
import { singleColumnBlocks, type Column, fitsAfter, fitsBeside, type Float, rowOf } from './floats.js';

interface Styled {
  text: string;
  style: TextStyle;
}

const ISOLATES = { ltr: '\u2066', rtl: '\u2067', auto: '\u2068', end: '\u2069' };

/** A gap adds no space after white space or an opening bracket, nor before white space or closing punctuation. */
const NO_SPACE_AFTER = /[\s([]/;
const NO_SPACE_BEFORE = /^(\s|[)\],.:;!?](?!\d))/;

const NEEDS_COLLAPSING = /[\t\n\f\r]| {2}|^ | $/;

/** Collapses white space as HTML does, and trims it. No-break spaces are kept. */
export function collapseWhiteSpace(text: string): string {
  return NEEDS_COLLAPSING.test(text) ? text.replace(/[ \t\n\f\r]+/g, ' ').replace(/^ | $/g, '') : text;
}

function transform(text: string, { transform: kind, lang }: Context): string {
  const upper = (letters: string): string => (lang ? letters.toLocaleUpperCase(lang) : letters.toUpperCase());
  if (kind === 'uppercase') return upper(text);
  if (kind === 'lowercase') return lang ? text.toLocaleLowerCase(lang) : text.toLowerCase();
  if (kind !== 'capitalize') return text;
  // Greek drops its accents in capitals, but not from a word's first letter.
  return text.replace(/(?<=^|\s)\p{L}/gu, (letter) => (lang === 'el' ? letter.toUpperCase() : upper(letter)));
}

/** Copies the context's alignment, direction and line height to a paragraph or a cell. */
export function withFormat<T extends Partial<Text>>(target: T, { align, dir, lineHeight }: Context): T {
  if (align) target.align = align;
  if (dir) target.dir = dir;
  if (lineHeight) target.lineHeight = lineHeight;
  return target;
}

/** Gathers inline content into paragraphs, with white space collapsed as HTML does it. */
export class BlockWriter {
  readonly blocks: Block[] = [];
  #spans: Styled[] = [];
  #context: Context | undefined;
  /** A collapsed space, which counts only if more text follows on its line. */
  #space: Context | undefined;
  /** A pending margin or padding. It becomes a space only where the markup has none. */
  #gap: Context | undefined;
  /**
   * Pending Unicode marks that open bidi isolates. They are written with the next text, so that a space before that
   * text stays outside the isolate.
   */
  #opening = '';
  /** The last character that was written. */
  #last = '';
  #atLineStart = true;
  #floats: Float[] = [];
  /** The inline blocks that stand as columns on the current line, and the context of the block that holds them. */
  #columns: Column[] = [];
  #columnsContext: Context | undefined;

  /** `block` is the context of the enclosing block, which decides the paragraph's alignment. */
  text(given: string, context: Context, block: Context): void {
    const { whiteSpace = 'normal' } = context;
    const text = context.transform ? transform(given, context) : given;
    if (whiteSpace === 'pre-line') return this.#lines(text, context, block);
    if (!whiteSpace.startsWith('pre') && whiteSpace !== 'break-spaces') return this.#collapsed(text, context, block);
    if (text) this.#append(text, context, block);
    this.#atLineStart = text.endsWith('\n');
  }

  lineBreak(context: Context, block: Context): void {
    if (this.#floats.length || this.#columns.length) return void this.endParagraph();
    this.#space = this.#gap = undefined;
    this.#append('\n', context, block);
    this.#atLineStart = true;
  }

  /** Adds an invisible character, without changing how the spaces around it collapse. */
  invisible(character: string, context: Context, block: Context): void {
    this.#push(character, context, block);
  }

  /** Keeps the words on either side apart. */
  gap(context: Context): void {
    if (!this.#atLineStart) this.#gap ??= context;
  }

  /** Starts text whose direction does not mix with that of its line. */
  openIsolate(direction: Direction): void {
    this.#opening += ISOLATES[direction];
  }

  closeIsolate(context: Context, block: Context): void {
    if (this.#opening) this.#opening = this.#opening.slice(0, -1);
    else if (this.#spans.length) this.#push(ISOLATES.end, context, block);
  }

  /** Whether an inline block may become a column here. In the middle of running text, it prints as ordinary words. */
  get takesColumn(): boolean {
    return this.#atLineStart || this.#columns.length > 0;
  }

  column(column: Column, block: Context): void {
    if (!this.#floats.length && !this.#columns.length) this.#endEarlierLines();
    const before = this.#takeParagraph();
    if (before) this.#columns.push({ blocks: [before] });
    if (!fitsAfter(this.#columns, column)) this.endParagraph();
    this.#columns.push(column);
    this.#columnsContext = block;
  }

  add(block: Block | undefined): void {
    if (!block) return;
    this.endParagraph();
    const kept = withoutRepeatedBorder(block, this.blocks.at(-1));
    if (kept) this.blocks.push(kept);
  }

  /** Puts something beside the current line. */
  float(float: Float): void {
    if (!this.#floats.length) this.#endEarlierLines();
    else if (!fitsBeside(this.#floats, float)) this.endParagraph();
    this.#floats.push(float);
  }

  /** Makes the following content start below any floats. */
  clear(): void {
    if (this.#floats.length) this.endParagraph();
  }

  endParagraph(): Block[] {
    const paragraph = this.#takeParagraph();
    if (this.#floats.length || this.#columns.length)
      for (const block of this.#takeRow(paragraph)) this.blocks.push(block);
    else if (paragraph) this.blocks.push(paragraph);
    return this.blocks;
  }

  #takeParagraph(): TextBlock | undefined {
    this.#space = this.#gap = undefined;
    this.#atLineStart = true;
    return this.#spans.length ? this.#paragraphOf(this.#spans.splice(0)) : undefined;
  }

  #takeRow(paragraph: TextBlock | undefined): Block[] {
    const [floats, line] = [this.#floats.splice(0), this.#columns.splice(0)];
    if (line.length === 1 && !floats.length && !paragraph)
      return singleColumnBlocks(line[0], this.#columnsContext?.align);
    if (paragraph) line.push({ blocks: [paragraph] });
    return rowOf(floats, line, this.#columnsContext?.dir === 'rtl');
  }

  #lines(text: string, context: Context, block: Context): void {
    for (let start = 0, end = 0; end >= 0; start = end + 1) {
      end = text.indexOf('\n', start);
      if (end !== start) this.#collapsed(text.slice(start, end < 0 ? undefined : end), context, block);
      if (end >= 0) this.lineBreak(context, block);
    }
  }

  #endEarlierLines(): void {
    const index = this.#spans.findLastIndex(({ text }) => text.includes('\n'));
    if (index < 0) return;
    const earlier = this.#spans.splice(0, index + 1);
    const { text, style } = earlier[index];
    const end = text.lastIndexOf('\n') + 1;
    if (end < text.length) this.#spans.unshift({ text: text.slice(end), style });
    earlier[index].text = text.slice(0, end);
    this.blocks.push(this.#paragraphOf(earlier) as Block);
  }

  #paragraphOf(spans: Styled[]): TextBlock | undefined {
    const last = spans.at(-1);
    if (!last) return undefined;
    // As in a browser, a break at the very end starts no new line.
    if (last.text.endsWith('\n')) last.text = last.text.slice(0, -1);
    const block: TextBlock =
      spans.length === 1 ? { type: 'text', text: last.text, ...last.style } : { type: 'text', text: spans.map(toSpan) };
    return withFormat(block, this.#context as Context);
  }

  #collapsed(text: string, context: Context, block: Context): void {
    const [starts, ends] = [/^[ \t\n\f\r]/.test(text), /[ \t\n\f\r]/.test(text.slice(-1))];
    const words = collapseWhiteSpace(text);
    if (starts && !this.#atLineStart) this.#space ??= context;
    if (!words) return;
    this.#append(context.whiteSpace === 'nowrap' ? words.replaceAll(' ', '\xa0') : words, context, block);
    if (ends) this.#space = context;
  }

  #append(text: string, context: Context, block: Context): void {
    const space = this.#space ?? (this.#gap && this.#needsSpaceBefore(text) ? this.#gap : undefined);
    if (space) this.#push(space.whiteSpace === 'nowrap' ? '\xa0' : ' ', space, block);
    this.#push(this.#opening + text, context, block);
    this.#space = this.#gap = undefined;
    this.#opening = '';
    this.#last = text.slice(-1);
    this.#atLineStart = false;
  }

  #needsSpaceBefore(text: string): boolean {
    return !NO_SPACE_AFTER.test(this.#last) && !NO_SPACE_BEFORE.test(text);
  }

  #push(text: string, { style }: Context, block: Context): void {
    const last = this.#spans.at(-1);
    if (!last) this.#context = block;
    if (last?.style === style) last.text += text;
    else this.#spans.push({ text, style });
  }
}

function toSpan({ text, style }: Styled): string | Span {
  return Object.keys(style).length ? { text, ...style } : text;
}
