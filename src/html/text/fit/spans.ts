// Gives words the printer's fonts and sizes.
import type { Span, TextStyle } from '../../../receipt/types.js';
import { isWide } from '../../../text/characters.js';
import { gapBetween, isOnOneLine } from '../passages.js';
import type { Appearance, Word } from '../words.js';

export interface FontSettings {
  /** The size in pixels that counts as body text. */
  bodySize: number;
  bodyFont: 'a' | 'b';
  /** The width of font B in dots. */
  fontBWidth: number;
  /** The most that text may be widened. */
  maxScaleX: number;
}

/** As multiples of the body's size: up to which text is font B, from which it is a heading, and from which it is tall. */
const [SMALL_PRINT, HEADING, TALL] = [0.8, 1.12, 1.3];
/** Sizes are rounded up from 0.7, so text is twice as wide from 1.7 times the body's size. */
const ROUNDING = 0.3;
export const LARGEST_SCALE = 8;

const ISOLATES = { ltr: '\u2066', rtl: '\u2067', end: '\u2069' };

function sizeStyle({ size }: Appearance, { bodySize, bodyFont, maxScaleX }: FontSettings): TextStyle {
  const ratio = size / bodySize;
  if (ratio <= SMALL_PRINT || (bodyFont === 'b' && ratio < HEADING)) return { font: 'b' };
  if (ratio < TALL) return {};
  const scale = Math.min(LARGEST_SCALE, Math.floor(ratio + ROUNDING));
  const scaleX = Math.min(scale, maxScaleX);
  return { ...(scaleX > 1 && { scaleX }), scaleY: Math.max(2, Math.min(scale, scaleX * 2)) };
}

function styleOf(appearance: Appearance, fonts: FontSettings): TextStyle {
  const { scaleX, scaleY, font } = appearance.style;
  // A size or a font that <thermal-text> gives is kept as it is.
  return (scaleX ?? scaleY ?? font) ? appearance.style : { ...sizeStyle(appearance, fonts), ...appearance.style };
}

function isSameStyle(a: TextStyle, b: TextStyle): boolean {
  const names = new Set([...Object.keys(a), ...Object.keys(b)]) as Set<keyof Span>;
  return [...names].every((name) => name === 'text' || a[name] === b[name]);
}

function needsSpace(before: Word, word: Word): boolean {
  if (word.after !== 'nothing') return true;
  if (before.wraps || word.wraps) return false;
  if (!isOnOneLine(before, word)) return !isWide(word.text[0]);
  // The printer cannot raise cents, so a space keeps them from reading as more digits of the amount.
  const isRaised =
    Math.abs(before.bottom - word.bottom) > before.appearance.size / 4 &&
    /^\d\d$/.test(before.text.slice(-1) + word.text[0]);
  return gapBetween(before, word) >= 1 || isRaised;
}

export function spansOf(words: Word[], rtl: boolean, fonts: FontSettings): Span[] {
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
    if (before?.appearance !== word.appearance) style = styleOf(word.appearance, fonts);
    // A space between two styles takes the style that makes it less visible.
    const isMarked = previous.underline || previous.invert || previous.strike || (previous.scaleX ?? 1) > 1;
    if (before && needsSpace(before, word)) add(' ', isMarked ? style : previous);
    const isForeign = word.appearance.rtl !== rtl;
    const opens = isForeign && before?.appearance.rtl !== word.appearance.rtl ? ISOLATES[rtl ? 'ltr' : 'rtl'] : '';
    const closes = isForeign && after?.appearance.rtl !== word.appearance.rtl ? ISOLATES.end : '';
    add(opens + word.text + closes, style);
  }
  return spans;
}
