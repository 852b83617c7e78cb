import { ignore, PrintError, quote } from '../support/errors.js';
import { isPending, type JobStore, type SpoolJob, toSpoolJob } from './queue/record.js';
import { clearedError } from './store.js';

/** The calls of `Spool.settled()` that are waiting. Each reads its job from the store again when it is woken. */
export class JobWaiters {
  readonly #store: JobStore;
  /** Maps the function that wakes a waiter to the id of its job. */
  readonly #waiters = new Map<() => void, string>();

  constructor(store: JobStore) {
    this.#store = store;
  }

  async settled(id: string, signal?: AbortSignal): Promise<SpoolJob> {
    for (let isKnown = false; ; isKnown = true) {
      let wake = ignore;
      const changed = new Promise<void>((resolve) => (wake = resolve));
      this.#waiters.set(wake, id);
      signal?.addEventListener('abort', wake);
      try {
        if (signal?.aborted)
          throw new PrintError('aborted', 'The wait for the job was aborted.', { cause: signal.reason });
        const record = await this.#store.get(id);
        if (!record)
          throw isKnown ? clearedError() : new PrintError('invalid-argument', `The spool has no job ${quote(id)}.`);
        if (!isPending(record)) return toSpoolJob(record);
        await changed;
      } finally {
        this.#waiters.delete(wake);
        signal?.removeEventListener('abort', wake);
      }
    }
  }

  /** Wakes the waiters for one job, or all of them. */
  wake(id?: string): void {
    for (const [wake, waitsFor] of this.#waiters) if (id === undefined || waitsFor === id) wake();
  }
}
