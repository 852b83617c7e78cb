import type { Job } from '../job/job.js';
import type { ReceiptSource } from '../job/snapshot.js';
import type { Status } from '../languages/protocol.js';
import { preload } from '../preload.js';
import type { PrinterState } from '../printer/connection.js';
import type { Printable } from '../job/printable.js';
import type { Printer } from '../printer/printer.js';
import type { Contact } from '../printer/session.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { checked, integer, matching } from '../support/checks.js';
import { systemClock } from '../support/clock.js';
import { ignore, PrintError, quote } from '../support/errors.js';
import { TypedEventTarget } from '../support/events.js';
import type { DeviceInfo, Transport } from '../transports/transport.js';
import { checkPrintable, encodeWithoutPrinter } from './printable.js';
import { toStored } from './content.js';
import { OwnerRequests, toFailure } from './tabs/owner-requests.js';
import { knownProfile, type Message, type PrinterView, type SpoolProgress, viewOf } from './tabs/messages.js';
import { QueueWorker } from './queue/queue-worker.js';
import { OwnerElection } from './tabs/owner-election.js';
import { isPending, type JobRecord, type SpoolJob, type SpoolJobState, toSpoolJob } from './queue/record.js';
import { clearedError, JobStore } from './store.js';

export interface SpoolOptions {
  /** One for each printer, such as `till` and `kitchen`. Tabs that use the same name share the printer. */
  name: string;
  /**
   * Called in the owning tab only: again and again until it gives a printer, and for a spare while that one stays away.
   * `chosen` is the transport that was given to `Spool.connect()`.
   */
  connect(chosen?: Transport): Promise<Printer | undefined> | Printer | undefined;
  /** How long a finished job's id is remembered, at least. Default: 30. */
  keepDays?: number;
}

export interface SpoolEvents {
  jobchange: CustomEvent<SpoolJob>;
  /** `isOwner`, or something that the spool tells of its printer, has changed. */
  statuschange: CustomEvent<Status>;
  progress: CustomEvent<SpoolProgress>;
  /** Connecting, loading or storing has failed, or the storage was cleared. The spool goes on unless it is `closed`. */
  error: CustomEvent<PrintError>;
}

const nonEmpty = matching(/./s, 'a string that is not empty');
const NO_PRINTER = viewOf(undefined);

/** How long `open()` waits for the library's parts. A network that stalls must not keep plain jobs from printing. */
const PRELOAD_MS = 10_000;
/** Firefox asks the user whether storage may persist, and gives no answer until then. */
const PERSIST_MS = 1000;
/** How long a newer release's upgrade is held up for a job that is printing. */
const UPGRADE_GRACE_MS = 10_000;
const CHECK_TIMEOUT_MS = 10_000;
const PROGRESS_MS = 100;

/** Settles as `work` does, but resolves after `limit` milliseconds at the latest. */
function atMost(limit: number, work: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = systemClock.after(limit, () => resolve(undefined));
    work.finally(cancel).then(resolve, reject);
  });
}

/** A queue for one printer that outlives the page, and that all tabs of an origin share. */
export class Spool extends TypedEventTarget<SpoolEvents> {
  readonly #store: JobStore;
  readonly #election: OwnerElection;
  readonly #requests: OwnerRequests;
  /** Wakes the waits of `settled()`, each of which says whose job it is for. */
  readonly #waits = new Map<() => void, string>();
  #channel: BroadcastChannel | undefined;
  #view = NO_PRINTER;
  #loading = true;
  #persisting: Promise<unknown> = Promise.resolve();
  #lastSubmission: Promise<unknown> = Promise.resolve();
  #progressAt = -Infinity;
  #ending: Promise<void> | undefined;

