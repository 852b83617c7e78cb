// Inline styles. The attribute is read as text, which also works where a CSP keeps the browser from applying it.
import type { Align, Length, TextStyle } from '../../receipt/types.js';
import { parseLength } from '../attributes.js';
import { isDark, isRed } from './colors.js';

export type Declarations = Record<string, string | undefined>;

export const NO_DECLARATIONS: Declarations = Object.freeze({});

const SIDES = ['top', 'right', 'bottom', 'left'] as const;

export type Side = (typeof SIDES)[number];

/** Splits a value at its spaces. A function with its arguments counts as one word. */
export function wordsOf(value: string): string[] {
  return value.match(/[^\s(]+(\([^()]*(\([^()]*\)[^()]*)?\))?/g) ?? [];
}

/** Picks one side's value from a shorthand of one to four values. */
export function sideOf([top, right = top, bottom = top, left = right]: string[], side: Side): string {
  return { top, right, bottom, left }[side];
}

export function parseDeclarations(text: string): Declarations {
  const declarations: Declarations = Object.create(null);
  for (const declaration of text.replace(/\/\*[^]*?(\*\/|$)/g, '').split(';')) {
    const colon = declaration.indexOf(':');
    const name = declaration.slice(0, colon).trim().toLowerCase();
    const given = declaration
      .slice(colon + 1)
      .replace(/!\s*important/i, '')
      .trim();
    const value = name === 'font-family' ? given : given.toLowerCase();
    if (colon < 0 || !value) continue;
    declarations[name] = value;
    if (name !== 'margin' && name !== 'padding') continue;
    const words = wordsOf(value);
    for (const side of SIDES) declarations[`${name}-${side}`] = sideOf(words, side);
  }
  return declarations;
}

/** Rounds a font size, given as a multiple of 16 px, to the whole sizes that printers have. Smaller text is font B. */
export function sizeStyle(ratio: number): TextStyle {
  const scale = Math.min(8, Math.max(1, Math.round(ratio)));
  return { font: ratio < 0.9 ? 'b' : 'a', scaleX: scale, scaleY: scale };
}

const NAMED_SIZES: Record<string, number | undefined> = {
  'xx-small': 0.6,
  'x-small': 0.7,
  small: 0.8,
  medium: 1,
  large: 1.2,
  'x-large': 1.5,
  'xx-large': 2,
  'xxx-large': 3,
};
const SIZE_UNITS: Record<string, number | undefined> = { px: 1 / 16, pt: 1 / 12, rem: 1, em: 1, '%': 0.01 };

export const SMALLER = 0.8;
const RELATIVE_SIZES: Record<string, number | undefined> = { smaller: SMALLER, larger: 1.2 };

/** The font size as a multiple of 16 px, where `inherited` is the parent's. */
export function sizeOf(css: Declarations, inherited: number): number | undefined {
  const value = css['font-size'] ?? css.font ?? '';
  const [, amount, unit] = /(?:^|\s)([\d.]+)(px|pt|rem|em|%)/.exec(value) ?? [];
  if (amount) return Number(amount) * (SIZE_UNITS[unit] as number) * (unit === 'em' || unit === '%' ? inherited : 1);
  return NAMED_SIZES[value] ?? (RELATIVE_SIZES[value] && RELATIVE_SIZES[value] * inherited);
}

export function textStyleOf(css: Declarations, ratio: number | undefined): TextStyle {
  const style: TextStyle = {};
  const weight = css['font-weight'] ?? css.font;
  const lines = css['text-decoration-line'] ?? css['text-decoration'];
  const background = css['background-color'] ?? css.background;
  const spacing = parseLength(css['letter-spacing']?.replace('normal', '0') ?? '');
  if (weight) style.bold = /bold|(^|\s)([6-9]\d\d|1000)(\s|$)/.test(weight);
  if (ratio) Object.assign(style, sizeStyle(ratio));
  if (lines === 'none') Object.assign(style, { underline: false, upperline: false, strike: false });
  if (lines?.includes('underline')) style.underline = true;
  if (lines?.includes('overline')) style.upperline = true;
  if (lines?.includes('line-through')) style.strike = true;
  if (css.color && css.color !== 'inherit') style.red = isRed(css.color);
  if (background && isDark(background)) style.invert = true;
  if (typeof spacing === 'number') style.spacing = Math.min(255, spacing);
  return style;
}

export function alignOf(value: string, rtl: boolean): Align | undefined {
  const word = value.replace(/^-\w+-/, '');
  if (word === 'left' || word === 'center' || word === 'right') return word;
  return word === 'end' ? (rtl ? 'left' : 'right') : undefined;
}

/** Adds up the margin and the padding of one side. If they have different units, only the margin counts. */
export function spaceOf(css: Declarations, side: Side): Length | undefined {
  const [margin, padding] = ['margin', 'padding'].map((kind) => parseLength(css[`${kind}-${side}`] ?? ''));
  return (
    (typeof margin === 'number' && typeof padding === 'number' ? margin + padding : margin || padding) || undefined
  );
}
