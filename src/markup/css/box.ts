// What a block's margins, borders and height add to its content.
import type { Block, Length } from '../../receipt/types.js';
import { compact, isPercent, parseLength } from '../attributes.js';
import { isFramed, ruleOf } from './borders.js';
import { type Declarations, NO_DECLARATIONS, spaceOf } from './declarations.js';
import type { StyledElement } from '../reader.js';
import { INDENTED, PICTURES } from '../tags.js';

/** A line of text is at least this tall, so a smaller height changes nothing. */
const LINE_DOTS = 24;

/**
 * Pictures and symbols size themselves. Their borders are left out, since a rule across the paper would not frame them.
 */
const isFigure = (tag: string): boolean => PICTURES.has(tag) || /^thermal-(qrcode|barcode|logo)$/.test(tag);

/** Gives the least height of a box. A percentage is ignored, because a roll has no height. */
export function heightOf(css: Declarations, attribute?: string | null): Length | undefined {
  const [height, least] = [css.height ?? attribute, css['min-height']]
    .map((text) => parseLength(text ?? ''))
    .map((length) => (isPercent(length) ? undefined : length));
  return (
    (typeof height === 'number' && typeof least === 'number' ? Math.max(height, least) : height || least) || undefined
  );
}

export function withHeight(content: Block[], height: Length | undefined): Block[] {
  if (!height || (content.length && typeof height === 'number' && height <= LINE_DOTS)) return content;
  return [{ type: 'group', content, minHeight: height }];
}

/** Gives the feed and the rule for the top or the bottom of a box, from the outside in. */
function edgeOf({ tag, css }: StyledElement, side: 'top' | 'bottom'): Block[] {
  const length = spaceOf(css, side);
  const hasRules = !isFigure(tag) && !(tag === 'table' && isFramed(css));
  const rule = hasRules && ruleOf(css, side, !parseFloat(css[`padding-${side}`] ?? ''));
  return [...(length === undefined ? [] : [{ type: 'feed', length } as const]), ...(rule ? [rule] : [])];
}

export function withBoxModel(content: Block[], styled: StyledElement): Block[] {
  const { tag, css, context } = styled;
  if (css === NO_DECLARATIONS && !INDENTED.has(tag)) return content;
  const [start, end] = context.dir === 'rtl' ? (['right', 'left'] as const) : (['left', 'right'] as const);
  const margins = { [start]: spaceOf(css, start) ?? (INDENTED.has(tag) ? '2ch' : undefined), [end]: spaceOf(css, end) };
  const hasOwnHeight = isFigure(tag) || /^thermal-(?!text|section|receipt)/.test(tag);
  const height = hasOwnHeight ? undefined : heightOf(css);
  let body: Block[] = height && !content.length ? [{ type: 'feed', length: height }] : withHeight(content, height);
  if (margins.left || margins.right)
    body = [compact({ type: 'group', content: body, marginLeft: margins.left, marginRight: margins.right })];
  return [...edgeOf(styled, 'top'), ...body, ...edgeOf(styled, 'bottom').reverse()];
}
