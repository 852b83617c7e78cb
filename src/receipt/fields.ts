// The checks of single values, shared by receipt JSON and markup attributes.
import { boolean, type Check, integer, matching, oneOf, refuse, type Shape, string } from '../support/checks.js';
import { MAX_DOTS } from './limits.js';
import { type Length, SYMBOLOGIES, type TextStyle } from './types.js';

export const dots = integer(0, MAX_DOTS);
export const positiveDots = integer(1, MAX_DOTS);
export const align = oneOf('left', 'center', 'right');
export const direction = oneOf('ltr', 'rtl', 'auto');
export const scale = integer(1, 8);
export const lineHeight = integer(1, 2000);

export const length: Check<Length> = (value) => {
  if (typeof value === 'number') return dots(value);
  return typeof value === 'string' && /^\d{1,6}(\.\d+)?(%|ch|mm)$/.test(value)
    ? (value as Length)
    : refuse('a number of dots, or a length in %, ch or mm', value);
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

export const barcode = {
  symbology: oneOf(...SYMBOLOGIES),
  value: string,
  module: integer(1, 16),
  height: integer(1, 2000),
  caption: boolean,
  correction: oneOf('l', 'm', 'q', 'h'),
  align,
};

export const cell = {
  colspan: integer(1, 1000),
  leader: matching(/^[^\p{C}\p{M}\s]$/u, 'one character'),
  valign: oneOf('top', 'middle', 'bottom'),
};

export const area = {
  x: dots,
  y: dots,
  width: positiveDots,
  height: positiveDots,
  direction: oneOf('right', 'up', 'left', 'down'),
};
export const page = { height: integer(1, 8000) };
export const group = { upsideDown: boolean, station: oneOf('receipt', 'journal', 'both') };
export const rule = { style: oneOf('solid', 'double', 'dashed', 'dotted') };
export const image = { dither: oneOf('auto', 'threshold', 'floyd-steinberg', 'atkinson', 'ordered') };
export const logo = { name: string, number: integer(0, 255), align };
export const feed = { lines: integer(0, 10_000), length, to: oneOf('mark') };
export const cut = { mode: oneOf('partial', 'full') };
export const drawer = { number: oneOf(1, 2) };
export const buzzer = { times: integer(1, 9) };
export const presenter = { retractAfter: integer(1, 127) };

export const raw = {
  hex: ((value) =>
    typeof value === 'string' &&
    value
      .trim()
      .split(/\s+/)
      .every((word) => word.length % 2 === 0 && !/[^\da-f]/i.test(word))
      ? value
      : refuse('pairs of hexadecimal digits, such as "1b 40"', value)) as Check<string>,
};
