// The checks of single values, shared by receipt JSON and markup attributes.
import { hexDigit } from '../support/bytes.js';
import * as checks from '../support/checks.js';
import { boolean, type Check, matching, oneOf, refuse, type Shape, string } from '../support/checks.js';
import { MAX_DOTS } from './limits.js';
import { type Length, SYMBOLOGIES, type TextStyle } from './types.js';

const DIGITS = /^\s*[+-]?\d+(\.0+)?\s*$/;

/** Servers often write a number in quotes. */
export function numeric<T>(check: Check<T>): Check<T> {
  return (value) => check(typeof value === 'string' && DIGITS.test(value) ? Number(value) : value);
}

export const integer = (min: number, max: number): Check<number> => numeric(checks.integer(min, max));

/** A quantity or a price may come as a number. One so large that parsing the JSON may have lost digits is refused. */
export const text: Check<string> = (value) => {
  if (typeof value !== 'number') return string(value);
  const written = String(value);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && !written.includes('e')
    ? written
    : refuse('a string, or a number that can be written out exactly', value);
};

export const dots = integer(0, MAX_DOTS);
export const align = oneOf('left', 'center', 'right');
export const direction = oneOf('ltr', 'rtl', 'auto');
export const scale = integer(1, 8);
export const lineHeight = integer(1, 2000);

export const length: Check<Length> = (value) => {
  if (typeof value === 'number' || (typeof value === 'string' && DIGITS.test(value))) return dots(value);
  return typeof value === 'string' && /^\d{1,6}(\.\d+)?(%|ch|mm)$/.test(value)
    ? (value as Length)
    : refuse('a number of dots, or a length in %, ch or mm', value);
};

const positiveLength: Check<Length> = (value) => {
  const checked = length(value);
  return parseFloat(String(checked)) > 0 ? checked : refuse('a length above 0', value);
};

export const textStyle: Shape<TextStyle> = {
  bold: boolean,
  underline: boolean,
  upperline: boolean,
  strike: boolean,
  invert: boolean,
  rotate: boolean,
  red: boolean,
  font: oneOf('a', 'b'),
  scaleX: scale,
  scaleY: scale,
  spacing: integer(0, 255),
};

export const settings = {
  cut: oneOf('partial', 'full', 'none'),
  copies: integer(1, 100),
  density: integer(-3, 3),
  speed: oneOf('slow', 'medium', 'fast'),
  fontFamily: string,
  draw: boolean,
};

const correctionLetter = oneOf('l', 'm', 'q', 'h');

export const barcode = {
  symbology: oneOf(...SYMBOLOGIES),
  value: text,
  module: integer(1, 16),
  height: integer(1, 2000),
  caption: boolean,
  charset: oneOf('utf8', 'latin1', 'hex'),
  correction: numeric((value) => (typeof value === 'number' ? integer(0, 8)(value) : correctionLetter(value))),
  align,
};

export const cell = {
  colspan: integer(1, 1000),
  leader: matching(/^[^\p{C}\p{M}\s]$/u, 'one character'),
  valign: oneOf('top', 'middle', 'bottom'),
};

export const area = {
  x: length,
  y: length,
  width: positiveLength,
  height: positiveLength,
  direction: oneOf('right', 'up', 'left', 'down'),
};

/** A page is drawn as one bitmap where the printer has no page mode, so its height is limited to about a metre. */
export const MAX_PAGE_HEIGHT = 8000;

const pageDots = integer(1, MAX_PAGE_HEIGHT);

export const page = {
  height: (value: unknown): Length => {
    const height = positiveLength(value);
    if (typeof height === 'number') return pageDots(height);
    return height.endsWith('%') ? refuse('a length in dots, ch or mm, since a roll has no height', value) : height;
  },
};

export const group = { upsideDown: boolean, station: oneOf('receipt', 'journal', 'both') };
export const rule = { style: oneOf('solid', 'double', 'dashed', 'dotted') };
export const image = { dither: oneOf('auto', 'threshold', 'floyd-steinberg', 'atkinson', 'ordered') };
export const logo = { name: text, number: integer(0, 255), align };
export const feed = { lines: integer(0, 10_000), length, to: oneOf('mark') };
export const cut = { mode: oneOf('partial', 'full') };
export const drawer = { number: numeric(oneOf(1, 2)) };
export const buzzer = { times: integer(1, 9) };
export const presenter = { retractAfter: integer(1, 127) };

function isHex(text: string): boolean {
  let isHalf = false;
  for (let i = 0; i < text.length; i++) {
    if (hexDigit(text.charCodeAt(i)) >= 0) isHalf = !isHalf;
    else if (isHalf || (text[i] !== ' ' && text[i].trim())) return false;
  }
  return !isHalf;
}

export const raw = {
  hex: (value: unknown): string =>
    typeof value === 'string' && isHex(value) ? value : refuse('pairs of hexadecimal digits, such as "1b 40"', value),
};
