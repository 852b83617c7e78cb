// Turns borders into the printer's rules, and pale borders into hairlines.
import type { Block } from '../../receipt/types.js';
import { FONT_A } from '../../text/style.js';
import { widthOf } from '../page/tree.js';
import { type ContentArea, TOUCHING } from './alignment.js';
import { indented } from './blocks.js';
import { dotsOf, leftOf, type SetLine } from './fit/lines.js';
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

/** For each position in pixels at which a column of prices ends in the browser, where it ends on paper, in dots. */
export function figureEndsOf(rows: SetLine[][]): Map<number, number> {
  const ends = new Map<number, number>();
  for (const lines of rows)
    for (const { cells, slots } of lines)
      for (const [i, set] of cells.entries()) {
        if (!set.isFigure || !(set.isFlush || set.align === 'right')) continue;
        const width = Math.min(set.paragraphs[0].width, dotsOf(slots[i]));
        const pixels = Math.round(set.cell.right);
        ends.set(pixels, Math.max(ends.get(pixels) ?? 0, leftOf(set, slots[i], width) + width));
      }
  return ends;
}

/** A rule keeps its share of the paper's `dots`, and reaches every price that it reaches in the browser. */
export function ruleBlock(row: RuleRow, area: ContentArea, figureEnds: Map<number, number>, dots: number): Block {
  const inWholeCharacters = (length: number): number => Math.floor(length / FONT_A.width) * FONT_A.width;
  const margin = (pixels: number): number => {
    const share = pixels / widthOf(area);
    return share < SMALLEST_MARGIN ? 0 : inWholeCharacters(Math.min(share, LARGEST_MARGIN) * dots);
  };
  const left = margin(row.left - area.left);
  let right = Math.min(margin(area.right - row.right), dots - left - FONT_A.width);
  for (const [pixels, end] of right > 0 ? figureEnds : [])
    if (pixels > row.left && pixels < row.right + TOUCHING) right = Math.min(right, inWholeCharacters(dots - end));
  return indented(row.isPale ? hairline() : { type: 'rule', style: row.rule }, left, right);
}
