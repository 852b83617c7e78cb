import type { Context } from '../../support/canvas.js';
import { lengthOf, numbersOf } from './geometry.js';
import { UnsupportedSvg, type XmlElement } from './xml.js';

export type Style = XmlElement['attributes'];

const INHERITED =
  /^(color|visibility|text-anchor|fill(-rule|-opacity)?|stroke(-(width|opacity|linecap|linejoin|miterlimit|dasharray|dashoffset))?|font(-(size|family|weight|style))?)$/;
const OWN = /^([cr]?[xy]|[xy][12]|r|d|points|width|height|viewBox|preserveAspectRatio|transform|opacity|display|href)$/;
const WITHOUT_EFFECT =
  /:|^(id|class|style|xmlns|version|role|focusable|dither|align|clip-rule|enable-background|\w+-rendering|(data|aria)-.*|_.*)$/;
/** These properties place the drawing on the page. The receipt's layout does that instead, so they are ignored. */
const PLACEMENT = /^(margin|border|max-|min-|float|vertical-align|overflow)/;

/** An element's attributes with its inline style. Whatever would be drawn wrong is refused, not skipped. */
export function propertiesOf({ name, attributes }: XmlElement): Style {
  const properties = { ...attributes };
  for (const declaration of attributes.style?.split(';') ?? []) {
    const [, key, value] = /^\s*([\w-]+)\s*:\s*(\S.*?)\s*$/s.exec(declaration) ?? [];
    if (key && !(name === 'svg' && /^(width|height)$/.test(key))) properties[key] = value;
  }
  for (const [key, value = ''] of Object.entries(properties)) {
    if (WITHOUT_EFFECT.test(key) || (name === 'svg' && PLACEMENT.test(key))) continue;
    if (!(INHERITED.test(key) || OWN.test(key))) throw new UnsupportedSvg(`"${key}"`);
    if (/(url|var)\(/.test(value)) throw new UnsupportedSvg(`${key}="${value}"`);
  }
  return properties;
}

/** A group's opacity is passed down to its shapes, which differs only where they overlap. */
export function inherit(outer: Style, own: Style): Style {
  const passed = Object.entries(own).filter(([key, value]) => INHERITED.test(key) && value !== 'inherit');
  const opacity = String(lengthOf(outer.opacity ?? '1') * lengthOf(own.opacity ?? '1', 1));
  return { ...outer, ...Object.fromEntries(passed), opacity };
}

/** Sets up the context to fill or to stroke, or returns false if the style does not. */
export function prepare(context: Context, style: Style, kind: 'fill' | 'stroke'): boolean {
  const paint = style[kind] ?? (kind === 'fill' ? 'black' : 'none');
  const width = lengthOf(style['stroke-width'] ?? '1');
  if (paint === 'none' || (kind === 'stroke' && !width)) return false;
  context[`${kind}Style`] = /^currentcolor$/i.test(paint) ? (style.color ?? 'black') : paint;
  context.globalAlpha = lengthOf(style.opacity) * lengthOf(style[`${kind}-opacity`] ?? '1', 1);
  context.lineWidth = width;
  context.lineCap = (style['stroke-linecap'] ?? 'butt') as CanvasLineCap;
  context.lineJoin = (style['stroke-linejoin'] ?? 'miter') as CanvasLineJoin;
  context.miterLimit = lengthOf(style['stroke-miterlimit'] ?? '4');
  context.setLineDash(numbersOf(style['stroke-dasharray']));
  context.lineDashOffset = lengthOf(style['stroke-dashoffset']);
  return true;
}

export function prepareText(context: Context, style: Style): void {
  const { 'font-style': slant = '', 'font-weight': weight = '', 'font-family': family = 'serif' } = style;
  context.font = style.font ?? `${slant} ${weight} ${lengthOf(style['font-size'] ?? '16')}px ${family}`;
  context.textAlign = style['text-anchor'] === 'middle' ? 'center' : style['text-anchor'] === 'end' ? 'end' : 'start';
}
