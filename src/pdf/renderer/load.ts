// Loads PDF.js. Its legacy build is used, because the other one does not run on Node 20 or in browsers of a year ago.
import type * as PdfJs from 'pdfjs-dist/legacy/build/pdf.mjs';
import { messageOf, PrintError } from '../../support/errors.js';
import { lazy, lazyParts } from '../../support/lazy.js';
import { startWorker } from './start-worker.js';

export type { PdfJs };

const INSTALL = 'Run "npm install pdfjs-dist@5.6"';
/** Earlier releases have no way to take their fonts and character maps from modules. */
const MIN_VERSION = '5.6';

function loadFailure(cause: unknown): never {
  // In Node, PDF.js takes this class from a canvas package, which npm installs with it unless told otherwise.
  if (/DOMMatrix/.test(messageOf(cause)))
    throw new PrintError('needs-canvas', 'PDF.js has no canvas here. Run "npm install @napi-rs/canvas@0.1".', {
      cause,
    });
  throw new PrintError(
    'load-failed',
    `Could not load the PDF renderer (${messageOf(cause)}). ${INSTALL} if it is missing. To print offline, call preload() while the page is online.`,
    { cause },
  );
}

export const loadPdfJs = lazy('the PDF renderer', async (): Promise<typeof PdfJs> => {
  if ('WorkerGlobalScope' in globalThis)
    throw new PrintError(
      'unsupported',
      'A PDF is drawn on a page or in Node, not in a worker. Call fromPdf() on the page with a profile, and pass on its toJSON().',
    );
  const pdfjs = await import('pdfjs-dist/legacy/build/pdf.mjs').catch(loadFailure);
  // Some bundlers put an empty module in the place of an optional package that is not installed.
  if (!pdfjs.version) loadFailure('it is not installed');
  if (pdfjs.version.localeCompare(MIN_VERSION, 'en', { numeric: true }) < 0)
    throw new PrintError('load-failed', `pdfjs-dist ${pdfjs.version} is too old. ${INSTALL}.`);
  return pdfjs;
});

/** The half of PDF.js that parses files. */
interface Parser {
  worker: PdfJs.PDFWorker;
  /** Missing where it runs on this thread. */
  thread: Worker | undefined;
}

async function startParser(): Promise<Parser> {
  const [{ PDFWorker }, thread] = await Promise.all([loadPdfJs(), startWorker()]);
  // This import leaves a global variable, by which PDF.js knows that it is to parse on this thread.
  if (!thread) await import('pdfjs-dist/legacy/build/pdf.worker.mjs').catch(loadFailure);
  return { worker: PDFWorker.create({ port: thread, verbosity: 0 }), thread };
}

let loadParser = lazy('the PDF renderer', startParser);

export async function parser(): Promise<PdfJs.PDFWorker> {
  return (await loadParser()).worker;
}

/** Ends a parser that is stuck on a file. The next file gets a new one. */
export async function stopParser(): Promise<void> {
  const { worker, thread } = await loadParser();
  lazyParts.delete(loadParser);
  loadParser = lazy('the PDF renderer', startParser);
  worker.destroy();
  thread?.terminate();
}
