// Turns borders into the printer's rules, and pale borders into hairlines.
import type { Block } from '../../receipt/types.js';
import { FONT_A } from '../../text/style.js';
import { widthOf } from '../page/tree.js';
import { type ContentArea, TOUCHING } from './alignment.js';
import { indented } from './blocks.js';
import type { RuleRow } from './rows.js';

/** As shares of the width. A smaller margin beside a rule is only padding, and a larger one would leave no rule. */
const [SMALLEST_MARGIN, LARGEST_MARGIN] = [0.1, 0.9];
/** Ordered dithering prints every second dot of a row of this grey. */
const HAIRLINE_GREY = 100;

/** One grey pixel, stretched to a row of dots. Unlike an image file, it needs no canvas where the JSON is printed. */
function hairline(): Block {
  const pixels = { width: 1, height: 1, data: [HAIRLINE_GREY, HAIRLINE_GREY, HAIRLINE_GREY, 255] };
  return { type: 'image', pixels, width: '100%', height: 1, dither: 'ordered' };
}

/** `isTextFlush` says whether the text that reaches furthest right was moved to the paper's edge. `dots` is its width. */
export function ruleBlock(row: RuleRow, area: ContentArea, isTextFlush: boolean, dots: number): Block {
  const margin = (pixels: number): number => {
    const share = pixels / widthOf(area);
    if (share < SMALLEST_MARGIN) return 0;
    return Math.floor((Math.min(share, LARGEST_MARGIN) * dots) / FONT_A.width) * FONT_A.width;
  };
  const left = margin(row.left - area.left);
  const reachesPrices = isTextFlush && row.right > area.text.right - TOUCHING;
  const right = reachesPrices ? 0 : Math.min(margin(area.right - row.right), dots - left - FONT_A.width);
  return indented(row.isPale ? hairline() : { type: 'rule', style: row.rule }, left, right);
}
