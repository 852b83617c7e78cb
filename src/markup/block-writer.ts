import type { Block, Span, Text, TextBlock, TextStyle } from '../receipt/types.js';
import type { Context } from './context.js';
import { fitsBeside, type Float, floatRow } from './floats.js';

interface Styled {
  text: string;
  style: TextStyle;
}

const UNTIDY = /[\t\n\f\r]| {2}|^ | $/;

/** Words with single spaces between them. No-break spaces are not white space here. */
export function collapse(text: string): string {
  return UNTIDY.test(text) ? text.replace(/[ \t\n\f\r]+/g, ' ').replace(/^ | $/g, '') : text;
}

function transform(text: string, kind: string | undefined): string {
  if (kind === 'uppercase') return text.toUpperCase();
  if (kind === 'lowercase') return text.toLowerCase();
  return kind === 'capitalize' ? text.replace(/(?<=^|\s)\p{L}/gu, (letter) => letter.toUpperCase()) : text;
}

/** A paragraph's own fields. */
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
  #atLineStart = true;
  #floats: Float[] = [];

  /** `block` is the context of the enclosing block, which decides the paragraph's alignment. */
  text(given: string, context: Context, block: Context): void {
    const { whiteSpace = 'normal' } = context;
    const text = transform(given, context.transform);
    if (whiteSpace === 'pre-line')
      return text
        .split('\n')
        .forEach((line, i) => (i && this.lineBreak(context, block), this.#collapsed(line, context, block)));
    if (!whiteSpace.startsWith('pre') && whiteSpace !== 'break-spaces') return this.#collapsed(text, context, block);
    if (text) this.#append(text, context, block);
    this.#atLineStart = text.endsWith('\n');
  }

  lineBreak(context: Context, block: Context): void {
    if (this.#floats.length) return void this.endParagraph();
    this.#space = undefined;
    this.#append('\n', context, block);
    this.#atLineStart = true;
  }

  /** A character without ink, which must not change how the spaces around it collapse. */
  invisible(character: string, context: Context, block: Context): void {
    const atLineStart = this.#atLineStart;
    const space = this.#space;
    this.#space = undefined;
    this.#append(character, context, block);
    [this.#atLineStart, this.#space] = [atLineStart, space];
  }

  add(block: Block): void {
    this.endParagraph();
    this.blocks.push(block);
  }

  /** Puts something beside the current line. */
  float(float: Float): void {
    if (!this.#floats.length) this.#endEarlierLines();
    else if (!fitsBeside(this.#floats, float)) this.endParagraph();
    this.#floats.push(float);
  }

  /** What follows starts below any floats. */
  clear(): void {
    if (this.#floats.length) this.endParagraph();
  }

  endParagraph(): Block[] {
    const paragraph = this.#paragraphOf(this.#spans.splice(0));
    this.#space = undefined;
    this.#atLineStart = true;
    if (this.#floats.length) for (const block of floatRow(this.#floats.splice(0), paragraph)) this.blocks.push(block);
    else if (paragraph) this.blocks.push(paragraph);
    return this.blocks;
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
    const words = collapse(text);
    if (starts && !this.#atLineStart) this.#space ??= context;
    if (!words) return;
    this.#append(context.whiteSpace === 'nowrap' ? words.replaceAll(' ', '\xa0') : words, context, block);
    if (ends) this.#space = context;
  }

  #append(text: string, { style }: Context, block: Context): void {
    const space = this.#space;
    this.#space = undefined;
    if (space) this.#append(space.whiteSpace === 'nowrap' ? '\xa0' : ' ', space, block);
    const last = this.#spans.at(-1);
    if (!last) this.#context = block;
    if (last?.style === style) last.text += text;
    else this.#spans.push({ text, style });
    this.#atLineStart = false;
  }
}

function toSpan({ text, style }: Styled): string | Span {
  return Object.keys(style).length ? { text, ...style } : text;
}
