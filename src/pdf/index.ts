import type { ReceiptSource } from '../job/snapshot.js';
import { pdfLayout, sourceOfDraft } from '../job/draft.js';
import type { Receipt } from '../receipt/types.js';
import { lazy } from '../support/lazy.js';
import { type OptionNames, unknownOptions } from '../support/options.js';
import { type PdfFile, type PdfOptions, readArguments } from './arguments.js';

export type { PdfOptions };

/** A copy of a PDF that `print()`, `encode()` and `submit()` accept, on any paper and any number of times. */
export interface PdfReceipt extends ReceiptSource {
  /** The pages as receipt JSON. It needs the `profile` option. */
  toJSON(): Receipt;
}

const OPTIONS: OptionNames<PdfOptions> = { pageBreaks: true, profile: true };

const loadPdf = lazy('the code for PDF', () => import('./lay-out.js'));

pdfLayout.layOut = async (copy, paper) => (await loadPdf()).layOut(copy, paper);

/**
 * Makes a receipt of a PDF. Each page is cropped to its ink, and keeps its true size if that fits the paper. It needs
 * the package `pdfjs-dist`, which loads on first use. The file is copied during this call, and its scripts never run.
 *
 * @throws `invalid-receipt` for a file that is damaged, is no PDF or needs a password.
 * @throws `limit-exceeded` for more than 50 MB or 500 pages.
 * @throws `load-failed` if `pdfjs-dist` is not installed or cannot be loaded.
 * @throws `invalid-argument` for a wrong option, or if `file` is neither bytes nor a `Blob`.
 * @example
 * ```ts
 * import { fromPdf } from 'thermal-receipt/pdf';
 *
 * const response = await fetch('/orders/10421.pdf');
 * await printer.print(fromPdf(await response.blob()));
 * ```
 */
export async function fromPdf(file: PdfFile, options: PdfOptions = {}): Promise<PdfReceipt> {
  const ignored = unknownOptions('fromPdf()', options, OPTIONS);
  const { copy, paper } = await readArguments(file, options);
  const { checkPdf, draftOf } = await loadPdf();
  if (!paper) await checkPdf(copy);
  return sourceOfDraft(draftOf(copy, paper), 'A PDF', 'fromPdf', ignored);
}
