// Checks the arguments of fromPdf(), as far as that needs no renderer.
import type { PdfCopy } from '../job/draft.js';
import type { Paper } from '../job/snapshot.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { ProfileInput } from '../profiles/types.js';
import { classOf, copyBytes, isBinary, toLatin1 } from '../support/bytes.js';
import { checked, object, oneOf } from '../support/checks.js';
import { PrintError, quote } from '../support/errors.js';

export type PdfFile = Uint8Array | ArrayBuffer | Blob;

/** The options of `fromPdf()`. */
export interface PdfOptions {
  /**
   * Whether a roll is cut between the pages. On a label printer, each page is always a label of its own.
   * @default 'cut'
   */
  pageBreaks?: 'cut' | 'ignore';
  /** Draws the pages for this printer's paper at once. Without it, that happens when it is printed or encoded. */
  profile?: ProfileInput;
}

/** A receipt or a label is far smaller, and the file is held in memory two or three times. */
const MAX_BYTES = 50_000_000;
/** PDF readers accept a header anywhere in this many bytes. */
const HEADER_RANGE = 1024;

const checkOptions = object<PdfOptions>({
  pageBreaks: oneOf('cut', 'ignore'),
  profile: (value) => value as ProfileInput,
});

export function damaged(reason: string, cause?: unknown): PrintError {
  return new PrintError('invalid-receipt', `The PDF is damaged (${reason}). Make or download it again.`, { cause });
}

function checkSize(size: number): void {
  if (size <= MAX_BYTES) return;
  throw new PrintError(
    'limit-exceeded',
    `The PDF is over the limit of ${MAX_BYTES / 1e6} MB. Split it, or shrink its pictures.`,
  );
}

function remedyFor(file: unknown): string {
  if (typeof file === 'string') return 'Fetch an address first, and decode Base64 to bytes.';
  return classOf(file) === 'Response' ? 'Pass await response.blob().' : 'Await a promise first.';
}

/** Bytes are copied during the call. A Blob cannot change. */
function bytesOf(file: PdfFile): Uint8Array | Promise<Uint8Array> {
  if (isBinary(file)) {
    checkSize(file.byteLength);
    return copyBytes(file);
  }
  if (!/^(Blob|File)$/.test(classOf(file)))
    throw new PrintError('invalid-argument', `fromPdf() takes bytes or a Blob, not ${quote(file)}. ${remedyFor(file)}`);
  checkSize(file.size);
  return file.arrayBuffer().then(copyBytes, (cause: unknown) => {
    throw new PrintError('invalid-receipt', 'The PDF could not be read. Its file may have been moved.', { cause });
  });
}

function hasEndMarker(file: Uint8Array): boolean {
  for (let at = file.length - 5; at >= 0; at--)
    if (file[at] === 0x25 && toLatin1(file.subarray(at, at + 5)) === '%%EOF') return true;
  return false;
}

export async function readArguments(given: PdfFile, options: PdfOptions): Promise<{ copy: PdfCopy; paper?: Paper }> {
  const { pageBreaks = 'cut', profile } = checked(
    checkOptions,
    { pageBreaks: options.pageBreaks, profile: options.profile },
    'options',
    'invalid-argument',
  );
  const paper = profile === undefined ? undefined : resolveProfile(profile);
  const file = await bytesOf(given);
  const start = toLatin1(file.subarray(0, HEADER_RANGE));
  if (!start.includes('%PDF-'))
    throw new PrintError(
      'invalid-receipt',
      `This is not a PDF: it starts with ${quote(start.slice(0, 40))}. Check that the server has sent the file, and not an error page or Base64.`,
    );
  // The renderer would print what is left of a download that broke off, and say nothing of the rest.
  if (!hasEndMarker(file)) throw damaged('its end is missing');
  return { copy: { version: 1, file, pageBreaks }, paper };
}
