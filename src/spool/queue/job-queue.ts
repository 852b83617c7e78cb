import { ignore, PrintError, quote } from '../../support/errors.js';
import { Mutex } from '../../support/mutex.js';
import { type JobRecord, type JobStore, type SpoolJob, type SpoolJobState, toSpoolJob } from './record.js';

export type PreparedJob = Pick<JobRecord, 'content' | 'warnings'>;

/** The changes that an app makes to a queue: submitting, reprinting and discarding. A `QueueWorker` does the printing. */
export class JobQueue {
  readonly #store: JobStore;
  readonly #onJob: (record: JobRecord) => void;
  /** Pictures take time to load. Submissions run one at a time, so that a later job cannot overtake meanwhile. */
  readonly #submissions = new Mutex();

  constructor(store: JobStore, onJob: (record: JobRecord) => void) {
    this.#store = store;
    this.#onJob = onJob;
  }

  /** With an id that is known already, it ignores `prepared` and returns the stored job. */
  submit(id: string, prepared: Promise<PreparedJob>): Promise<SpoolJob> {
    prepared.catch(ignore);
    return this.#submissions.run(async () => {
      const known = await this.#store.get(id);
      if (known) return toSpoolJob(known);
      const job = await prepared;
      const now = Date.now();
      return this.#announce(
        await this.#store.add({ version: 1, id, state: 'queued', submittedAt: now, updatedAt: now, ...job }),
      );
    });
  }

  reprint(id: string): Promise<SpoolJob> {
    return this.#move(id, ['unsure', 'failed'], { state: 'queued', error: undefined, attempt: undefined });
  }

  discard(id: string): Promise<SpoolJob> {
    return this.#move(id, ['queued', 'unsure', 'failed'], { state: 'discarded' });
  }

  /** Resolves when all submissions so far are stored or refused. */
  idle(): Promise<void> {
    return this.#submissions.idle();
  }

  async #move(id: string, from: SpoolJobState[], changes: Partial<JobRecord>): Promise<SpoolJob> {
    const record = await this.#store.move(id, from, changes);
    if (!record)
      throw new PrintError('invalid-argument', `The spool has no job ${quote(id)} that is ${from.join(' or ')}.`);
    return this.#announce(record);
  }

  #announce(record: JobRecord): SpoolJob {
    this.#onJob(record);
    return toSpoolJob(record);
  }
}
