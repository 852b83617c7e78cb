// The properties of characters that do not depend on the printer.
import { hex } from '../support/bytes.js';
import { isEastAsianWide } from './east-asian-width.js';

export const ASCII = /^[ -~]*$/;

/** Characters that steer shaping, direction or line breaks, and leave no ink. */
export const INVISIBLE = /^\p{Default_Ignorable_Code_Point}+$/u;

/** Scripts whose letters stand alone in a cell. All others join, stack or reorder, and need the browser's shaping. */
export const CELL_SCRIPT =
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}\p{sc=Common}]/u;

export const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

const EMOJI = /\p{Emoji_Presentation}|\ufe0f|\u20e3/u;

/**
 * `Intl.Segmenter` copies its input for each segment, so it gets long text in chunks of this many UTF-16 units. Words
 * get longer chunks, because the dictionary finds them better with more context.
 */
const SEGMENTER_CHUNK = { grapheme: 200, word: 1000 };

const segmenters: Partial<Record<'grapheme' | 'word', Intl.Segmenter>> = {};

export function segment(text: string, granularity: 'grapheme' | 'word'): string[] {
  const segmenter = (segmenters[granularity] ??= new Intl.Segmenter(undefined, { granularity }));
  const segments: string[] = [];
  for (let at = 0; at < text.length;) {
    let end = at + SEGMENTER_CHUNK[granularity];
    // Half of a surrogate pair would be a segment of its own, and cut short the emoji before it.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    const found = Array.from(segmenter.segment(text.slice(at, end)), (entry) => entry.segment);
    // The last segment may continue in the next chunk, so it is segmented again with that chunk.
    if (end < text.length && found.length > 1) found.pop();
    for (const entry of found) at += segments[segments.push(entry) - 1].length;
  }
  return segments;
}

/** Matches all but the common characters that never join their neighbours. Text of only those needs no segmenter. */
const MAY_JOIN =
  /[^ -\u02ff\u0370-\u0482\u048a-\u052f\u05d0-\u05ea\u0620-\u064a\u200b\u200e-\u206f\u20a0-\u20bf\u2500-\u25ff\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff9d]/;

export function graphemes(text: string): string[] {
  return MAY_JOIN.test(text) ? segment(text, 'grapheme') : text.split('');
}

export function isWide(grapheme: string): boolean {
  const code = grapheme.codePointAt(0) ?? 0;
  return (code >= 0x1100 && isEastAsianWide(code)) || EMOJI.test(grapheme);
}

export function codeOf(character: string): string {
  return `U+${hex(character.codePointAt(0) ?? 0, 4).toUpperCase()}`;
}

export function describeCharacter(grapheme: string): string {
  return `"${grapheme}" (${[...grapheme].map(codeOf).join(' ')})`;
}

/** Unicode's stream-safe format allows this many marks on a character. Composing more would take quadratic time. */
export const MAX_MARKS = 30;

const MARK = '\\p{M}\\p{Grapheme_Extend}\\u200d';
const TOO_MANY_MARKS = new RegExp(`(?:^|[^${MARK}])[${MARK}]{${MAX_MARKS + 1}}`, 'u');
const MARKS = new RegExp(`[${MARK}]{1,${MAX_MARKS}}`, 'gu');

/** Composes accents. Marks beyond the most that one character may have are left out. */
export function compose(text: string, onExcess?: () => void): string {
  if (!TOO_MANY_MARKS.test(text)) return text.normalize('NFC');
  onExcess?.();
  let end = -1;
  const bounded = text.replace(MARKS, (marks, start: number) => {
    const goesOn = start === end;
    end = start + marks.length;
    return goesOn ? '' : marks;
  });
  return bounded.normalize('NFC');
}

/** Composes accents, turns each space into a plain or a no-break one, and removes what could act as a printer command. */
export function normalise(text: string, onControl: (character: string) => void, onExcess?: () => void): string {
  const printable = text.replace(/\r\n?|[\u2028\u2029]/g, '\n').replace(/[^\P{Cc}\n\t]|\p{Cs}/gu, (character) => {
    onControl(character);
    return '';
  });
  return compose(printable, onExcess)
    .replace(/[\u2007\u202f]/g, '\xa0')
    .replace(/[\u1680\u2000-\u200a\u205f]/g, ' ')
    .replace(/\u2010/g, '-')
    .replace(/[\u2011\u2212]/g, '\u2060-\u2060');
}