  private constructor(key: string, connect: SpoolOptions['connect'], keepDays: number) {
    super();
    const store = (this.#store = new JobStore(key));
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

  /** It also loads every part of the library, so that printing goes on offline. */
  static async open({ name, connect, keepDays = 30 }: SpoolOptions): Promise<Spool> {
    checked(nonEmpty, name, 'name', 'invalid-argument');
    checked(integer(1, 36_500), keepDays, 'keepDays', 'invalid-argument');
    if (typeof connect !== 'function')
      throw new PrintError('invalid-argument', 'connect must be a function that returns a Printer.');
    if (!globalThis.navigator?.locks)
      throw new PrintError('unsupported', 'The spool needs Web Locks, which pages have over HTTPS or from localhost.');
    const key = `thermal-receipt-spool:${name}`;
    const spool = new Spool(key, connect, keepDays);
    await spool.#start(key);
    return spool;
  }

  /** Whether this tab drives the printer. */
  get isOwner(): boolean {
    return this.#election.worker !== undefined;
  }

  /** In the owning tab only. */
  get printer(): Printer | undefined {
    return this.#election.worker?.printer;
  }

  /** The printer's state, in every tab. It is `reconnecting` until the owner has a printer. */
  get state(): PrinterState {
    return this.#ending ? 'closed' : this.#view.state;
  }

  get status(): Readonly<Status> {
    return this.#view.status;
  }

  /** This and the next three are the printer's, in every tab. They are undefined until the owner has a printer. */
  get contact(): Contact | undefined {
    return this.#view.contact;
  }

  get profile(): Profile | undefined {
    return this.#view.profile;
  }

  get profileSource(): Printer['profileSource'] | undefined {
    return this.#view.profileSource;
  }

  get device(): Readonly<DeviceInfo> | undefined {
    return this.#view.device;
  }

  /**
   * Resolves once the job is safely stored, and rejects what `print()` would refuse. With an id that is known already,
   * it stores nothing and returns that job. A promise of content keeps its place in the queue.
   */
  async submit(
    content: Printable | Promise<Printable>,
    { id = crypto.randomUUID() }: { id?: string } = {},
  ): Promise<SpoolJob> {
    checked(nonEmpty, id, 'id', 'invalid-argument');
    const stored = content instanceof Promise ? content.then((ready) => this.#prepare(ready)) : this.#prepare(content);
    stored.catch(ignore);
    // Pictures take time to load, and must not let a later job overtake.
    const submission = this.#lastSubmission.then(async () => {
      const known = await this.#store.get(id);
      if (known) return known;
      const ready = await stored;
      const now = Date.now();
      return this.#announce(
        await this.#store.add({ version: 1, id, state: 'queued', submittedAt: now, updatedAt: now, ...ready }),
      );
    });
    this.#lastSubmission = submission.catch(ignore);
    return toSpoolJob(await submission);
  }

  /** All jobs that are remembered, or those in one state, oldest first. */
  async jobs(state?: SpoolJobState): Promise<SpoolJob[]> {
    return (await this.#store.all(state)).map(toSpoolJob);
  }

  /**
   * Resolves when the job is neither queued nor printing any more, whichever tab prints it. It rejects with
   * `storage-failed` if the storage is cleared first. The signal ends only the wait, and leaves the job as it is.
   */
  async settled(id: string, { signal }: { signal?: AbortSignal } = {}): Promise<SpoolJob> {
    for (let isKnown = false; ; isKnown = true) {
      let wake = ignore;
      const changed = new Promise<void>((resolve) => (wake = resolve));
      this.#waits.set(wake, id);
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
        this.#waits.delete(wake);
        signal?.removeEventListener('abort', wake);
      }
    }
  }

  /** Queues an `unsure` or `failed` job again, in its old place. */
  reprint(id: string): Promise<SpoolJob> {
    return this.#move(id, ['unsure', 'failed'], { state: 'queued', error: undefined, attempt: undefined });
  }

  /** Gives up a job that is not printing, and drops its content. Its id stays used. */
  discard(id: string): Promise<SpoolJob> {
    return this.#move(id, ['queued', 'unsure', 'failed'], { state: 'discarded' });
  }

  /**
   * Prints on the device that a person has chosen in this tab, as after `needs-click`. A transport cannot pass between
   * tabs, so this one becomes the owner. Without a transport, the owner calls the option `connect` now.
   */
  async connect(chosen?: Transport): Promise<void> {
    if (chosen !== undefined && typeof chosen?.open !== 'function')
      throw new PrintError('invalid-argument', 'Spool.connect() takes one transport, or nothing.');
    this.#checkOpen();
    if (!chosen) return this.#requests.request('connect');
    const owner = await this.#election.claim();
    this.#checkOpen();
    if (!owner) throw new PrintError('access-denied', 'Another tab keeps the printer. Reload or close that tab.');
    return owner.connect(chosen);
  }

  /** Goes on after a cutter jam has been cleared, from any tab. */
  async recover(): Promise<void> {
    this.#checkOpen();
    return this.#requests.request('recover');
  }

