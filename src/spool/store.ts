import { type DBSchema, type IDBPDatabase, type IDBPObjectStore, openDB } from 'idb';
import { sleep, systemClock } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { type JobRecord, type JobStore, moved, type SpoolJobState } from './queue/record.js';
import { expired } from './queue/retention.js';

const VERSION = 1;
/** The pause between attempts to reopen a database. It is short, so that a loss of jobs is reported soon. */
const REOPEN_MS = 250;

interface Schema extends DBSchema {
  jobs: { key: number; value: JobRecord; indexes: { id: string; state: SpoolJobState } };
}

type Jobs = IDBPObjectStore<Schema, ['jobs'], 'jobs', 'readwrite'>;

export interface StoreListener {
  /** The database was deleted, with all its jobs. The store goes on with an empty one. */
  cleared(error: PrintError): void;
  /** A newer release has changed the database, or waits for `close()` to do so. */
  outdated(error: PrintError): void;
}

export function clearedError(): PrintError {
  return new PrintError(
    'storage-failed',
    "The site's storage was cleared, and the spool's jobs and used ids with it. Submit again what has not printed.",
  );
}

function outdatedError(): PrintError {
  return new PrintError('storage-failed', 'A newer release has taken the spool over. Reload this page.');
}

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
export class IndexedDbStore implements JobStore {
  listener: StoreListener | undefined;
  /** The id of a job that was stored lately. If a reopened database lacks it, the storage has been cleared. */
  lastStoredId: string | undefined;
  readonly #name: string;
  #database: Promise<IDBPDatabase<Schema>> | undefined;
  #closedBy: PrintError | undefined;
  #wasOpen = false;

  constructor(name: string) {
    this.#name = name;
  }

  add(record: JobRecord): Promise<JobRecord> {
    return this.#transact(
      async (jobs) => (await jobs.index('id').get(record.id)) ?? { ...record, order: await jobs.add(record) },
    );
  }

  get(id: string): Promise<JobRecord | undefined> {
    return this.#transact((jobs) => jobs.index('id').get(id));
  }

  /** Without a state, it returns every job. */
  all(state?: SpoolJobState, count?: number): Promise<JobRecord[]> {
    return this.#transact((jobs) => (state ? jobs.index('state').getAll(state, count) : jobs.getAll()));
  }

  move(
    id: string,
    from: SpoolJobState[],
    changes: Partial<JobRecord>,
    attempt?: string,
  ): Promise<JobRecord | undefined> {
    return this.#transact(async (jobs) => {
      const record = moved(await jobs.index('id').get(id), from, changes, attempt);
      if (record) await jobs.put(record);
      return record;
    });
  }

  prune(keepDays: number, ranFor: number): Promise<void> {
    return this.#transact(async (jobs) => {
      const records = await jobs.getAll();
      const newest = records.at(-1);
      const now = Date.now();
      if (newest && ranFor) {
        newest.newestFor = Math.max(0, Math.min((newest.newestFor ?? 0) + ranFor, now - newest.submittedAt));
        await jobs.put(newest);
      }
      for (const { order } of expired(records, now, keepDays)) void jobs.delete(order as number).catch(ignore);
    });
  }

  /** Every later call rejects with `reason`. */
  async close(reason = new PrintError('storage-failed', 'The spool was closed. Open it again.')): Promise<void> {
    this.#closedBy ??= reason;
    (await this.#database?.catch(ignore))?.close();
  }

  #open(): Promise<IDBPDatabase<Schema>> {
    return (this.#database ??= this.#connect().catch((error: unknown) => {
      this.#database = undefined;
      if (nameOf(error) !== 'VersionError') throw error;
      this.listener?.outdated(outdatedError());
      throw outdatedError();
    }));
  }

  async #connect(): Promise<IDBPDatabase<Schema>> {
    let created = false;
    const database = await openDB<Schema>(this.#name, VERSION, {
      upgrade(empty) {
        created = true;
        const jobs = empty.createObjectStore('jobs', { keyPath: 'order', autoIncrement: true });
        jobs.createIndex('id', 'id', { unique: true });
        jobs.createIndex('state', 'state');
      },
      blocking: (_, newVersion) => {
        if (newVersion !== null && this.listener) this.listener.outdated(outdatedError());
        else void this.#reopen(database);
      },
      terminated: () => void this.#reopen(database),
    });
    // The browser also ends a connection when its storage process restarts, which loses nothing.
    const { store: jobs, done } = database.transaction('jobs');
    done.catch(ignore);
    const lost = this.lastStoredId !== undefined && (await jobs.index('id').count(this.lastStoredId)) === 0;
    this.lastStoredId = (await jobs.openCursor(null, 'prev'))?.value.id;
    if (this.#wasOpen && (created || lost)) this.listener?.cleared(clearedError());
    this.#wasOpen = true;
    return database;
  }

  /**
   * Reopens at once, so that a loss of jobs is reported now and not with the next job. It retries, because Chromium
   * refuses to open a database while it is still clearing the storage.
   */
  async #reopen(database: IDBPDatabase<Schema>): Promise<void> {
    database.close();
    this.#database = undefined;
    while (!this.#closedBy && !(await this.#open().catch(ignore))) await sleep(systemClock, REOPEN_MS);
  }

  /** Resolves only when the change is on the disk, so that a power cut cannot undo it. */
  async #transact<T>(work: (jobs: Jobs) => Promise<T>): Promise<T> {
    if (this.#closedBy) throw this.#closedBy;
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
