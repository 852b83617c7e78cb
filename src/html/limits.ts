// A browser takes many seconds to lay out a huge page, so the lines of its copy are counted first, without any styles.
import { checkLimit } from '../receipt/limits.js';
import { checkShapingLimit } from '../text/shaping-limit.js';
import type { CopiedElement } from './copy/types.js';

const BLOCK_TAGS = /^(div|p|h\d|li|d[dlt]|[ou]l|pre|table|t(head|body|foot|r|d|h)|section|article|header|footer)$/;

/** Up to this many `<div>` elements may be the cells of one flex or grid row. Common grids have twelve columns. */
const MAX_CELLS_IN_ROW = 12;

/** More characters than this do not fit on a line of any receipt and stay legible. */
const MAX_LINE_LENGTH = 128;

function linesOfText(text: string, isPreformatted: boolean): number {
  const breaks = isPreformatted ? text.split('\n').length - 1 : 0;
  return breaks || text.replace(/\s+/g, '').length / MAX_LINE_LENGTH;
}

/** Estimates low how many lines an element takes, and adds its text to `texts`. Inline text gives a fraction. */
function linesIn({ tag, children, shadow }: CopiedElement, isInPre: boolean, texts: string[]): number {
  if (tag === 'br') return 1;
  const isPreformatted = isInPre || tag === 'pre';
  const nodes = shadow ? [...shadow.children, ...children] : children;
  const divs = nodes.filter((node) => typeof node !== 'string' && node.tag === 'div').length;
  let [stacked, tallestCell] = [0, 0];
  for (const node of nodes) {
    if (typeof node === 'string') {
      texts.push(node);
      stacked += linesOfText(node, isPreformatted);
      continue;
    }
    const lines = linesIn(node, isPreformatted, texts);
    if (tag === 'tr' || (node.tag === 'div' && divs <= MAX_CELLS_IN_ROW)) tallestCell = Math.max(tallestCell, lines);
    else stacked += lines;
  }
  const lines = stacked + tallestCell;
  return lines && BLOCK_TAGS.test(tag) ? Math.max(1, Math.floor(lines)) : lines;
}

/** Throws `limit-exceeded` if the copy has too many lines, or too many characters that need shaping. */
export function checkHtmlLimits(tree: CopiedElement): void {
  const texts: string[] = [];
  checkLimit('lines', Math.floor(linesIn(tree, false, texts)));
  checkShapingLimit(texts);
}
