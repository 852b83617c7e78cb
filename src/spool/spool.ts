import type { Job } from '../job/job.js';
import type { ReceiptSource } from '../job/snapshot.js';
import { startWarmUp } from '../job/warm-up.js';
import type { Status } from '../languages/protocol.js';
import { preload } from '../preload.js';
import type { PrinterState } from '../printer/connection.js';
import type { Printable } from '../job/printable.js';
import type { Printer, PrintOptions, PrintResult } from '../printer/printer.js';
import type { Contact } from '../printer/session.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { checked, integer, matching } from '../support/checks.js';
import { systemClock } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { TypedEventTarget } from '../support/events.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import type { Warning } from '../support/warnings.js';
import type { DeviceInfo, Transport } from '../transports/transport.js';
import { JobWaiters } from './job-waiters.js';
import { printAndWait } from './print-and-wait.js';
import { encodeWithoutPrinter, prepareJob, printable } from './printable.js';
import { atMost } from './queue/at-most.js';
import { JobQueue, type PreparedJob } from './queue/job-queue.js';
import { knownProfile } from './queue/printer-slot.js';
import { QueueWorker } from './queue/queue-worker.js';
import type { JobRecord, SpoolJob, SpoolJobState, SpoolProgress, StoredContent } from './queue/record.js';
import { toSpoolJob } from './queue/record.js';
import { IndexedDbStore } from './store.js';
import type { Message } from './tabs/messages.js';
import { OwnerElection } from './tabs/owner-election.js';
import { OwnerRequests, toFailure } from './tabs/owner-requests.js';
import { type PrinterView, updatedView, viewOf } from './tabs/printer-view.js';
import type { SpoolEvents, SpoolOptions } from './types.js';

const nonEmpty = matching(/./s, 'a string that is not empty');
const NO_PRINTER = viewOf(undefined);

/** How long `open()` waits for the library's parts. A network that stalls must not keep plain jobs from printing. */
const PRELOAD_MS = 10_000;
/** Firefox asks the user whether storage may persist, and gives no answer until then. */
const PERSIST_MS = 1000;
/** How long a newer release's upgrade is held up for a job that is printing. */
const UPGRADE_GRACE_MS = 10_000;
/** Progress goes to every tab, and ten messages a second are enough for a progress bar. */
const PROGRESS_MS = 100;

const OPTIONS: OptionNames<SpoolOptions> = { name: true, connect: true, keepDays: true };

/**
 * A queue of jobs for one printer. It keeps its jobs through a reload or a crash, and all tabs of an origin share it.
 * One tab, the owner, drives the printer. {@link Spool.open} makes one, and its events are in {@link SpoolEvents}.
 *
 * @example
 * ```ts
 * const job = await spool.submit(receipt, { id: 'order-1042' });
 * const { state } = await spool.settled(job.id);
 * ```
 */
export class Spool extends TypedEventTarget<SpoolEvents> {
  readonly #store: IndexedDbStore;
  readonly #election: OwnerElection;
  readonly #requests: OwnerRequests;
  readonly #queue: JobQueue;
  readonly #waiters: JobWaiters;
  #channel: BroadcastChannel | undefined;
  #view = NO_PRINTER;
  #loading = true;
  #persisting: Promise<unknown> = Promise.resolve();
  #progressAt = -Infinity;
  #ending: Promise<void> | undefined;
  /** The warnings for options of `open()` that were ignored. Every job repeats them. */
  #ignored: Warning[] = [];

