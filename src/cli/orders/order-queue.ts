import { randomUUID } from 'node:crypto';
import type { Printer } from '../../printer/printer.js';
import { isStopped } from '../../printer/status.js';
import { testPage } from '../../printer/test-page.js';
import type { Profile } from '../../profiles/types.js';
import { atMost } from '../../spool/queue/at-most.js';
import { checkEncodable } from '../../spool/queue/check-encodable.js';
import { JobQueue, type PreparedJob } from '../../spool/queue/job-queue.js';
import { knownProfile } from '../../spool/queue/printer-slot.js';
import { QueueWorker } from '../../spool/queue/queue-worker.js';
import { type JobRecord, type JobStore, type SpoolJob, toSpoolJob } from '../../spool/queue/record.js';
import type { CanvasModule } from '../../support/canvas.js';
import { type Clock, systemClock } from '../../support/clock.js';
import { type ErrorCode, ignore, PrintError, quote, toPrintError } from '../../support/errors.js';
import { type Log, withoutRepeats } from '../log.js';
import type { PageJob, SharedPrinter } from '../shared-printer.js';
import { isReceipt, parseOrder, RECEIPT_JSON } from './documents.js';

/** A store whose `add` is given records with a `mediaType`, and with the document as `content.bytes`. */
export interface OrderStore extends JobStore {
  readDocument(id: string): Promise<{ mediaType: string; bytes: Uint8Array }>;
  /** The jobs that are not finished and the latest finished ones, oldest first. */
  list(): JobRecord[];
}

/** An entry of `GET /printers`. */
export interface PrinterSummary extends Pick<Printer, 'state' | 'status' | 'contact'> {
  name: string;
  address: string;
  /** The profile's id. It is null until the model is known. */
  profile: string | null;
  /** Why the device cannot be reached. */
  error?: { code: ErrorCode; message: string };
}

export interface OrderQueueOptions {
  name: string;
  shared: SharedPrinter;
  store: OrderStore;
  canvas?: CanvasModule;
  clock?: Clock;
  log: Log;
}

/** The same as the spool's default. */
const KEEP_DAYS = 30;
/** Detecting a printer that is on takes less than this. A request does not wait longer for one that is off. */
const CONNECT_MS = 2000;
/** How long a job that is printing may go on when the bridge is stopped. Service managers wait 20 s or more. */
const STOP_GRACE_MS = 10_000;

/** The orders for one printer: the spool's queue and worker, over the bridge's store. */
export class OrderQueue {
  readonly #options: OrderQueueOptions;
  readonly #clock: Clock;
  /** For failures that the worker meets again at every retry. */
  readonly #logRetry: Log;
  readonly #queue: JobQueue;
  readonly #worker: QueueWorker;
  readonly #stopped: Promise<void>;
  #firstConnection: Promise<unknown> | undefined;
  #connectError: PrintError | undefined;

