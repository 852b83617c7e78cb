// PDF for the bridge. The renderer and its fonts are larger than the whole program, so they are not built into it.
import { type Draft, readReceipt, type ReceiptSource, sourceOf } from '../../job/snapshot.js';
import type * as Pdf from '../../pdf/index.js';
import { messageOf, nameOf, PrintError } from '../../support/errors.js';

/** The name is passed in a variable, which keeps the build from following it. */
const importByName = <T>(name: string): Promise<T> => import(/* @vite-ignore */ name);

function notInstalled(cause: unknown): never {
  throw new PrintError(
    'load-failed',
    `The bridge cannot print a PDF (${messageOf(cause)}). Install thermal-receipt and pdfjs-dist@5.6 with npm in the folder of the bridge's program, and start it again.`,
    { cause },
  );
}

/** The installed package has a `PrintError` class of its own, which the one-file program would not recognise. */
function rethrow(error: unknown): never {
  if (nameOf(error) !== 'PrintError') throw error;
  const { code, message, cause } = error as PrintError;
  if (code === 'load-failed') notInstalled(cause ?? error);
  throw new PrintError(code, message, { cause });
}

/** The renderer reads no other file and fetches no address, whatever the PDF refers to. */
export async function parsePdf(bytes: Uint8Array): Promise<ReceiptSource> {
  const { fromPdf } = await importByName<typeof Pdf>('thermal-receipt/pdf').catch(notInstalled);
  const source = await fromPdf(bytes).catch(rethrow);
  const draft = readReceipt(source) as Draft;
  return sourceOf(source, () => ({ ...draft, layOut: (paper) => draft.layOut(paper).catch(rethrow) }));
}
