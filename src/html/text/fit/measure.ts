// Measures text in the printer's fonts, and says where its lines may break.
import type { Span, TextStyle } from '../../../receipt/types.js';
import { ASCII, CELL_SCRIPT, graphemes, INVISIBLE, isWide } from '../../../text/characters.js';
import { isEastAsianWide } from '../../../text/east-asian-width.js';
import { FONT_A } from '../../../text/style.js';
import { findAmounts } from '../../amounts.js';
import type { FontSettings } from './spans.js';

/** Text that should not break: a word, an amount with the spaces in it, or one East Asian character. */
export interface Unit {
  /** Indexes into the paragraph's text. */
  start: number;
  end: number;
  /** In dots from the start of the paragraph, as if it were on one line. */
  left: number;
  right: number;
  /** The width of its first character's font, in dots. */
  advance: number;
  /** Whether it has a digit, or is the "kg" of "5 kg". */
  isNumeric: boolean;
  isAmount: boolean;
}

export interface Paragraph {
  spans: Span[];
  text: string;
  units: Unit[];
  /** In dots: all of it on one line, and its widest unit. */
  width: number;
  widestUnit: number;
}

export interface WrappedLine {
  width: number;
  first: Unit;
  last: Unit;
}

const [NO_BREAK_SPACE, WORD_JOINER, ZERO_WIDTH_SPACE] = ['\xa0', '\u2060', '\u200b'];
/** In characters: the longest unit of measure, such as "pcs". */
const LONGEST_MEASURE = 3;
const DIGIT = /\p{Nd}/u;

export function advanceOf({ font, scaleX = 1, spacing = 0 }: TextStyle, { fontBWidth }: FontSettings): number {
  return ((font === 'b' ? fontBWidth : FONT_A.width) + spacing) * scaleX;
}

/** Scripts that are drawn have no cells. One cell for each letter and each spacing vowel is a generous guess. */
function cellsOf(grapheme: string): number {
  if (INVISIBLE.test(grapheme)) return 0;
  if (isWide(grapheme)) return 2;
  return CELL_SCRIPT.test(grapheme) ? 1 : (grapheme.match(/[\p{L}\p{Mc}]/gu)?.length ?? 1);
}

export function measure(spans: Span[], fonts: FontSettings): Paragraph {
  const text = spans.map((span) => span.text).join('');
  const amounts = findAmounts(text);
  const units: Unit[] = [];
  let [at, x, next, widestUnit] = [0, 0, 0, 0];
  let [mayBreak, wasWide] = [true, false];
  for (const span of spans) {
    const advance = advanceOf(span, fonts);
    const isAscii = ASCII.test(span.text);
    for (const character of isAscii ? span.text : graphemes(span.text)) {
      const cells = isAscii ? 1 : cellsOf(character);
      const wide = cells === 2 && isWide(character);
      while (next < amounts.length && amounts[next][1] <= at) next++;
      const continuesAmount = next < amounts.length && amounts[next][0] < at;
      const isSpace = character === ' ' && !continuesAmount;
      if (!isSpace) {
        if (mayBreak || ((wide || wasWide) && !continuesAmount))
          units.push({ start: at, end: at, left: x, right: x, advance, isNumeric: false, isAmount: false });
        const unit = units[units.length - 1];
        unit.end = at + character.length;
        unit.right = x + cells * advance;
        unit.isNumeric ||= DIGIT.test(character);
        unit.isAmount = amounts[next]?.[0] === unit.start && amounts[next][1] === unit.end;
        widestUnit = Math.max(widestUnit, unit.right - unit.left);
      }
      [mayBreak, wasWide] = [isSpace, wide];
      at += character.length;
      x += cells * advance;
    }
  }
  for (let i = units.length - 1; i > 0; i--)
    units[i].isNumeric ||= units[i - 1].isAmount && units[i].end - units[i].start <= LONGEST_MEASURE;
  return { spans, text, units, width: x, widestUnit };
}

/** The lines that a paragraph takes in `room` dots. A unit that is wider than the room fills whole lines. */
export function wrap({ units }: Paragraph, room: number): WrappedLine[] {
  const lines: WrappedLine[] = [];
  let left = -Infinity;
  for (const unit of units) {
    if (unit.right - left > room) {
      for (left = unit.left; unit.right - left > room; left += room)
        lines.push({ width: room, first: unit, last: unit });
      lines.push({ width: 0, first: unit, last: unit });
    }
    const line = lines[lines.length - 1];
    line.width = unit.right - left;
    line.last = unit;
  }
  return lines;
}

/** The spans of one of the paragraph's lines. No unit of the paragraph may be wider than a line. */
export function spansOfLine({ spans }: Paragraph, { first, last }: WrappedLine): Span[] {
  let end = 0;
  return spans.flatMap((span) => {
    const start = end;
    end += span.text.length;
    const text = span.text.slice(Math.max(0, first.start - start), Math.max(0, last.end - start));
    return text ? [{ ...span, text }] : [];
  });
}

/** One character of a unit, changed so that layout breaks after it only at a hyphen in a unit that does not fit. */
function withBreakControl(text: string, at: number, { start }: Unit, fits: boolean): string {
  const character = text[at];
  if (at > start && /[-–—]/.test(character)) return character + (fits ? WORD_JOINER : ZERO_WIDTH_SPACE);
  if (!fits) return character;
  if (character === ' ') return NO_BREAK_SPACE;
  return DIGIT.test(character) && isEastAsianWide(text.charCodeAt(at + 1)) ? character + WORD_JOINER : character;
}

/** The paragraph's spans, with the invisible characters that make layout wrap it in `room` dots as `wrap` does. */
export function spansToWrap({ spans, text, units, width }: Paragraph, room: number): Span[] {
  if (width <= room) return spans;
  const characters = text.split('');
  for (const unit of units)
    for (let at = unit.start; at < unit.end - 1; at++)
      characters[at] = withBreakControl(text, at, unit, unit.right - unit.left <= room);
  let end = 0;
  return spans.map((span) => ({ ...span, text: characters.slice(end, (end += span.text.length)).join('') }));
}
