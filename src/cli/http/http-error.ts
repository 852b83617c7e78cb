import { type ErrorCode, PrintError, toPrintError } from '../../support/errors.js';
import { messageForBridge } from '../canvas.js';
import { QueueFullError } from '../data/disk-job-store.js';
import { isDiskFull } from '../data/files.js';

export interface Answer {
  status: number;
  /** It is sent as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
}

/** A refusal whose HTTP status does not follow from its code. */
export class HttpError extends PrintError {
  readonly status: number;
  readonly headers: Answer['headers'];

  constructor(status: number, code: ErrorCode, message: string, headers?: Answer['headers']) {
    super(code, message);
    this.status = status;
    this.headers = headers;
  }
}

/** A 400 tells the sender that the same request will never succeed. After 429, 503 and 507 it may try again. */
function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof QueueFullError) return 429;
  if (!(error instanceof PrintError)) return 500;
  if (isDiskFull(error.cause)) return 507;
  return ['storage-failed', 'access-denied', 'disconnected', 'load-failed'].includes(error.code) ? 503 : 400;
}

export function failureAnswer(cause: unknown): Answer & { body: { code: ErrorCode; message: string } } {
  const error = toPrintError(cause, 'printer-error');
  return {
    status: statusOf(cause),
    body: { code: error.code, message: messageForBridge(error) },
    headers: error instanceof HttpError ? error.headers : undefined,
  };
}