  constructor(options: OrderQueueOptions) {
    const { name, store, clock = systemClock, log } = options;
    this.#options = options;
    this.#clock = clock;
    this.#logRetry = withoutRepeats(log);
    this.#queue = new JobQueue(store, (record) => this.#jobChanged(record));
    this.#worker = new QueueWorker({
      store,
      clock,
      // A bridge that serves only pages must send the device nothing of its own, so it connects for the first order.
      connect: async () =>
        this.#firstConnection || (await store.all('queued', 1)).length ? this.#connect() : undefined,
      isShared: true,
      contentOf: ({ id }) => store.readDocument(id).then(({ mediaType, bytes }) => parseOrder(mediaType, bytes)),
      interruptedMessage: 'The bridge was stopped while the job was printing, or could not store its result.',
      keepDays: KEEP_DAYS,
      isLoading: () => false,
      onJob: (record) => this.#logJob(record),
      onProgress: ignore,
      onPrinter: ignore,
      onError: ({ message }) => this.#logRetry(`${name}: ${message}`),
    });
    this.#stopped = this.#worker.run();
  }

  get pageJobs(): readonly PageJob[] {
    return this.#options.shared.pageJobs;
  }

  async describePrinter(): Promise<PrinterSummary> {
    const { name, shared } = this.#options;
    const { state = 'reconnecting', status = {}, contact = 'away' } = (await this.#printer()) ?? {};
    const profile = (await this.#profile())?.id ?? null;
    const failure = shared.port.awayError ?? this.#connectError;
    const error = failure && { code: failure.code, message: failure.message };
    return { name, address: shared.target.address, profile, state, status, contact, error };
  }

  /** Resolves once the job is on the disk, and rejects what `print()` would refuse. A known id gives its job. */
  submit(id: string, mediaType: string, bytes: Uint8Array): Promise<SpoolJob> {
    return this.#queue.submit(id, this.#prepare(mediaType, bytes));
  }

  /** A test page names the model, so it is refused while the printer has not been reached. */
  async submitTestPage(): Promise<SpoolJob> {
    const profile = (await this.#profile()) ?? knownProfile(this.#options.shared.printer ?? {});
    if (!profile) throw new PrintError('disconnected', 'The printer has not answered yet. Check its cable and power.');
    return this.submit(`test-${randomUUID()}`, RECEIPT_JSON.mediaType, Buffer.from(JSON.stringify(testPage(profile))));
  }

  async get(id: string): Promise<SpoolJob | undefined> {
    const record = await this.#options.store.get(id);
    return record && toSpoolJob(record);
  }

  list(): SpoolJob[] {
    return this.#options.store.list().map(toSpoolJob);
  }

  reprint(id: string): Promise<SpoolJob> {
    return this.#queue.reprint(id);
  }

  discard(id: string): Promise<SpoolJob> {
    return this.#queue.discard(id);
  }

  /** A job that is printing gets some time to end. After that it becomes `unsure`. */
  async close(): Promise<void> {
    this.#worker.stopAfterJob();
    const cancel = this.#clock.after(STOP_GRACE_MS, () => this.#worker.stopNow());
    await Promise.all([this.#stopped, this.#queue.idle()]);
    cancel();
  }

  async #connect(): Promise<Printer> {
    try {
      const printer = await this.#options.shared.connect(this.#options.name);
      this.#connectError = undefined;
      return printer;
    } catch (cause) {
      throw (this.#connectError = toPrintError(cause, 'disconnected'));
    }
  }

  /** Resolves with undefined if the device has never been reached. Only the first call waits for it. */
  async #printer(): Promise<Printer | undefined> {
    await (this.#firstConnection ??= atMost(CONNECT_MS, this.#connect().catch(ignore), this.#clock));
    return this.#options.shared.printer;
  }

  /** Resolves with undefined while the model may still change. A stand-in could refuse an order that would print. */
  async #profile(): Promise<Profile | undefined> {
    const { profile } = this.#options.shared;
    const printer = profile ? undefined : await this.#printer();
    if (!printer) return profile;
    // A printer that was off or out of paper at first is otherwise asked for its model only by the next job.
    if (printer.model.pendingPings && printer.contact === 'answering' && !isStopped(printer.status))
      await atMost(CONNECT_MS, printer.detectModel().catch(ignore), this.#clock);
    return printer.model.pendingPings ? undefined : printer.profile;
  }

  async #prepare(mediaType: string, bytes: Uint8Array): Promise<PreparedJob & { mediaType: string }> {
    const document = await parseOrder(mediaType, bytes);
    if (!(document instanceof Uint8Array)) {
      const blocks = isReceipt(document) ? document.content : [];
      await checkEncodable(document, await this.#profile(), { blocks, canvas: this.#options.canvas });
    }
    return { mediaType, content: { bytes }, warnings: [] };
  }

  #jobChanged(record: JobRecord): void {
    if (record.state === 'discarded') this.#worker.cancelWaitingJob(record.id);
    this.#worker.wake();
    this.#logJob(record);
  }

  /** The message of a failed job may quote the receipt, so the log gets only its code. */
  #logJob({ id, state, outcome, error }: JobRecord): void {
    if (state === 'printing') return;
    const detail = outcome ?? (state === 'queued' || state === 'unsure' ? error?.message : error?.code);
    const log = state === 'queued' && error ? this.#logRetry : this.#options.log;
    log(`${this.#options.name}: job ${quote(id)} is ${state}${detail ? `: ${detail}` : '.'}`);
  }
}
