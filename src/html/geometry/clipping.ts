// Finds content that is laid out but cannot be seen, because it is clipped or moved off the page.
import { type Box, heightOf, intersection, widthOf } from '../page/tree.js';

export const EVERYWHERE: Box = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
const NOWHERE: Box = { left: 0, top: 0, right: 0, bottom: 0 };

/** Content beyond these positions, in pixels, was moved out of sight on purpose, as by `left: -9999px`. */
export const [FAR_LEFT, FAR_RIGHT, FAR_ABOVE] = [-300, 3000, -900];
/** A box counts as visible if its clip leaves this share of its height, or this many pixels, which is a line of text. */
const [VISIBLE_SHARE, VISIBLE_HEIGHT] = [0.25, 24];

function isClippedAway({ clip, clipPath }: CSSStyleDeclaration): boolean {
  return /^rect\([01]px,? [01]px,? [01]px,? [01]px/.test(clip) || /^(inset\((50|100)%|circle\(0(px|%))/.test(clipPath);
}

/** Gives the clip that applies to the box itself (`own`), and the clip that applies to its content (`inner`). */
export function clipOf(style: CSSStyleDeclaration, box: Box, outer: Box): { own: Box; inner: Box } {
  if (isClippedAway(style)) return { own: NOWHERE, inner: NOWHERE };
  // An absolutely positioned box may belong to an ancestor outside the one that clips, so it is taken as unclipped. The
  // exception is an ancestor of no size, which is meant to hide everything.
  const escapes = style.position === 'absolute' && widthOf(outer) > 1 && heightOf(outer) > 1;
  const own = escapes ? EVERYWHERE : outer;
  if (style.overflow === 'visible' || /^(inline|contents|table-row.*)$/.test(style.display)) return { own, inner: own };
  const across = style.overflowX === 'visible' ? EVERYWHERE : box;
  const along = style.overflowY === 'visible' ? EVERYWHERE : box;
  const edges = { left: across.left, right: across.right, top: along.top, bottom: along.bottom };
  return { own, inner: intersection(own, edges) };
}

export function isInSight(box: Box, clip: Box): boolean {
  if (widthOf(clip) <= 1 || heightOf(clip) <= 1) return false;
  const seen = intersection(box, clip);
  if (widthOf(seen) < 0 || heightOf(seen) < heightOf(box) * VISIBLE_SHARE)
    return heightOf(seen) > VISIBLE_HEIGHT && widthOf(seen) > 0;
  return seen.right > FAR_LEFT && seen.left < FAR_RIGHT && seen.bottom > FAR_ABOVE;
}
