// What keeps an inline element apart from its neighbours, when no space is written between them.
import type { Length } from '../../receipt/types.js';
import { isPercent, parseLength } from '../attributes.js';
import { borderOf } from '../css/borders.js';
import type { Context } from '../context.js';
import { type Declarations, NO_DECLARATIONS, wordsOf } from '../css/declarations.js';
import type { StyledElement } from '../reader.js';
import { BOXES } from '../tags.js';

/**
 * Whether a margin is wide enough to separate words, which one pixel is not. A `calc()` or `var()` is assumed to be.
 */
export function isVisibleGap(value: string | undefined): boolean {
  if (!value) return false;
  const length = parseLength(value);
  return typeof length === 'number' ? length > 1 : parseFloat(value) > 0 || value.includes('(');
}

const isInlineBox = ({ display }: Declarations): boolean => display?.startsWith('inline-') === true;

export const isPositioned = ({ position }: Declarations): boolean => position === 'absolute' || position === 'fixed';

/** Whether there is room before or after an inline element. `line` gives the direction of the text. */
export function hasGap({ tag, css }: StyledElement, edge: 'start' | 'end', line: Context): boolean {
  if (BOXES.has(tag)) return true;
  if (css === NO_DECLARATIONS) return false;
  if (isPositioned(css) || (isInlineBox(css) && isVisibleGap(css.width ?? css['min-width']))) return true;
  const side = (edge === 'start') === (line.dir === 'rtl') ? 'right' : 'left';
  const spaces = ['margin', 'padding'].flatMap((kind) => [
    css[`${kind}-${side}`],
    css[`${kind}-inline-${edge}`],
    wordsOf(css[`${kind}-inline`] ?? '').at(edge === 'start' ? 0 : -1),
  ]);
  if (css.position === 'relative') spaces.push(css[side]);
  return spaces.some(isVisibleGap) || borderOf(css, side) !== undefined;
}

/** Whether the children of an inline flex box or grid have room between them. */
export function spreadsChildren(css: Declarations): boolean {
  if (css.display === 'inline-grid') return true;
  if (css.display !== 'inline-flex') return false;
  const gap = css['column-gap'] ?? wordsOf(css.gap ?? '').at(-1);
  return (
    isVisibleGap(gap) || /column|space-/.test(`${css['flex-direction'] ?? css['flex-flow']} ${css['justify-content']}`)
  );
}

/** Gives the width of an inline block that should print as a column. `line` is the context of its line. */
export function columnWidth({ css }: StyledElement, line: Context): Length | undefined {
  if (!isInlineBox(css) || line.whiteSpace?.startsWith('pre')) return undefined;
  const width = parseLength(css.width ?? css['min-width'] ?? '');
  // Columns print as a table across the whole paper, which would pull a centred line apart.
  const isAtStart = !line.align || line.align === (line.dir === 'rtl' ? 'right' : 'left');
  return width && (isAtStart || isPercent(width)) ? width : undefined;
}