  private constructor(key: string, connect: SpoolOptions['connect'], keepDays: number) {
    super();
    const store = (this.#store = new IndexedDbStore(key));
    this.#queue = new JobQueue(store, (record) => this.#announce(record));
    this.#waiters = new JobWaiters(store);
    const send = (message: Message): void => this.#send(message);
    this.#requests = new OwnerRequests(() => this.#election.worker, send);
    this.#election = new OwnerElection({
      key,
      send,
      createWorker: () => this.#createWorker(connect, keepDays),
      hasPendingJobs: async () => (await store.all('queued', 1)).length + (await store.all('printing', 1)).length > 0,
      onChange: () => this.#ownerChanged(),
    });
  }

  /**
   * Opens the spool of this name. It also loads every part of the library, so that printing goes on offline.
   *
   * @throws `invalid-argument` for a wrong option, and `storage-failed` if IndexedDB cannot be used.
   * @throws `unsupported` without Web Locks, which a page has only over HTTPS or from localhost.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { Spool } from 'thermal-receipt/spool';
   * import { usb } from 'thermal-receipt/usb';
   *
   * const spool = await Spool.open({
   *   name: 'till',
   *   async connect(chosen) {
   *     const transport = chosen ?? (await usb.granted()).at(0);
   *     return transport && Printer.connect(transport);
   *   },
   * });
   * ```
   */
  static async open(options: SpoolOptions): Promise<Spool> {
    const { name, connect, keepDays = 30 } = options;
    checked(nonEmpty, name, 'name', 'invalid-argument');
    checked(integer(1, 36_500), keepDays, 'keepDays', 'invalid-argument');
    if (typeof connect !== 'function')
      throw new PrintError('invalid-argument', 'connect must be a function that returns a Printer.');
    if (!globalThis.navigator?.locks)
      throw new PrintError('unsupported', 'The spool needs Web Locks, which pages have over HTTPS or from localhost.');
    const key = `thermal-receipt-spool:${name}`;
    const spool = new Spool(key, connect, keepDays);
    spool.#ignored = unknownOptions('Spool.open()', options, OPTIONS);
    await spool.#start(key);
    return spool;
  }

  /** Whether this tab drives the printer. */
  get isOwner(): boolean {
    return this.#election.worker !== undefined;
  }

  /** The printer, in the owning tab. It is undefined in the other tabs. */
  get printer(): Printer | undefined {
    return this.#election.worker?.printer;
  }

  /** The printer's state, in every tab. It is `reconnecting` until the owner has a printer. */
  get state(): PrinterState {
    return this.#ending ? 'closed' : this.#view.state;
  }

  /** Paper, cover, drawer and faults, in every tab. It is empty until the owner has a printer. */
  get status(): Readonly<Status> {
    return this.#view.status;
  }

  /** Whether the printer answers. Every tab has it, once the owner has a printer. */
  get contact(): Contact | undefined {
    return this.#view.contact;
  }

  /** The printer's model. Every tab has it, once the owner has a printer. */
  get profile(): Profile | undefined {
    return this.#view.profile;
  }

  /** Where `profile` comes from. Every tab has it, once the owner has a printer. */
  get profileSource(): Printer['profileSource'] | undefined {
    return this.#view.profileSource;
  }

  /** The link, and the ids that the device has on it. Every tab has it, once the owner has a printer. */
  get device(): Readonly<DeviceInfo> | undefined {
    return this.#view.device;
  }

  /**
   * Adds a job, and resolves once it is safely stored. To wait until it has printed, use {@link Spool.settled}. A
   * promise of content keeps its place in the queue.
   *
   * @param options `id` names the job, and is random by default. If the spool knows the id already, it stores nothing
   * and returns the earlier job. So an order's number as the id prevents a second receipt.
   * @throws `storage-failed` if the job cannot be stored, `invalid-argument` for an empty id, and the errors of
   * `Printer.print()` for content that cannot be printed.
   * @example
   * ```ts
   * const job = await spool.submit(receipt, { id: 'order-1042' });
   * ```
   */
  async submit(content: Printable | Promise<Printable>, options: { id?: string } = {}): Promise<SpoolJob> {
    const { id = crypto.randomUUID() } = options;
    const ignored = [...this.#ignored, ...unknownOptions('submit()', options, { id: true })];
    checked(nonEmpty, id, 'id', 'invalid-argument');
    const prepare = (ready: Printable): Promise<PreparedJob> =>
      prepareJob(ready, knownProfile(this.#view), () => this.#loading).then((job) => withWarnings(job, ignored));
    return this.#queue.submit(id, content instanceof Promise ? content.then(prepare) : prepare(content));
  }

  /** @internal Submits a job and settles as `Printer.print()` does. The elements print through this. */
  printAndWait(content: Printable | Promise<Printable>, options: PrintOptions & { id?: string }): Promise<PrintResult> {
    return printAndWait(this, content, options);
  }

  /**
   * Lists all jobs that are remembered, or those in one state, oldest first.
   *
   * @throws `storage-failed` if the jobs cannot be read.
   * @example
   * ```ts
   * for (const job of await spool.jobs('unsure')) console.log(job.id, job.error?.message);
   * ```
   */
  async jobs(state?: SpoolJobState): Promise<SpoolJob[]> {
    return (await this.#store.all(state)).map(toSpoolJob);
  }

  /**
   * Resolves when the job is neither queued nor printing any more, whichever tab prints it. It also resolves for a job
   * that has failed, so read the `state`. The option `signal` ends only the wait, and leaves the job as it is.
   *
   * @throws `invalid-argument` for an unknown id, `aborted` if the signal fires, and `storage-failed` if the storage is
   * cleared first.
   * @example
   * ```ts
   * const { state, error } = await spool.settled('order-1042');
   * if (state !== 'printed') alert(error?.message);
   * ```
   */
  async settled(id: string, { signal }: { signal?: AbortSignal } = {}): Promise<SpoolJob> {
    return this.#waiters.settled(id, signal);
  }

  /**
   * Queues an `unsure` or `failed` job again, in its old place.
   *
   * @throws `invalid-argument` if there is no such job in one of these two states.
   * @example
   * ```ts
   * if (confirm('Is the receipt missing?')) await spool.reprint('order-1042');
   * ```
   */
  reprint(id: string): Promise<SpoolJob> {
    return this.#queue.reprint(id);
  }

  /**
   * Gives up a `queued`, `unsure` or `failed` job, and deletes its content. Its id stays used.
   *
   * @throws `invalid-argument` if there is no such job in one of these three states.
   * @example
   * ```ts
   * await spool.discard('order-1042');
   * ```
   */
  discard(id: string): Promise<SpoolJob> {
    return this.#queue.discard(id);
  }

  /**
   * Prints on the device that a person has chosen in this tab, as after `needs-click`. A transport cannot pass between
   * tabs, so this one becomes the owner. Without a transport, the owner calls the option `connect` now.
   *
   * @throws `access-denied` if another tab keeps the printer, `disconnected` after `close()`, `invalid-argument` if
   * `chosen` is no transport, and the errors of `Printer.connect()`.
   * @example
   * ```ts
   * import { usb } from 'thermal-receipt/usb';
   *
   * await spool.connect(await usb.request()); // Call this from a click.
   * ```
   */
  async connect(chosen?: Transport): Promise<void> {
    if (chosen !== undefined && typeof chosen?.open !== 'function')
      throw new PrintError('invalid-argument', 'Spool.connect() takes one transport, or nothing.');
    this.#checkOpen();
    if (!chosen) return this.#requests.request('connect');
    const worker = await this.#election.claim();
    this.#checkOpen();
    if (!worker) throw new PrintError('access-denied', 'Another tab keeps the printer. Reload or close that tab.');
    return worker.connect(chosen);
  }

  /**
   * Makes the printer go on after a cutter jam has been cleared. It works in any tab.
   *
   * @throws `disconnected` after `close()`, and the errors of `Printer.recover()`.
   * @example
   * ```ts
   * if (spool.status.error === 'cutter') await spool.recover();
   * ```
   */
  async recover(): Promise<void> {
    this.#checkOpen();
    return this.#requests.request('recover');
  }

  /**
   * Encodes a receipt for the spool's printer, with its stored logos, and prints nothing.
   *
   * @throws `disconnected` while the spool has no printer yet, and the same errors as the function `encode()`.
   * @example
   * ```ts
   * const { warnings } = await spool.encode(receipt);
   * ```
   */
  async encode(receipt: Receipt | ReceiptSource): Promise<Job> {
    const { profile, device } = this;
    if (!profile || !device) throw new PrintError('disconnected', 'The spool has no printer yet to encode for.');
    return this.printer?.encode(receipt) ?? encodeWithoutPrinter(receipt, profile, device);
  }

  /**
   * Whether the browser has promised not to evict the jobs when the disk runs low. `open()` asks it to.
   *
   * @example
   * ```ts
   * if (!(await spool.persisted())) console.warn('The browser may delete waiting jobs.');
   * ```
   */
  async persisted(): Promise<boolean> {
    await atMost(PERSIST_MS, this.#persisting);
    return (await navigator.storage?.persisted?.()) ?? false;
  }

  /**
   * Closes the spool in this tab, and hands the printer to another tab. A job that this tab is printing is stopped and
   * becomes `unsure`. Queued jobs stay stored.
   *
   * @example
   * ```ts
   * await spool.close();
   * ```
   */
  async close(): Promise<void> {
    if (!this.#ending) await this.#queue.idle();
    await (this.#ending ??= this.#end(0));
  }

  async #start(key: string): Promise<void> {
    // A part that fails to load holds back only the jobs that need it, and those jobs report the failure.
    const loading = preload()
      .catch(ignore)
      .then(() => (this.#loading = false));
    await Promise.all([this.#store.all('printing'), atMost(PRELOAD_MS, loading)]);
    this.#store.listener = {
      cleared: (error) => {
        this.#election.worker?.cancelWaitingJob();
        this.#waiters.wake();
        this.#emit('error', error);
      },
      outdated: (error) => {
        if (this.#ending) return;
        this.#ending = this.#end(UPGRADE_GRACE_MS, error);
        this.#emit('error', error);
      },
    };
    this.#persisting = Promise.resolve(navigator.storage?.persist?.()).catch(ignore);
    this.#channel = new BroadcastChannel(key);
    this.#channel.onmessage = ({ data }: MessageEvent<Message>): void => this.#receive(data);
    this.#election.start();
    this.#send({ type: 'hello' });
  }

  async #end(grace: number, reason?: PrintError): Promise<void> {
    await this.#election.end(grace);
    this.#channel?.close();
    this.#channel = undefined;
    await this.#store.close(reason);
    this.#setView(NO_PRINTER, true);
  }

  #checkOpen(): void {
    if (this.#ending) throw new PrintError('disconnected', 'The spool was closed. Open it again.');
  }

  #createWorker(connect: SpoolOptions['connect'], keepDays: number): QueueWorker {
    return new QueueWorker({
      store: this.#store,
      connect,
      contentOf: ({ content }, profile) => printable(content as StoredContent, profile),
      interruptedMessage: 'The page was closed, reloaded or frozen while the job was printing.',
      keepDays,
      clock: systemClock,
      isLoading: () => this.#loading,
      onJob: (record) => this.#announce(record),
      onProgress: (progress) => this.#announceProgress(progress),
      onPrinter: () => this.#publishPrinter(),
      onError: (error) => {
        this.#send({ type: 'error', error: toFailure(error) });
        this.#emit('error', error);
      },
    });
  }

  #ownerChanged(): void {
    if (this.isOwner) return this.#publishPrinter(true);
    this.#setView(NO_PRINTER, true);
    this.#send({ type: 'hello' });
  }

  #announce(record: JobRecord): void {
    const job = toSpoolJob(record);
    this.#send({ type: 'job', job });
    this.#jobChanged(job);
  }

  #announceProgress(progress: SpoolProgress): void {
    if (progress.sent < progress.total && systemClock.now() - this.#progressAt < PROGRESS_MS) return;
    this.#progressAt = systemClock.now();
    this.#send({ type: 'progress', progress });
    this.#emit('progress', progress);
  }

  #publishPrinter(always = false): void {
    if (!this.isOwner) return;
    const view = updatedView(this.#view, viewOf(this.printer));
    if (always || view !== this.#view) this.#send({ type: 'printer', ...view });
    this.#setView(view, always);
  }

  #setView(view: PrinterView, always: boolean): void {
    const old = this.#view;
    this.#view = updatedView(old, view);
    // The owner's printer starts the warm-up itself. The other tabs read and lay out their own receipts too.
    if (!this.isOwner && this.profile && !old.profile) startWarmUp(this);
    if (always || this.#view !== old) this.#emit('statuschange', this.status);
    // An owner may have died between changing a job and announcing it, so the waiters read the store again.
    this.#waiters.wake();
  }

  #jobChanged(job: SpoolJob): void {
    this.#store.lastStoredId = job.id;
    if (job.state === 'discarded') this.#election.worker?.cancelWaitingJob(job.id);
    this.#election.worker?.wake();
    this.#waiters.wake(job.id);
    this.#emit('jobchange', job);
  }

  #send(message: Message): void {
    this.#channel?.postMessage(message);
  }

  #receive(message: Message): void {
    this.#election.receive(message);
    this.#requests.receive(message);
    if (message.type === 'hello' && this.isOwner) this.#send({ type: 'printer', ...this.#view });
    else if (message.type === 'job') this.#jobChanged(message.job);
    else if (message.type === 'progress') this.#emit('progress', message.progress);
    else if (message.type === 'error') this.#emit('error', new PrintError(message.error.code, message.error.message));
    else if (message.type === 'printer' && !this.isOwner) {
      const { state, status, contact, profile, profileSource, device } = message;
      this.#setView({ state, status, contact, profile, profileSource, device }, false);
    }
  }

  #emit<K extends keyof SpoolEvents>(type: K, detail: SpoolEvents[K]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