  /** Encodes for the spool's printer, with its stored logos, and prints nothing. It needs `profile` to be known. */
  async encode(receipt: Receipt | ReceiptSource): Promise<Job> {
    const { profile, device } = this;
    if (!profile || !device) throw new PrintError('disconnected', 'The spool has no printer yet to encode for.');
    return this.printer?.encode(receipt) ?? encodeWithoutPrinter(receipt, profile, device);
  }

  /** Whether the browser has promised not to evict the jobs when the disk runs low. `open()` asks it to. */
  async persisted(): Promise<boolean> {
    await atMost(PERSIST_MS, this.#persisting);
    return (await navigator.storage?.persisted?.()) ?? false;
  }

  /** Hands the printer to another tab. A job that is printing is stopped and becomes `unsure`. */
  async close(): Promise<void> {
    if (!this.#ending) await this.#lastSubmission;
    await (this.#ending ??= this.#end(0));
  }

  async #start(key: string): Promise<void> {
    // A part that fails to load holds back only the jobs that need it, with the reason.
    const loading = preload()
      .catch(ignore)
      .then(() => (this.#loading = false));
    await Promise.all([this.#store.all('printing'), atMost(PRELOAD_MS, loading)]);
    this.#store.listener = {
      cleared: (error) => {
        this.#election.worker?.cancelWaitingJob();
        this.#wake();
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
    this.#show(NO_PRINTER, true);
  }

  #checkOpen(): void {
    if (this.#ending) throw new PrintError('disconnected', 'The spool was closed. Open it again.');
  }

  /** Reads the content before it first waits. */
  async #prepare(content: Printable): Promise<Pick<JobRecord, 'content' | 'warnings'>> {
    const profile = knownProfile(this.#view);
    const stored = await toStored(content, profile);
    // The trial may wait for code or a font that never comes, and the job must be stored all the same.
    if (stored.content && !this.#loading) await atMost(CHECK_TIMEOUT_MS, checkPrintable(stored.content, profile));
    return stored;
  }

  #createWorker(connect: SpoolOptions['connect'], keepDays: number): QueueWorker {
    return new QueueWorker({
      store: this.#store,
      connect,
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
    this.#show(NO_PRINTER, true);
    this.#send({ type: 'hello' });
  }

  async #move(id: string, from: SpoolJobState[], changes: Partial<JobRecord>): Promise<SpoolJob> {
    const record = await this.#store.move(id, from, changes);
    if (!record)
      throw new PrintError('invalid-argument', `The spool has no job ${quote(id)} that is ${from.join(' or ')}.`);
    return toSpoolJob(this.#announce(record));
  }

  #announce(record: JobRecord): JobRecord {
    const job = toSpoolJob(record);
    this.#send({ type: 'job', job });
    this.#jobChanged(job);
    return record;
  }

  #announceProgress(progress: SpoolProgress): void {
    if (progress.sent < progress.total && systemClock.now() - this.#progressAt < PROGRESS_MS) return;
    this.#progressAt = systemClock.now();
    this.#send({ type: 'progress', progress });
    this.#emit('progress', progress);
  }

  #publishPrinter(always = false): void {
    if (!this.isOwner) return;
    const view = viewOf(this.printer);
    if (always || !same(view, this.#view)) this.#send({ type: 'printer', ...view });
    this.#show(view, always);
  }

  #show(view: PrinterView, always: boolean): void {
    const isNew = !same(view, this.#view);
    // An equal profile stays the same object, so that nobody has to draw a preview again.
    if (isNew) this.#view = same(view.profile, this.profile) ? { ...view, profile: this.profile } : view;
    if (isNew || always) this.#emit('statuschange', this.status);
    // An owner may have died between a change and its announcement.
    this.#wake();
  }

  #jobChanged(job: SpoolJob): void {
    this.#store.lastStoredId = job.id;
    if (job.state === 'discarded') this.#election.worker?.cancelWaitingJob(job.id);
    this.#election.worker?.wake();
    this.#wake(job.id);
    this.#emit('jobchange', job);
  }

  #wake(id?: string): void {
    for (const [wake, waitsFor] of this.#waits) if (waitsFor === (id ?? waitsFor)) wake();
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
      this.#show({ state, status, contact, profile, profileSource, device }, false);
    }
  }

  #emit<K extends keyof SpoolEvents>(type: K, detail: SpoolEvents[K]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
