// Words in the printer's fonts and sizes.
import type { Span, TextStyle } from '../../receipt/types.js';
import { ASCII, graphemes, INVISIBLE, isWide } from '../../text/characters.js';
import { FONT_A } from '../../text/style.js';
import { gapBetween, isOnOneLine } from './passages.js';
import type { Appearance, Word } from './words.js';

export interface FontSettings {
  /** The size in pixels that counts as body text. */
  bodySize: number;
  bodyFont: 'a' | 'b';
  /** The width of font B in dots. */
  narrow: number;
  /** The most that text may be widened. */
  maxScaleX: number;
}

const ISOLATES = { ltr: '\u2066', rtl: '\u2067', end: '\u2069' };

function sizeStyle({ size }: Appearance, { bodySize, bodyFont, maxScaleX: widest }: FontSettings): TextStyle {
  const ratio = size / bodySize;
  if (ratio <= 0.8 || (bodyFont === 'b' && ratio < 1.12)) return { font: 'b' };
  if (ratio < 1.3) return {};
  const scale = Math.min(8, Math.floor(ratio + 0.3));
  const scaleX = Math.min(scale, widest);
  return { ...(scaleX > 1 && { scaleX }), scaleY: Math.max(2, Math.min(scale, scaleX * 2)) };
}

function styleOf(face: Appearance, type: FontSettings): TextStyle {
  const { scaleX, scaleY, font } = face.style;
  // <thermal-text> has said what it wants.
  return (scaleX ?? scaleY ?? font) ? face.style : { ...sizeStyle(face, type), ...face.style };
}

function isSameStyle(a: TextStyle, b: TextStyle): boolean {
  const names = new Set([...Object.keys(a), ...Object.keys(b)]) as Set<keyof Span>;
  return [...names].every((name) => name === 'text' || a[name] === b[name]);
}

function needsSpace(before: Word, word: Word): boolean {
  if (word.after !== 'nothing') return true;
  if (before.wraps || word.wraps) return false;
  if (!isOnOneLine(before, word)) return !isWide(word.text[0]);
  // Raised cents are apart to the eye, and the printer cannot raise them.
  const isRaised =
    Math.abs(before.bottom - word.bottom) > before.face.size / 4 && /^\d\d$/.test(before.text.slice(-1) + word.text[0]);
  return gapBetween(before, word) >= 1 || isRaised;
}

export function spansOf(words: Word[], rtl: boolean, type: FontSettings): Span[] {
  const spans: Span[] = [];
  const add = (text: string, style: TextStyle): void => {
    const last = spans.at(-1);
    if (last && isSameStyle(last, style)) last.text += text;
    else spans.push({ ...style, text });
  };
  let style: TextStyle = {};
  for (const [i, word] of words.entries()) {
    const [before, after] = [words[i - 1] as Word | undefined, words[i + 1] as Word | undefined];
    const previous = style;
    if (before?.face !== word.face) style = styleOf(word.face, type);
    // A space between two styles takes the one in which it shows less.
    const isMarked = previous.underline || previous.invert || previous.strike || (previous.scaleX ?? 1) > 1;
    if (before && needsSpace(before, word)) add(' ', isMarked ? style : previous);
    const isForeign = word.face.rtl !== rtl;
    const opens = isForeign && before?.face.rtl !== word.face.rtl ? ISOLATES[rtl ? 'ltr' : 'rtl'] : '';
    const closes = isForeign && after?.face.rtl !== word.face.rtl ? ISOLATES.end : '';
    add(opens + word.text + closes, style);
  }
  return spans;
}

export function advanceOf(
  { font, scaleX = 1, spacing = 0 }: TextStyle,
  { narrow }: Pick<FontSettings, 'narrow'>,
): number {
  return ((font === 'b' ? narrow : FONT_A.width) + spacing) * scaleX;
}

/** In dots: the longest word, and the whole on one line. For scripts that are drawn, it is a generous guess. */
export function measure(spans: Span[], type: FontSettings): { min: number; max: number } {
  let [min, max, word] = [0, 0, 0];
  for (const span of spans) {
    const advance = advanceOf(span, type);
    const isAscii = ASCII.test(span.text);
    for (const character of isAscii ? span.text : graphemes(span.text)) {
      const cells = isAscii ? 1 : INVISIBLE.test(character) ? 0 : isWide(character) ? 2 : 1;
      max += cells * advance;
      word = character === ' ' ? 0 : (cells === 2 ? 0 : word) + cells * advance;
      min = Math.max(min, word);
    }
  }
  return { min, max };
}
