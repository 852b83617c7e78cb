import type { Outcome } from '../../printer/session.js';
import type { LanguageName } from '../../profiles/types.js';
import type { Receipt } from '../../receipt/types.js';
import type { ErrorCode } from '../../support/errors.js';
import type { Warning } from '../../support/warnings.js';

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

/** Commands know their language and their paper's width, unless they came as raw bytes. */
export type StoredContent = { receipt: Receipt } | { bytes: Uint8Array; language?: LanguageName; width?: number };

/** A job in IndexedDB. Format version 1. Tabs of other releases share it, so a new field must be optional. */
export interface JobRecord extends SpoolJob {
  version: 1;
  /** Its place in the queue, given by the store. */
  order?: number;
  /** Gone once it is printed or discarded, since receipts hold personal data. */
  content?: StoredContent;
  /** Names the attempt that began to print it, which alone may say how that ended. */
  attempt?: string;
  /** Milliseconds that the spool has run, by a steady clock, while this was its newest job. */
  newestFor?: number;
}

export function isPending({ state }: SpoolJob): boolean {
  return state === 'queued' || state === 'printing';
}

export function isFinished({ state }: SpoolJob): boolean {
  return state === 'printed' || state === 'discarded';
}

export function toSpoolJob({ id, state, submittedAt, updatedAt, outcome, error, warnings }: JobRecord): SpoolJob {
  return { id, state, submittedAt, updatedAt, warnings, ...(outcome && { outcome }), ...(error && { error }) };
}
