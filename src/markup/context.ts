// What an element passes down to its content.
import * as fields from '../receipt/fields.js';
import type { Align, Direction, TextStyle } from '../receipt/types.js';
import { oneOf } from '../support/checks.js';
import { asWord, attribute, parseLength } from './attributes.js';
import { isDark, isRed } from './css/colors.js';
import {
  alignOf,
  type Declarations,
  NO_DECLARATIONS,
  sizeOf,
  sizeStyle,
  SMALLER,
  textStyleOf,
} from './css/declarations.js';

export interface Context {
  style: TextStyle;
  align?: Align;
  dir?: Direction;
  lineHeight?: number;
  /** The font size as a multiple of 16 px, before it was rounded to one of the printer's. */
  size?: number;
  /** The language, if it has rules of its own for capitals. */
  lang?: string;
  /** The values of CSS `white-space` and `text-transform`. */
  whiteSpace?: string;
  transform?: string;
}

export const PLAIN: TextStyle = Object.freeze({});

const BOLD = { bold: true };
const SMALL: TextStyle = { font: 'b' };

const TAG_STYLES = new Map<string, TextStyle>(
  Object.entries({
    b: BOLD,
    strong: BOLD,
    th: BOLD,
    dt: BOLD,
    h3: BOLD,
    h4: BOLD,
    h5: BOLD,
    h6: BOLD,
    h1: { bold: true, scaleX: 2, scaleY: 2 },
    h2: { bold: true, scaleX: 1, scaleY: 2 },
    big: { scaleY: 2 },
    small: SMALL,
    sub: SMALL,
    sup: SMALL,
    u: { underline: true },
    ins: { underline: true },
    s: { strike: true },
    del: { strike: true },
    strike: { strike: true },
    mark: { invert: true },
  }),
);

const TAG_CONTEXTS = new Map<string, Partial<Context>>(
  Object.entries({
    center: { align: 'center' },
    pre: { whiteSpace: 'pre' },
    xmp: { whiteSpace: 'pre' },
    listing: { whiteSpace: 'pre' },
    nobr: { whiteSpace: 'nowrap' },
  }),
);

/** The values of the `align` attribute. HTML allows the vertical ones on pictures. */
const alignWord = asWord(
  oneOf('left', 'center', 'right', 'justify', 'middle', 'top', 'bottom', 'baseline', 'absmiddle'),
);
/** The sizes 1 to 7 of `<font>`, as multiples of 16 px. */
const FONT_SIZES = [0.6, 0.8, 1, 1.1, 1.5, 2, 3];

export function alignAttribute(element: Element): Align | undefined {
  const text = element.getAttribute('align');
  if (text === null || text === 'left' || text === 'center' || text === 'right') return text ?? undefined;
  if (!text.trim()) return undefined;
  const word = attribute(element, 'align', alignWord) as string;
  return word === 'middle' && element.localName !== 'img' ? 'center' : alignOf(word, false);
}

const sizeIn = ({ size, style }: Context): number => size ?? style.scaleY ?? 1;

/** Adds a style to a context. A style that sets the font or its height also sets the size that percentages refer to. */
export function withStyle(context: Context, style: TextStyle): Context {
  const size = style.scaleY ?? (style.font === 'b' ? sizeIn(context) * SMALLER : style.font ? undefined : context.size);
  return { ...context, size, style: { ...context.style, ...style } };
}

function withLegacyFont(context: Context, element: Element): Context {
  const step = element.getAttribute('size')?.trim() ?? '';
  const size = FONT_SIZES[Math.min(7, Math.max(1, parseInt(step) + (/^[+-]/.test(step) ? 3 : 0))) - 1];
  const color = element.getAttribute('color');
  const style = { ...(size && sizeStyle(size)), ...(color && { red: isRed(color) }) };
  return { ...withStyle(context, style), size: size ?? context.size };
}

/** Turkish, Azerbaijani, Lithuanian and Greek are the languages whose capitals differ from Unicode's default. */
export function casingLanguage(lang: string | null | undefined): string | undefined {
  return /^(tr|az|lt|el)(?![a-z])/.exec(lang?.trim().toLowerCase() ?? '')?.[0];
}

function lineHeightOf(value: string, { scaleY = 1 }: TextStyle): number | undefined {
  const factor = /^[\d.]+(%|em)?$/.test(value) ? parseFloat(value) / (value.endsWith('%') ? 100 : 1) : undefined;
  const dots = factor ? Math.round(factor * 24 * scaleY) : parseLength(value);
  return typeof dots === 'number' ? Math.min(2000, Math.max(1, dots)) : undefined;
}

function withCss(inherited: Context, own: Context, css: Declarations): Context {
  const size = sizeOf(css, sizeIn(inherited));
  const style = textStyleOf(css, size);
  const context = Object.keys(style).length ? withStyle(own, style) : { ...own };
  if (size) context.size = size;
  if (css.direction === 'ltr' || css.direction === 'rtl') context.dir = css.direction;
  if (css['text-align'] && css['text-align'] !== 'inherit')
    context.align = alignOf(css['text-align'], context.dir === 'rtl');
  if (css['line-height']) context.lineHeight = lineHeightOf(css['line-height'], context.style);
  context.whiteSpace = css['white-space'] ?? context.whiteSpace;
  context.transform = css['text-transform'] ?? context.transform;
  return context;
}

/** Gives the context for an element's content. If the element changes nothing, `inherited` itself is returned. */
export function contextOf(
  element: Element,
  tag: string,
  names: string[],
  css: Declarations,
  inherited: Context,
): Context {
  const [style, changes] = [TAG_STYLES.get(tag), TAG_CONTEXTS.get(tag)];
  let context = style ? withStyle(inherited, style) : tag === 'font' ? withLegacyFont(inherited, element) : inherited;
  if (changes) context = { ...context, ...changes };
  if (tag === 'th' && !context.align) context = { ...context, align: 'center' };
  for (const name of names) {
    if (name === 'align' && tag !== 'table')
      context = { ...context, align: alignAttribute(element) ?? (tag === 'img' ? context.align : undefined) };
    else if (name === 'dir' && element.getAttribute(name))
      context = { ...context, dir: attribute(element, name, asWord(fields.direction)) };
    else if (name === 'lang') context = { ...context, lang: casingLanguage(element.getAttribute(name)) };
    else if (name === 'nowrap') context = { ...context, whiteSpace: 'nowrap' };
    else if (name === 'bgcolor' && isDark(element.getAttribute(name) as string))
      context = withStyle(context, { invert: true });
  }
  return css === NO_DECLARATIONS ? context : withCss(inherited, context, css);
}
