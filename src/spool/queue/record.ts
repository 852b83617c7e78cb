import type { Progress } from '../../printer/printer.js';
import type { Outcome } from '../../printer/session.js';
import type { LanguageName } from '../../profiles/types.js';
import type { Receipt } from '../../receipt/types.js';
import type { ErrorCode } from '../../support/errors.js';
import type { Warning } from '../../support/warnings.js';

/**
 * The state of a spool's job. An `unsure` job was cut off, so some or all of it may be on paper. A `failed` job cannot
 * be printed as it is, and nothing was sent. Neither prints again until `reprint()`.
 */
export type SpoolJobState = 'queued' | 'printing' | 'printed' | 'unsure' | 'failed' | 'discarded';

/** A job in a spool, as it was at one moment. */
export interface SpoolJob {
  /** The id that was given to `submit()`, or a random one. */
  id: string;
  /** Whether it is waiting, is printing or has ended. */
  state: SpoolJobState;
  /** When it was submitted, in milliseconds since 1970. */
  submittedAt: number;
  /** When it last changed, in milliseconds since 1970. */
  updatedAt: number;
  /** Whether the printer has confirmed a `printed` job. */
  outcome?: Outcome;
  /** Why the job is `unsure` or `failed`. */
  error?: { code: ErrorCode; message: string };
  /** Everything that prints differently from how it was written. */
  warnings: Warning[];
}

/** How much of a spool's job has been sent, in bytes. */
export interface SpoolProgress extends Progress {
  /** The job's id. */
  id: string;
}

/** A job from `encode()` is stored with its language and paper width. Raw bytes have neither. */
export type StoredContent = { receipt: Receipt } | { bytes: Uint8Array; language?: LanguageName; width?: number };

/** A stored job. Format version 1. Tabs of other releases share it, so a new field must be optional. */
export interface JobRecord extends SpoolJob {
  version: 1;
  /** Its place in the queue, given by the store. */
  order?: number;
  /** It is deleted once the job is printed or discarded, because receipts hold personal data. */
  content?: StoredContent;
  /** The token of the attempt that began to print the job. Only that attempt may record the result. */
  attempt?: string;
  /** Milliseconds that the spool has run, by a monotonic clock, while this was its newest job. See `expired()`. */
  newestFor?: number;
}

/** Where a queue keeps its jobs. A change resolves only when it is on the disk. Failures are `storage-failed`. */
export interface JobStore {
  /** Stores a job, unless one has its id already. Returns whichever is stored. */
  add(record: JobRecord): Promise<JobRecord>;
  get(id: string): Promise<JobRecord | undefined>;
  /** Returns the first `count` jobs in this state, in the order of submission. */
  all(state: SpoolJobState, count?: number): Promise<JobRecord[]>;
  /** Changes a job and returns it, but only if its state is in `from` and its last attempt is `attempt`, if given. */
  move(
    id: string,
    from: SpoolJobState[],
    changes: Partial<JobRecord>,
    attempt?: string,
  ): Promise<JobRecord | undefined>;
  /** Deletes old finished jobs, so that their ids can be used again. `ranFor` is the time since the last call. */
  prune(keepDays: number, ranFor: number): Promise<void>;
}

/** Returns the record that `JobStore.move` has to store, or undefined if its conditions do not hold. */
export function moved<Job extends JobRecord>(
  old: Job | undefined,
  from: SpoolJobState[],
  changes: Partial<JobRecord>,
  attempt?: string,
): Job | undefined {
  if (!old || !from.includes(old.state) || (attempt && old.attempt !== attempt)) return undefined;
  const record = { ...old, ...changes, updatedAt: Date.now() };
  if (isFinished(record)) delete record.content;
  return record;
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
