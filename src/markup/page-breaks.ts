// Forced page breaks, for plain markup and for HTML with style sheets.
import type { Block, Receipt } from '../receipt/types.js';
import { oneOf } from '../support/checks.js';
import type { Warnings } from '../support/warnings.js';
import { asWord, attribute } from './attributes.js';

/** On a roll, a forced page break makes a `cut`, or is left out with `ignore`. On a label printer it always ends the label. */
export type PageBreaks = 'cut' | 'ignore';

export const pageBreaks = oneOf<PageBreaks>('cut', 'ignore');

export function pageBreaksAttribute(receipt: Element): PageBreaks | undefined {
  return attribute(receipt, 'page-breaks', asWord(pageBreaks));
}

/** Whether this value of `break-before`, `page-break-after` or the like starts a new page. */
export const forcesBreak = (value = ''): boolean => /^(page|always|left|right|recto|verso)$/.test(value);

/** Each page ends with the same kind of cut as the receipt does. */
export const pageCut = (cut: Receipt['cut']): Block => (cut === 'full' ? { type: 'cut', mode: cut } : { type: 'cut' });

export function warnOfPageBreak(warnings: Warnings, element?: Element): void {
  const message = `A forced page break was not cut. Set page-breaks="cut" on <thermal-receipt>, or pass pageBreaks: 'cut' to fromHtml().`;
  warnings.add('unsupported', message, element);
}

/**
 * Is told of content, cuts and breaks in document order, and keeps the breaks that have content on both sides. Any other
 * break, such as one after the last page, would cut off a blank strip.
 */
export class PageBreakFinder<Break> {
  readonly found: Break[] = [];
  #hasContent = false;
  #pending: Break | undefined;

  noteBreak(candidate: Break): void {
    if (this.#hasContent) this.#pending ??= candidate;
  }

  noteContent(): void {
    if (this.#pending) this.found.push(this.#pending);
    this.#pending = undefined;
    this.#hasContent = true;
  }

  /** Text is reported through `noteContent`. A rule alone makes no page, and a cut already ends one. */
  noteBlock({ type }: Block): void {
    if (type === 'cut') [this.#pending, this.#hasContent] = [undefined, false];
    else if (/image|barcode|logo|page/.test(type)) this.noteContent();
  }
}
