import type { Printable } from '../../job/printable.js';
import type { Printer } from '../../printer/printer.js';
import { isStopped } from '../../printer/status.js';
import type { Profile } from '../../profiles/types.js';
import { ChangeSignal } from '../../support/change-signal.js';
import { type ErrorCode, PrintError, toPrintError } from '../../support/errors.js';
import type { Transport } from '../../transports/transport.js';
import { isAway, knownProfile, PrinterSlot, type SlotOptions } from './printer-slot.js';
import type { JobRecord, JobStore, SpoolJobState, SpoolProgress } from './record.js';

export interface QueueWorkerOptions extends Pick<SlotOptions, 'connect' | 'isShared' | 'clock' | 'onError'> {
  store: Pick<JobStore, 'all' | 'move' | 'prune'>;
  /** Returns what to print for a job on a printer of this profile. */
  contentOf(record: JobRecord, profile: Profile): Printable | Promise<Printable>;
  /** The message for a job that an earlier worker left marked as printing. */
  interruptedMessage: string;
  keepDays: number;
  /** Whether parts of the library are still loading. */
  isLoading(): boolean;
  onJob(record: JobRecord): void;
  onProgress(progress: SpoolProgress): void;
  onPrinter(): void;
}

/** The job that the printer has been given. */
interface Attempt {
  readonly id: string;
  /** It is stored in the job's record, so that only this attempt can record the result. */
  readonly token: string;
  readonly aborter: AbortController;
  /** Whether the printer has been ready for the job. From then on, some of it may be on paper. */
  begun: boolean;
}

/** These errors are caused by the job itself, so it fails. After any other error it stays queued. */
const PERMANENT_ERRORS: ErrorCode[] = [
  'invalid-receipt',
  'invalid-profile',
  'invalid-argument',
  'image-failed',
  'does-not-fit',
  'limit-exceeded',
  'needs-canvas',
  'unsupported',
];

/** The pause after a failure, and between two looks at a printer that is away. */
const RETRY_MS = 1000;
/** A tab can die between storing a job and announcing it, so the store is also polled. */
const POLL_MS = 5000;
/** How long jobs wait for a search for a printer. The search may be probing the same device that they would go to. */
const SEARCH_MS = 10_000;
/** A job waits `limit` for the code that it needs. It is then deferred for `retry`, so that other jobs can print. */
const LOAD_MS = { limit: 5000, retry: 15_000 };
/** Pruning reads every record, and ids are kept for days, so once an hour is enough. */
const PRUNE_MS = 3_600_000;

/** Connects the printer and prints the queued jobs in order. Only one worker may run on a store at a time. */
export class QueueWorker {
  readonly #options: QueueWorkerOptions;
  readonly #changes: ChangeSignal;
  readonly #slot: PrinterSlot;
  /** Jobs whose code did not load, and when each is tried again. */
  readonly #deferred = new Map<string, number>();
  /** Requests to connect, which run between two jobs. */
  readonly #tasks: (() => Promise<void>)[] = [];
  #phase: 'running' | 'stopping' | 'abandoned' = 'running';
  #attempt: Attempt | undefined;
  #woken = false;
  /** An earlier worker, or a failed write, may have left a job marked as printing. */
  #mayHaveInterruptedJobs = true;
  #prunedAt: number | undefined;

  constructor(options: QueueWorkerOptions) {
    this.#options = options;
    this.#changes = new ChangeSignal(options.clock);
    const onChange = (): void => {
      this.wake();
      options.onPrinter();
    };
    this.#slot = new PrinterSlot({ ...options, onChange });
  }

  get printer(): Printer | undefined {
    return this.#slot.printer;
  }

  get isRunning(): boolean {
    return this.#phase === 'running';
  }

