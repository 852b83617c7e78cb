// fromPdf() for the script-tag bundle. Every page has that whole bundle, so preload() must not fetch the renderer
// merely because this module is there. Its part is registered at the first use.
import { pdfLayout } from '../job/draft.js';
import { copyBytes, isBinary } from '../support/bytes.js';
import { type Lazy, lazy } from '../support/lazy.js';
import type * as Pdf from './index.js';

let loadPdf: Lazy<typeof Pdf> | undefined;
const load = (): Promise<typeof Pdf> => (loadPdf ??= lazy('the code for PDF', () => import('./index.js')))();

pdfLayout.load = load;

/**
 * The same as `fromPdf()` of `thermal-receipt/pdf`. This bundle has the renderer among its parts.
 *
 * @example
 * ```ts
 * import { fromPdf } from 'thermal-receipt/bundle';
 *
 * const response = await fetch('/orders/10421.pdf');
 * await printer.print(fromPdf(await response.blob()));
 * ```
 */
export const fromPdf: typeof Pdf.fromPdf = async (file, options) => {
  const copy = isBinary(file) ? copyBytes(file) : file;
  return (await load()).fromPdf(copy, options);
};
