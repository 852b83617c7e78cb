/** Every value of `PrintError.code`. */
export const ERROR_CODES = [
  'invalid-receipt',
  'invalid-profile',
  'invalid-argument',
  'image-failed',
  'does-not-fit',
  'limit-exceeded',
  'needs-canvas',
  'load-failed',
  'unsupported',
  'cancelled',
  'needs-click',
  'access-denied',
  'disconnected',
  'timeout',
  'aborted',
  'printer-error',
  'data-lost',
  'storage-failed',
] as const;

/**
 * The cause of a `PrintError`.
 * - `invalid-receipt`, `invalid-profile`, `invalid-argument`: the input is wrong, and the message says where.
 * - `image-failed`: a picture is missing, is damaged, or is not shared by its origin.
 * - `does-not-fit`: a symbol, table or character is wider than the paper.
 * - `limit-exceeded`: something is over one of the library's size limits.
 * - `needs-canvas`: something must be drawn, and there is no canvas.
 * - `load-failed`: a part of the library did not load.
 * - `unsupported`: the browser or the model lacks what was asked for.
 * - `cancelled`: the person closed the browser's chooser.
 * - `needs-click`: a person must choose the device.
 * - `access-denied`: the system, a policy or another tab refuses the device.
 * - `disconnected`: the link is lost or closed.
 * - `timeout`: the printer has made no progress for too long.
 * - `aborted`: the signal has fired.
 * - `printer-error`: the printer has an unrecoverable fault, or ran out of paper and cannot pause.
 * - `data-lost`: the printer has restarted, or has missed a part of the job.
 * - `storage-failed`: IndexedDB or `localStorage` is full or unavailable.
 */
export type ErrorCode = (typeof ERROR_CODES)[number];

/**
 * How much of a failed job was sent. With `none`, nothing left the page, so a retry is safe. With `partial`, some or
 * all of the job may be on paper.
 */
export type Delivery = 'none' | 'partial';

/**
 * The one error type of this library. Its message names the cause and the remedy.
 *
 * @example
 * ```ts
 * import { PrintError } from 'thermal-receipt';
 *
 * try {
 *   await printer.print(receipt);
 * } catch (error) {
 *   if (!(error instanceof PrintError)) throw error;
 *   alert(error.delivery === 'none' ? error.message : `Check the paper before you print again. ${error.message}`);
 * }
 * ```
 */
export class PrintError extends Error {
  override readonly name = 'PrintError';
  /** The cause, for a program to act on. */
  readonly code: ErrorCode;
  /** Whether any of the job may be on paper. It is safe to print again only with `none`. */
  readonly delivery: Delivery;
  /** The markup element that caused the error, where that is known. The property is not enumerable. */
  declare readonly element?: Element;

  constructor(code: ErrorCode, message: string, options: { cause?: unknown; delivery?: Delivery } = {}) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.delivery = options.delivery ?? 'none';
  }

  /**
   * Lets `JSON.stringify` keep the message, which it leaves out of other errors.
   *
   * @example
   * ```ts
   * await printer.print(receipt).catch((error) => console.error(JSON.stringify(error)));
   * ```
   */
  toJSON(): { name: string; code: ErrorCode; delivery: Delivery; message: string } {
    return { name: this.name, code: this.code, delivery: this.delivery, message: this.message };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function nameOf(error: unknown): string {
  return error instanceof Error ? error.name : '';
}

/** Keeps a `PrintError`, and gives any other failure the code `fallback`. */
export function toPrintError(error: unknown, fallback: ErrorCode): PrintError {
  return error instanceof PrintError ? error : new PrintError(fallback, messageOf(error), { cause: error });
}

/** Shortens a user's value for a message, because the value may be a data URL of several megabytes. */
export function quote(value: unknown): string {
  const text =
    typeof value === 'object' && value !== null ? (Array.isArray(value) ? 'a list' : 'an object') : String(value);
  const short = text.length > 120 ? `${text.slice(0, 70)}…${text.slice(-40)}` : text;
  return typeof value === 'string' ? JSON.stringify(short) : short;
}

export function ignore(): void {}

/** The error for a job whose signal has fired. */
export function abortError(signal: AbortSignal): PrintError {
  return new PrintError('aborted', 'The job was aborted.', { cause: signal.reason });
}
