import type { Printer } from '../printer/printer.js';
import { Changes } from '../support/changes.js';
import { systemClock } from '../support/clock.js';
import { type ErrorCode, PrintError, toPrintError } from '../support/errors.js';
import type { JobRecord, SpoolJobState, StoredContent } from './record.js';
import type { JobStore } from './store.js';

export interface OwnerOptions {
  store: JobStore;
  connect(): Promise<Printer | undefined> | Printer | undefined;
  keepDays: number;
  signal: AbortSignal;
  onJob(record: JobRecord): void;
  onPrinter(): void;
  onError(error: PrintError): void;
}

/** Faults of the job itself. With any other, it waits for its printer. */
const HOPELESS: ErrorCode[] = [
  'invalid-receipt',
  'invalid-profile',
  'invalid-argument',
  'image-failed',
  'does-not-fit',
  'limit-exceeded',
  'needs-canvas',
  'unsupported',
];

const RETRY_MS = 1000;
/** A tab can die between storing a job and announcing it, so the store is also looked at unasked. */
const POLL_MS = 5000;
const DAY_MS = 86_400_000;

/** The work of the one tab that holds the lock: it connects the printer and prints the queue. */
export class Owner {
  printer: Printer | undefined;
  readonly #options: OwnerOptions;
  readonly #changes = new Changes(systemClock);
  #poked = false;
  #prunedAt = 0;

  constructor(options: OwnerOptions) {
    this.#options = options;
    options.signal.addEventListener('abort', () => this.poke());
  }

  poke(): void {
    this.#poked = true;
    this.#changes.notify();
  }

  async run(): Promise<void> {
    const { signal, onError } = this.#options;
    while (!signal.aborted) {
      this.#poked = false;
      const pause = await this.#step().catch(
        (error: unknown) => (onError(toPrintError(error, 'disconnected')), RETRY_MS),
      );
      await this.#changes.until(() => signal.aborted || (this.#poked && pause === POLL_MS), pause);
    }
    await this.printer?.close();
  }

  /** Returns how long to wait before the next step. */
  async #step(): Promise<number> {
    const { store, keepDays, connect, onPrinter } = this.#options;
    // Nothing is printing between steps, so this is what an earlier owner, or a failed write, has left.
    for (const { id } of await store.all('printing'))
      await this.#move(id, ['printing'], {
        state: 'unsure',
        error: { code: 'aborted', message: 'The page was closed or reloaded while the job was printing.' },
      });
    if (Date.now() - this.#prunedAt > DAY_MS) await store.prune((this.#prunedAt = Date.now()) - keepDays * DAY_MS);
    if (!this.printer || this.printer.state === 'closed') {
      this.printer = await connect();
      for (const type of ['statechange', 'statuschange'] as const) this.printer?.addEventListener(type, onPrinter);
      onPrinter();
    }
    if (this.printer?.state !== 'connected') return RETRY_MS;
    const [next] = await store.all('queued', 1);
    return next ? this.#print(next, this.printer) : POLL_MS;
  }

  async #move(id: string, from: SpoolJobState[], changes: Partial<JobRecord>): Promise<boolean> {
    const record = await this.#options.store.move(id, from, changes);
    if (record) this.#options.onJob(record);
    return record !== undefined;
  }

  async #print({ id, content, warnings }: JobRecord, printer: Printer): Promise<number> {
    let discarded = false;
    // Marked only at the last moment: a job that was just waiting for paper is not in doubt after a reload.
    const onStart = async (): Promise<void> => {
      discarded = !(await this.#move(id, ['queued', 'printing'], { state: 'printing', error: undefined }));
      if (discarded) throw new PrintError('aborted', 'The job was discarded.');
    };
    let result;
    try {
      result = await printer.print(printable(content as StoredContent, printer), {
        signal: this.#options.signal,
        onStart,
      });
    } catch (cause) {
      const error = toPrintError(cause, 'invalid-receipt');
      const state = error.delivery === 'partial' ? 'unsure' : HOPELESS.includes(error.code) ? 'failed' : 'queued';
      await this.#move(id, ['queued', 'printing'], { state, error: { code: error.code, message: error.message } });
      return state === 'queued' && !discarded ? RETRY_MS : 0;
    }
    const all = new Map([...warnings, ...result.warnings].map((warning) => [warning.message, warning]));
    await this.#move(id, ['printing'], { state: 'printed', outcome: result.outcome, warnings: [...all.values()] });
    return 0;
  }
}

function printable(content: StoredContent, { profile }: Printer): Parameters<Printer['print']>[0] {
  if ('receipt' in content) return content.receipt;
  if ((content.language ?? profile.language) === profile.language) return content.bytes;
  throw new PrintError(
    'invalid-profile',
    `The job was encoded for ${content.language}, but the printer speaks ${profile.language}. Submit the receipt instead of a job.`,
  );
}
