// Laying out a huge page takes a minute, so its lines are counted first. That needs its styles, but no layout.
import type { Paper } from '../../job/snapshot.js';
import { checkLimit, isOverLimit } from '../../receipt/limits.js';
import type { Work } from '../../support/slices.js';
import { checkShapingLimit } from '../../text/shaping-limit.js';
import { childrenOf, isReplaced, styleOf } from './tree.js';

/** In dots: the average width of a character in the smallest text that can be read on paper. */
const NARROWEST_CHARACTER = 6;
const ELEMENTS_PER_STEP = 256;

function putsChildrenSideBySide({ display, flexDirection }: CSSStyleDeclaration): boolean {
  return /table-row$|grid/.test(display) || (display.includes('flex') && flexDirection.startsWith('row'));
}

function standsBesideOthers({ display, float, position }: CSSStyleDeclaration): boolean {
  return /^inline-|table-cell/.test(display) || float !== 'none' || position === 'absolute' || position === 'fixed';
}

/** Finds the least number of lines that an element's visible text takes. */
class LineCounter {
  readonly texts: string[] = [];
  readonly #charactersPerLine: number;
  #visited = 0;

  constructor({ width }: Paper) {
    this.#charactersPerLine = width / NARROWEST_CHARACTER;
  }

  /** An inline element gives a fraction of a line. It throws as soon as the limit is passed. */
  *linesIn(element: Element, style: CSSStyleDeclaration): Work<number> {
    const isRow = putsChildrenSideBySide(style);
    let [stacked, tallest] = [0, 0];
    for (const node of isReplaced(element) ? [] : childrenOf(element)) {
      if (node.nodeType === Node.TEXT_NODE) stacked += this.#linesOfText((node as Text).data, style);
      if (node.nodeType !== Node.ELEMENT_NODE) continue;
      const childStyle = styleOf(node as Element);
      if (childStyle.display === 'none') continue;
      const lines = (node as Element).localName === 'br' ? 1 : yield* this.linesIn(node as Element, childStyle);
      if (isRow || standsBesideOthers(childStyle)) tallest = Math.max(tallest, lines);
      else stacked += lines;
      checkLimit('lines', Math.floor(stacked));
      if (++this.#visited % ELEMENTS_PER_STEP === 0) yield;
    }
    const lines = Math.max(stacked, tallest);
    return lines && !/^(inline|contents)$/.test(style.display) ? Math.max(1, Math.floor(lines)) : lines;
  }

  #linesOfText(text: string, { whiteSpace }: CSSStyleDeclaration): number {
    this.texts.push(text);
    const breaks = /^(pre|break-spaces)/.test(whiteSpace) ? text.split('\n').length - 1 : 0;
    return breaks || text.replace(/\s+/g, '').length / this.#charactersPerLine;
  }
}

/** Throws `limit-exceeded` if the page has too many lines, or too many characters that need shaping. */
export function* checkPageLimits(root: Element, hasShadows: boolean, paper: Paper): Work {
  // Each line needs a character or a <br>, so an ordinary receipt is known to be short without reading any style.
  const mostLines = root.textContent.length + root.getElementsByTagName('br').length;
  if (!hasShadows && !isOverLimit('lines', mostLines)) return;
  const counter = new LineCounter(paper);
  checkLimit('lines', yield* counter.linesIn(root, styleOf(root)));
  checkShapingLimit(counter.texts);
}
