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

export type ErrorCode = (typeof ERROR_CODES)[number];

/**
 * How much of a failed job was sent. With `none`, nothing left the page, so a retry is safe. With `partial`, some or
 * all of the job may be on paper.
 */
export type Delivery = 'none' | 'partial';

/** The one error type of this library. Its message names the cause and the remedy. */
export class PrintError extends Error {
  override readonly name = 'PrintError';
  readonly code: ErrorCode;
  readonly delivery: Delivery;
  /** The markup element that caused the error, where that is known. The property is not enumerable. */
  declare readonly element?: Element;

  constructor(code: ErrorCode, message: string, options: { cause?: unknown; delivery?: Delivery } = {}) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.delivery = options.delivery ?? 'none';
  }

  /** `JSON.stringify` would otherwise leave the message out. */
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
