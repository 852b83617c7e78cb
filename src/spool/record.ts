import type { Outcome } from '../printer/sender.js';
import type { LanguageName } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import type { ErrorCode } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';

/**
 * `unsure`: it was cut off, so some or all of it may be on paper. `failed`: it cannot be printed as it is, and nothing
 * was sent. Neither prints again until `reprint()`.
 */
export type SpoolJobState = 'queued' | 'printing' | 'printed' | 'unsure' | 'failed' | 'discarded';

export interface SpoolJob {
  id: string;
  state: SpoolJobState;
  /** Milliseconds since 1970. */
  submittedAt: number;
  updatedAt: number;
  outcome?: Outcome;
  error?: { code: ErrorCode; message: string };
  warnings: Warning[];
}

/** Commands know their language unless they came as raw bytes. */
export type StoredContent = { receipt: Receipt } | { bytes: Uint8Array; language?: LanguageName };

/** A job in IndexedDB. Format version 1. */
export interface JobRecord extends SpoolJob {
  version: 1;
  /** Its place in the queue, given by the store. */
  order?: number;
  /** Gone once it is printed or discarded, since receipts hold personal data. */
  content?: StoredContent;
}

export function toSpoolJob({ id, state, submittedAt, updatedAt, outcome, error, warnings }: JobRecord): SpoolJob {
  return { id, state, submittedAt, updatedAt, warnings, ...(outcome && { outcome }), ...(error && { error }) };
}
