import { systemClock, withDeadline } from '../../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../../support/errors.js';
import { Mutex } from '../../support/mutex.js';
import { damaged } from '../arguments.js';
import { assetFactory } from './assets.js';
import { loadPdfJs, parser, stopParser } from './load.js';
import { PdfPage } from './page.js';

/** This is enough for a day's shipping labels in one file. */
const MAX_PAGES = 500;
/** An ordinary page takes under a second. One that takes this long is taken to be endless, and its parser is ended. */
const STEP_LIMIT_MS = 30_000;

/** One file is open at a time. That bounds the memory, and a parser can be ended without harm to another file. */
const mutex = new Mutex();

function explained(error: unknown): PrintError {
  if (error instanceof PrintError) return error;
  if (nameOf(error) !== 'PasswordException') return damaged(messageOf(error).replace(/\.$/, ''), error);
  return new PrintError('invalid-receipt', 'The PDF is locked with a password. Make a copy that has none.', {
    cause: error,
  });
}

/** Opens a file and gives `visit` its pages, one at a time. Without `visit`, the file is only checked. */
export function forEachPage(file: Uint8Array, visit?: (page: PdfPage) => Promise<void>): Promise<void> {
  return mutex.run(async () => {
    const [pdfjs, worker] = await Promise.all([loadPdfJs(), parser()]);
    let assetFailure: unknown;
    let isStuck = false;
    const task = pdfjs.getDocument({
      // PDF.js takes the buffer away from its caller.
      data: file.slice(),
      worker,
      BinaryDataFactory: assetFactory((error) => (assetFailure ??= error)),
      useWorkerFetch: false,
      // Glyphs are drawn as outlines from the file or from the standard fonts, so every machine prints the same dots.
      disableFontFace: true,
      useSystemFonts: false,
      isEvalSupported: false,
      verbosity: 0,
    });
    const inTime = <T>(work: Promise<T>, subject: string): Promise<T> =>
      withDeadline(systemClock, STEP_LIMIT_MS, work, () => {
        isStuck = true;
        return new PrintError(
          'limit-exceeded',
          `${subject} is over the limit of ${STEP_LIMIT_MS / 1000} s. Make the file simpler.`,
        );
      });
    try {
      const pdf = await inTime(task.promise, 'Opening the PDF');
      if (pdf.numPages > MAX_PAGES)
        throw new PrintError(
          'limit-exceeded',
          `The PDF has ${pdf.numPages} pages, and the limit is ${MAX_PAGES}. Split it.`,
        );
      for (let number = 1; visit && number <= pdf.numPages; number++) {
        const drawing = pdf.getPage(number).then(async (page) => {
          await visit(new PdfPage(pdfjs, pdf, page));
          page.cleanup();
        });
        await inTime(drawing, `Drawing page ${number} of the PDF`);
        if (assetFailure) throw assetFailure;
      }
    } catch (error) {
      throw explained(assetFailure ?? error);
    } finally {
      const closing = task.destroy().catch(ignore);
      await (isStuck ? stopParser() : closing);
    }
  });
}
