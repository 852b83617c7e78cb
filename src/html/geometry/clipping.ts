// The ways to hide something that is laid out.
import { type Box, heightOf, intersection, widthOf } from '../page/tree.js';

export const EVERYWHERE: Box = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
const NOWHERE: Box = { left: 0, top: 0, right: 0, bottom: 0 };

/** In pixels from the paper's edges. What lies beyond was moved out of sight, as by `left: -9999px`. */
const [FAR_BEFORE, FAR_AFTER] = [-300, 3000];

function isClippedAway({ clip, clipPath }: CSSStyleDeclaration): boolean {
  return /^rect\([01]px,? [01]px,? [01]px,? [01]px/.test(clip) || /^(inset\((50|100)%|circle\(0(px|%))/.test(clipPath);
}

/** What can be seen of a box itself, and of what is in it. */
export function clipOf(style: CSSStyleDeclaration, box: Box, outer: Box): { own: Box; inner: Box } {
  if (isClippedAway(style)) return { own: NOWHERE, inner: NOWHERE };
  // It may be placed against a box further out than the one that clips. Only one that hides all is taken to hold it.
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
  if (widthOf(seen) < 0 || heightOf(seen) < heightOf(box) / 4) return heightOf(seen) > 24 && widthOf(seen) > 0;
  return seen.right > FAR_BEFORE && seen.left < FAR_AFTER && seen.bottom > 3 * FAR_BEFORE;
}
