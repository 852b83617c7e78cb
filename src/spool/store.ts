import { type DBSchema, type IDBPDatabase, type IDBPObjectStore, openDB } from 'idb';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import type { JobRecord, SpoolJobState } from './record.js';

interface Schema extends DBSchema {
  jobs: { key: number; value: JobRecord; indexes: { id: string; state: SpoolJobState } };
}

type Jobs = IDBPObjectStore<Schema, ['jobs'], 'jobs', 'readwrite'>;

function storageError(cause: unknown): PrintError {
  if (cause instanceof PrintError) return cause;
  const remedy =
    nameOf(cause) === 'QuotaExceededError'
      ? 'The storage is full: free some disk space, or discard old jobs.'
      : 'Check that this site may store data.';
  return new PrintError(
    'storage-failed',
    `The spool's database failed (${nameOf(cause)}: ${messageOf(cause)}). ${remedy}`,
    { cause },
  );
}

/** One spool's jobs in IndexedDB. */
export class JobStore {
  readonly #name: string;
  #database: Promise<IDBPDatabase<Schema>> | undefined;
  #closed = false;

  constructor(name: string) {
    this.#name = `thermal-receipt-spool:${name}`;
  }

  /** Stores a job, unless one has its id already. Returns whichever is stored. */
  add(record: JobRecord): Promise<JobRecord> {
    return this.#transact(
      async (jobs) => (await jobs.index('id').get(record.id)) ?? { ...record, order: await jobs.add(record) },
    );
  }

  get(id: string): Promise<JobRecord | undefined> {
    return this.#transact((jobs) => jobs.index('id').get(id));
  }

  /** In the order of submission. */
  all(state?: SpoolJobState, count?: number): Promise<JobRecord[]> {
    return this.#transact((jobs) => (state ? jobs.index('state').getAll(state, count) : jobs.getAll()));
  }

  /** Changes a job if it is in one of these states, and returns it then. */
  move(id: string, from: SpoolJobState[], changes: Partial<JobRecord>): Promise<JobRecord | undefined> {
    return this.#transact(async (jobs) => {
      const old = await jobs.index('id').get(id);
      if (!old || !from.includes(old.state)) return undefined;
      const record = { ...old, ...changes, updatedAt: Date.now() };
      if (record.state === 'printed' || record.state === 'discarded') delete record.content;
      await jobs.put(record);
      return record;
    });
  }

  /** Forgets finished jobs, and with them that their ids were used. */
  prune(before: number): Promise<void> {
    return this.#transact(async (jobs) => {
      for (const state of ['printed', 'discarded'] as const)
        for (const { order, updatedAt } of await jobs.index('state').getAll(state))
          if (updatedAt < before) void jobs.delete(order as number).catch(ignore);
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    (await this.#database?.catch(ignore))?.close();
  }

  #open(): Promise<IDBPDatabase<Schema>> {
    const drop = (): void => {
      void this.#database?.then((database) => database.close(), ignore);
      this.#database = undefined;
    };
    return (this.#database ??= openDB<Schema>(this.#name, 1, {
      upgrade(database) {
        const jobs = database.createObjectStore('jobs', { keyPath: 'order', autoIncrement: true });
        jobs.createIndex('id', 'id', { unique: true });
        jobs.createIndex('state', 'state');
      },
      blocking: drop,
      terminated: drop,
    }).catch((error: unknown) => {
      this.#database = undefined;
      throw error;
    }));
  }

  /** Resolves only when the change is on the disk, so that a power cut cannot undo it. */
  async #transact<T>(work: (jobs: Jobs) => Promise<T>): Promise<T> {
    if (this.#closed) throw new PrintError('storage-failed', 'The spool was closed. Open it again.');
    try {
      const transaction = (await this.#open()).transaction('jobs', 'readwrite', { durability: 'strict' });
      transaction.done.catch(ignore);
      const result = await work(transaction.store);
      await transaction.done;
      return result;
    } catch (cause) {
      throw storageError(cause);
    }
  }
}