  /** Resolves when it has stopped and closed its printer. */
  async run(): Promise<void> {
    while (this.isRunning) {
      this.#woken = false;
      const pause = await this.#step().catch((error: unknown) => {
        this.#mayHaveInterruptedJobs = true;
        if (this.isRunning) this.#options.onError(toPrintError(error, 'storage-failed'));
        return RETRY_MS;
      });
      const isWanted = (): boolean => this.#tasks.length > 0 || (this.#woken && pause === POLL_MS);
      await this.#changes.until(() => !this.isRunning || isWanted(), pause);
    }
    for (const task of this.#tasks.splice(0)) void task();
    await this.#slot.close();
  }

  /** Makes the worker look at the store and the printer again. */
  wake(): void {
    this.#woken = true;
    this.#changes.notify();
  }

  /** Takes a job back from the printer, unless it has begun. Without an id, it takes back any such job. */
  cancelWaitingJob(id = this.#attempt?.id): void {
    if (this.#attempt && this.#attempt.id === id && !this.#attempt.begun) this.#attempt.aborter.abort();
  }

  /** Stops once a job that has begun is over. */
  stopAfterJob(): void {
    if (this.isRunning) this.#phase = 'stopping';
    this.cancelWaitingJob();
    this.wake();
  }

  /** Stops now. A job that has begun becomes `unsure`. */
  stopNow(): void {
    this.stopAfterJob();
    this.#attempt?.aborter.abort();
  }

  /** Stops without writing to the store. A page that froze inside a transaction would block the other tabs. */
  abandon(): void {
    this.#phase = 'abandoned';
    this.stopNow();
    void this.#slot.close();
  }

  /** Connects the device that a person chose, or else whichever the app's `connect` gives now. */
  connect(chosen?: Transport): Promise<void> {
    if (!chosen && this.printer && !isAway(this.printer)) return Promise.resolve();
    return new Promise((resolve, reject) => {
      const stopped = (): void => reject(new PrintError('disconnected', 'This tab has given the printer up.'));
      if (!this.isRunning) return stopped();
      this.#tasks.push(async () => {
        if (this.isRunning) await (chosen ? this.#slot.use(chosen) : this.#slot.searchNow()).then(resolve, reject);
        else stopped();
      });
      this.cancelWaitingJob();
      this.wake();
    });
  }

  /** Returns how long to wait before the next step. */
  async #step(): Promise<number> {
    await this.#maintainStore();
    if (!this.isRunning) return 0;
    const search = this.#tasks.shift()?.() ?? this.#slot.searchIfDue();
    if (search) await this.#waitForSearch(search);
    const { printer } = this;
    if (printer?.state !== 'connected' || !knownProfile(printer)) return RETRY_MS;
    const next = await this.#nextJob();
    if (!this.isRunning || this.#tasks.length) return 0;
    if (next) return this.#print(next, printer);
    return isAway(printer) ? RETRY_MS : POLL_MS;
  }

  async #maintainStore(): Promise<void> {
    const { store, interruptedMessage, keepDays, clock, onError } = this.#options;
    if (this.#mayHaveInterruptedJobs)
      for (const { id } of await store.all('printing'))
        await this.#move(id, ['printing'], {
          state: 'unsure',
          error: { code: 'aborted', message: interruptedMessage },
        });
    this.#mayHaveInterruptedJobs = false;
    const ranFor = clock.now() - (this.#prunedAt ?? clock.now());
    if (this.#prunedAt !== undefined && ranFor < PRUNE_MS) return;
    this.#prunedAt = clock.now();
    await store.prune(keepDays, ranFor).catch((error: unknown) => onError(toPrintError(error, 'storage-failed')));
  }

  async #nextJob(): Promise<JobRecord | undefined> {
    const { store, clock } = this.#options;
    for (const [id, until] of this.#deferred) if (until <= clock.now()) this.#deferred.delete(id);
    return (await store.all('queued', this.#deferred.size + 1)).find(({ id }) => !this.#deferred.has(id));
  }

  async #waitForSearch(search: Promise<void>): Promise<void> {
    let over = false;
    void search.then(() => {
      over = true;
      this.#changes.notify();
    });
    await this.#changes.until(() => over || !this.isRunning, SEARCH_MS);
  }

  async #move(id: string, from: SpoolJobState[], changes: Partial<JobRecord>, token?: string): Promise<boolean> {
    if (this.#phase === 'abandoned') return false;
    const record = await this.#options.store.move(id, from, changes, token);
    if (record) this.#options.onJob(record);
    return record !== undefined;
  }

  async #print(record: JobRecord, printer: Printer): Promise<number> {
    const attempt = { id: record.id, token: crypto.randomUUID(), aborter: new AbortController(), begun: false };
    this.#attempt = attempt;
    const ended = await this.#send(record, printer, attempt).catch((cause: unknown) =>
      toPrintError(cause, 'invalid-receipt'),
    );
    this.#attempt = undefined;
    if (ended instanceof PrintError) return this.#recordFailure(record, attempt, ended);
    const warnings = new Map([...record.warnings, ...ended.warnings].map((warning) => [warning.message, warning]));
    await this.#recordResult(attempt, {
      state: 'printed',
      outcome: ended.outcome,
      error: undefined,
      warnings: [...warnings.values()],
    });
    return 0;
  }

  async #send(record: JobRecord, printer: Printer, attempt: Attempt): ReturnType<Printer['print']> {
    const { clock, contentOf, isLoading, onProgress } = this.#options;
    const printing = printer.print(contentOf(record, printer.profile), {
      signal: attempt.aborter.signal,
      onStart: () => this.#markPrinting(attempt),
      onProgress: (progress) => onProgress({ id: record.id, ...progress }),
    });
    const givenAt = clock.now();
    const watch = (): void => {
      // After `needs-click`, a job waits ten minutes in the printer's own queue, and no spare is searched meanwhile.
      if (printer.state !== 'connected') attempt.aborter.abort();
      const isReady = !attempt.begun && !isAway(printer) && !isStopped(printer.status);
      if (isReady && isLoading() && clock.now() - givenAt > LOAD_MS.limit) attempt.aborter.abort(loadingError());
      cancel = clock.after(RETRY_MS, watch);
    };
    let cancel = clock.after(RETRY_MS, watch);
    try {
      return await printing;
    } catch (error) {
      const { reason } = attempt.aborter.signal;
      throw reason instanceof PrintError && !attempt.begun ? reason : error;
    } finally {
      cancel();
    }
  }

  /** Runs just before the first byte, so that a job which only waited for paper is still `queued` after a reload. */
  async #markPrinting(attempt: Attempt): Promise<void> {
    const { id, token, begun, aborter } = attempt;
    aborter.signal.throwIfAborted();
    attempt.begun = true;
    // This method is called again when the link is lost just before the first byte.
    const isOurs = begun
      ? await this.#move(id, ['printing'], {}, token)
      : await this.#move(id, ['queued'], { state: 'printing', attempt: token, error: undefined });
    if (!isOurs) throw new PrintError('aborted', 'The job is no longer queued.');
  }

  /** If this tab was frozen meanwhile, another tab has marked the job `unsure`. The real result replaces that. */
  #recordResult({ id, token }: Attempt, changes: Partial<JobRecord>): Promise<boolean> {
    return this.#move(id, ['printing', 'unsure'], { ...changes, attempt: undefined }, token);
  }

  async #recordFailure(record: JobRecord, attempt: Attempt, failure: PrintError): Promise<number> {
    const { clock, onError } = this.#options;
    const { code, message, delivery } = failure;
    const state = delivery === 'partial' ? 'unsure' : PERMANENT_ERRORS.includes(code) ? 'failed' : 'queued';
    const wasCancelled = state === 'queued' && code === 'aborted';
    const error = wasCancelled ? undefined : { code, message };
    if (attempt.begun) await this.#recordResult(attempt, { state, error });
    else if (error && (state !== 'queued' || message !== record.error?.message))
      await this.#move(record.id, ['queued'], { state, error });
    if (code === 'load-failed' || code === 'storage-failed') onError(failure);
    if (state !== 'queued' || wasCancelled) return 0;
    if (code !== 'load-failed') return RETRY_MS;
    this.#deferred.set(record.id, clock.now() + LOAD_MS.retry);
    return 0;
  }
}

function loadingError(): PrintError {
  return new PrintError('load-failed', 'A part of the library that the job needs has not arrived. Check the network.');
}
