// One printer's jobs on disk. Format version 1, in which HASH is `fileNameFor` of the job's id:
//
//   queue.json            the version, the printer's name, and the `order` below which all jobs are numbered
//   open/HASH.json        a job that is queued, printing, unsure or failed
//   open/HASH.content     its document, as it arrived
//   finished/HASH.json    a job that is printed or discarded
//
// Only the open jobs are also in memory. So neither memory nor the time for a job grows with the finished ones.
import { opendir, readdir, readFile, rename, rm, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { isFinished, type JobRecord, type JobStore, moved, type SpoolJobState } from '../../spool/queue/record.js';
import { expired } from '../../spool/queue/retention.js';
import { isRecord } from '../../support/checks.js';
import { ignore, PrintError } from '../../support/errors.js';
import { Mutex } from '../../support/mutex.js';
import { codeOf } from '../targets/target.js';
import { fileNameFor, makeFolder, storageError, TEMPORARY_SUFFIX, writeDurably } from './files.js';

export interface DiskRecord extends JobRecord {
  order: number;
  /** The type of the document in the job's content file. */
  mediaType: string;
}

interface QueueFile {
  version: 1;
  printer: string;
  ordersBelow: number;
}

/** More than a day's orders of a busy shop. A longer queue means that nobody is looking after the printer. */
export const MAX_OPEN_JOBS = 1000;
/** A new job must leave this much of the disk free, or the jobs before it could not be marked as printed. */
const RESERVED_BYTES = 2 ** 20;
/** Jobs are numbered in blocks, so that queue.json is written only once for each block and each start. */
const ORDER_BLOCK = 1000;
/** How many finished jobs `list()` shows. */
const RECENT_JOBS = 50;

const byOrder = (a: DiskRecord, b: DiskRecord): number => a.order - b.order;

/** Resolves with undefined if there is no such file. */
async function readVersioned<T>(path: string): Promise<T | undefined> {
  let value: unknown;
  try {
    value = JSON.parse(await readFile(path, 'utf8'));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    if (!(error instanceof SyntaxError)) throw error;
  }
  if (isRecord(value) && value.version === 1) return value as T;
  const problem = isRecord(value) ? 'was written by a newer release. Upgrade the bridge' : 'is damaged. Delete it';
  throw new PrintError('storage-failed', `The file ${path} ${problem}.`);
}

/** Finds the printers that have open jobs in a data folder. */
export async function printersWithOpenJobs(dataFolder: string): Promise<string[]> {
  const names: string[] = [];
  for (const hash of (await readdir(join(dataFolder, 'printers')).catch(ignore)) ?? []) {
    const folder = join(dataFolder, 'printers', hash);
    const queue = await readVersioned<QueueFile>(join(folder, 'queue.json')).catch(ignore);
    if (queue && (await readdir(join(folder, 'open')).catch(ignore))?.length) names.push(queue.printer);
  }
  return names;
}

export class DiskJobStore implements JobStore {
  readonly #dataFolder: string;
  readonly #folder: string;
  readonly #printer: string;
  readonly #onError: (error: PrintError) => void;
  readonly #writes = new Mutex();
  /** By id, in the order of submission. */
  readonly #open = new Map<string, DiskRecord>();
  #recent: DiskRecord[] = [];
  #nextOrder = 0;
  #ordersBelow = 0;
  #pruning: Promise<void> | undefined;
  #closed = false;

  private constructor(dataFolder: string, printer: string, onError: (error: PrintError) => void) {
    this.#dataFolder = dataFolder;
    this.#folder = join(dataFolder, 'printers', fileNameFor(printer.toLowerCase()));
    this.#printer = printer;
    this.#onError = onError;
  }

  /** The caller must hold the data folder's lock. `onError` gets the failures that do not stop the store. */
  static async open(dataFolder: string, printer: string, onError: (error: PrintError) => void): Promise<DiskJobStore> {
    const store = new DiskJobStore(dataFolder, printer, onError);
    await store.#write(() => store.#load());
    return store;
  }

  add({ content, ...fields }: Omit<DiskRecord, 'order'>): Promise<JobRecord> {
    return this.#write(async () => {
      const known = await this.get(fields.id);
      if (known) return known;
      if (!content || !('bytes' in content)) throw new TypeError('A job on disk must have its content as bytes.');
      await this.#checkRoom(content.bytes.length);
      const record = { ...fields, order: await this.#takeOrder() };
      try {
        await writeDurably(this.#pathOf('open', record.id, '.content'), content.bytes);
        await this.#save(record);
      } catch (error) {
        // The sender is told that the job was refused, so it must not print after a restart.
        for (const suffix of ['.json', '.content']) await rm(this.#pathOf('open', record.id, suffix)).catch(ignore);
        throw error;
      }
      return record;
    });
  }

  async get(id: string): Promise<DiskRecord | undefined> {
    return this.#open.get(id) ?? readVersioned<DiskRecord>(this.#pathOf('finished', id)).catch(this.#fail);
  }

  /** It lists open jobs only, which is all that a worker asks for. */
  async all(state: SpoolJobState, count = Infinity): Promise<JobRecord[]> {
    const found: JobRecord[] = [];
    for (const record of this.#open.values()) if (record.state === state && found.push(record) >= count) break;
    return found;
  }

  /** The open jobs and the latest finished ones, oldest first. */
  list(): JobRecord[] {
    return [...this.#recent, ...this.#open.values()].sort(byOrder);
  }

  async readDocument(id: string): Promise<{ mediaType: string; bytes: Uint8Array }> {
    const record = this.#open.get(id);
    const bytes = await readFile(this.#pathOf('open', id, '.content')).catch((error: unknown) =>
      codeOf(error) === 'ENOENT' ? undefined : this.#fail(error),
    );
    if (record && bytes) return { mediaType: record.mediaType, bytes };
    throw new PrintError('invalid-receipt', "The job's content is gone from the disk. Send it again with a new id.");
  }

  move(
    id: string,
    from: SpoolJobState[],
    changes: Partial<JobRecord>,
    attempt?: string,
  ): Promise<JobRecord | undefined> {
    return this.#write(async () => {
      const record = moved(this.#open.get(id), from, changes, attempt);
      if (record) await this.#save(record);
      if (record && isFinished(record)) await this.#archive(record);
      return record;
    });
  }

  /** Pruning reads every finished job. It goes on in the background, so that no order has to wait for it. */
  async prune(keepDays: number): Promise<void> {
    this.#pruning ??= this.#deleteExpired(keepDays)
      .catch(this.#report)
      .finally(() => (this.#pruning = undefined));
  }

  /** Resolves when nothing is being written any more. Later changes are refused. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([this.#writes.idle(), this.#pruning]);
  }

  readonly #fail = (cause: unknown): never => {
    throw storageError(this.#dataFolder, cause);
  };

  readonly #report = (cause: unknown): undefined => void this.#onError(storageError(this.#dataFolder, cause));

  async #write<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closed) throw new PrintError('storage-failed', 'The bridge is stopping. Try again when it has started.');
    return this.#writes.run(work).catch(this.#fail);
  }

  #pathOf(folder: 'open' | 'finished', id: string, suffix = '.json'): string {
    return join(this.#folder, folder, fileNameFor(id) + suffix);
  }

  /** Reads the open jobs, and completes whatever a crash has left half done. */
  async #load(): Promise<void> {
    const queue = await readVersioned<QueueFile>(join(this.#folder, 'queue.json'));
    const folder = join(this.#folder, 'open');
    for (const path of [folder, join(this.#folder, 'finished')]) await makeFolder(path);
    const files = new Set(await readdir(folder));
    const records: DiskRecord[] = [];
    for (const file of files) {
      const path = join(folder, file);
      const record = file.endsWith('.json') && (await readVersioned<DiskRecord>(path).catch(this.#report));
      if (record) records.push(record);
      // This is a temporary file, or the content of a job that was never accepted.
      else if (!files.has(file.replace(/\.content$/, '.json')) || file.endsWith(TEMPORARY_SUFFIX)) await rm(path);
    }
    for (const record of records.sort(byOrder)) this.#open.set(record.id, record);
    for (const record of records.filter(isFinished)) await this.#archive(record);
    this.#nextOrder = this.#ordersBelow = Math.max(queue?.ordersBelow ?? 0, (records.at(-1)?.order ?? 0) + 1);
  }

  async #checkRoom(bytes: number): Promise<void> {
    if (this.#open.size >= MAX_OPEN_JOBS)
      throw new QueueFullError(
        'limit-exceeded',
        `The printer has ${MAX_OPEN_JOBS} jobs that have not printed, which is the limit. Check the printer, and reprint or discard its unsure and failed jobs.`,
      );
    const disk = await statfs(this.#folder).catch(ignore);
    if (disk?.blocks && disk.bavail * disk.bsize < bytes + RESERVED_BYTES) this.#fail({ code: 'ENOSPC' });
  }

  async #takeOrder(): Promise<number> {
    if (this.#nextOrder >= this.#ordersBelow) {
      const queue: QueueFile = { version: 1, printer: this.#printer, ordersBelow: this.#nextOrder + ORDER_BLOCK };
      await writeDurably(join(this.#folder, 'queue.json'), JSON.stringify(queue));
      this.#ordersBelow = queue.ordersBelow;
    }
    return this.#nextOrder++;
  }

  async #save(record: DiskRecord): Promise<void> {
    await writeDurably(this.#pathOf('open', record.id), JSON.stringify(record));
    this.#open.set(record.id, record);
  }

  /** The finished state is on the disk already. If this step fails or is cut off, the next start repeats it. */
  async #archive(record: DiskRecord): Promise<void> {
    try {
      await rm(this.#pathOf('open', record.id, '.content'), { force: true });
      await rename(this.#pathOf('open', record.id), this.#pathOf('finished', record.id));
    } catch (error) {
      return this.#report(error);
    }
    this.#open.delete(record.id);
    this.#recent = [...this.#recent, record].slice(-RECENT_JOBS);
  }

  async #deleteExpired(keepDays: number): Promise<void> {
    const folder = join(this.#folder, 'finished');
    const records: DiskRecord[] = [];
    for await (const { name } of await opendir(folder)) {
      if (this.#closed) return;
      const record = await readVersioned<DiskRecord>(join(folder, name)).catch(this.#report);
      if (record) records.push(record);
    }
    records.sort(byOrder);
    // After a start, this is where the list of recent jobs comes from.
    const older = records.slice(-RECENT_JOBS).filter(({ id }) => !this.#recent.some((recent) => recent.id === id));
    this.#recent = [...older, ...this.#recent].slice(-RECENT_JOBS);
    for (const { id } of expired(records, Date.now(), keepDays)) {
      await rm(this.#pathOf('finished', id), { force: true });
      this.#recent = this.#recent.filter((recent) => recent.id !== id);
    }
  }
}

/** Tells a full queue from a receipt that is over a limit, which has the same code. */
export class QueueFullError extends PrintError {}
