import type { Status } from '../languages/protocol.js';
import { preload } from '../preload.js';
import type { PrinterState } from '../printer/connection.js';
import type { Printable } from '../printer/content.js';
import type { Printer } from '../printer/printer.js';
import { sameStatus } from '../printer/status.js';
import { checked, integer, matching } from '../support/checks.js';
import { ignore, PrintError, quote } from '../support/errors.js';
import { TypedEventTarget } from '../support/events.js';
import { toStored } from './content.js';
import { Owner } from './owner.js';
import { type JobRecord, type SpoolJob, type SpoolJobState, toSpoolJob } from './record.js';
import { JobStore } from './store.js';

export interface SpoolOptions {
  /** One for each printer, such as `till` and `kitchen`. Tabs that use the same name share the printer. */
  name: string;
  /** Called in the owning tab only, again and again until it gives a printer. */
  connect(): Promise<Printer | undefined> | Printer | undefined;
  /** How long a finished job's id is remembered. Default: 30. */
  keepDays?: number;
}

export interface SpoolEvents {
  jobchange: CustomEvent<SpoolJob>;
  /** `state`, `status` or `isOwner` has changed. */
  statuschange: CustomEvent<Status>;
  /** In the owning tab: connecting or storing has failed, and will be tried again. */
  error: CustomEvent<PrintError>;
}

/** What tabs tell each other. Tabs of different releases may meet, so this is part of the stored format. */
type Message =
  { type: 'hello' } | { type: 'job'; job: SpoolJob } | { type: 'printer'; state: PrinterState; status: Status };

const nonEmpty = matching(/./s, 'a string that is not empty');

/** A queue for one printer that outlives the page, and that all tabs of an origin share. */
export class Spool extends TypedEventTarget<SpoolEvents> {
  readonly #store: JobStore;
  readonly #channel: BroadcastChannel;
  readonly #closing = new AbortController();
  #owner: Owner | undefined;
  #owning: Promise<unknown> = Promise.resolve();
  #lastSubmission: Promise<unknown> = Promise.resolve();
  #printer: { state: PrinterState; status: Status } = { state: 'reconnecting', status: {} };

  private constructor(store: JobStore, key: string) {
    super();
    this.#store = store;
    this.#channel = new BroadcastChannel(key);
    this.#channel.onmessage = ({ data }: MessageEvent<Message>): void => this.#receive(data);
  }

  /** It also loads every part of the library, so that printing goes on offline. */
  static async open({ name, connect, keepDays = 30 }: SpoolOptions): Promise<Spool> {
    checked(nonEmpty, name, 'name', 'invalid-argument');
    checked(integer(1, 36_500), keepDays, 'keepDays', 'invalid-argument');
    if (typeof connect !== 'function')
      throw new PrintError('invalid-argument', 'connect must be a function that returns a Printer.');
    if (!globalThis.navigator?.locks)
      throw new PrintError('unsupported', 'The spool needs Web Locks, which pages have over HTTPS or from localhost.');
    const store = new JobStore(name);
    // A part that fails to load fails the job that needs it, with the reason.
    await Promise.all([store.all('printing'), preload().catch(ignore)]);
    void navigator.storage?.persist?.().catch(ignore);
    const key = `thermal-receipt-spool:${name}`;
    const spool = new Spool(store, key);
    spool.#owning = navigator.locks
      .request(key, { signal: spool.#closing.signal }, () => spool.#own(connect, keepDays))
      .catch(ignore);
    spool.#send({ type: 'hello' });
    return spool;
  }

  /** Whether this tab drives the printer. */
  get isOwner(): boolean {
    return this.#owner !== undefined;
  }

  /** In the owning tab only. */
  get printer(): Printer | undefined {
    return this.#owner?.printer;
  }

  /** The printer's state, in every tab. It is `reconnecting` until the owner has a printer. */
  get state(): PrinterState {
    return this.#closing.signal.aborted ? 'closed' : this.#printer.state;
  }

  get status(): Readonly<Status> {
    return this.#printer.status;
  }

  /** Resolves once the job is safely stored. With an id that is known already, it stores nothing and returns that job. */
  async submit(content: Printable, { id = crypto.randomUUID() }: { id?: string } = {}): Promise<SpoolJob> {
    checked(nonEmpty, id, 'id', 'invalid-argument');
    const stored = toStored(content);
    stored.catch(ignore);
    // Pictures take time to load, and must not let a later job overtake.
    const submission = this.#lastSubmission.then(async () => {
      const now = Date.now();
      return (
        (await this.#store.get(id)) ??
        this.#announce(
          await this.#store.add({
            version: 1,
            id,
            state: 'queued',
            submittedAt: now,
            updatedAt: now,
            ...(await stored),
          }),
        )
      );
    });
    this.#lastSubmission = submission.catch(ignore);
    return toSpoolJob(await submission);
  }

  /** All jobs that are remembered, or those in one state, oldest first. */
  async jobs(state?: SpoolJobState): Promise<SpoolJob[]> {
    return (await this.#store.all(state)).map(toSpoolJob);
  }

  /** Resolves when the job is neither queued nor printing any more, whichever tab prints it. */
  async settled(id: string): Promise<SpoolJob> {
    for (;;) {
      const listening = new AbortController();
      const changed = new Promise((resolve) => {
        this.addEventListener('jobchange', ({ detail }) => detail.id === id && resolve(null), {
          signal: listening.signal,
        });
        this.addEventListener('statuschange', resolve, { signal: listening.signal });
      });
      try {
        const record = await this.#store.get(id);
        if (!record) throw new PrintError('invalid-argument', `The spool has no job ${quote(id)}.`);
        if (record.state !== 'queued' && record.state !== 'printing') return toSpoolJob(record);
        await changed;
      } finally {
        listening.abort();
      }
    }
  }

  /** Queues an `unsure` or `failed` job again, in its old place. */
  reprint(id: string): Promise<SpoolJob> {
    return this.#move(id, ['unsure', 'failed'], { state: 'queued', error: undefined });
  }

  /** Gives up a job that is not printing, and drops its content. Its id stays used. */
  discard(id: string): Promise<SpoolJob> {
    return this.#move(id, ['queued', 'unsure', 'failed'], { state: 'discarded' });
  }

  /** Hands the printer to another tab. A job that is printing is stopped and becomes `unsure`. */
  async close(): Promise<void> {
    if (this.#closing.signal.aborted) return;
    await this.#lastSubmission;
    this.#closing.abort();
    await this.#owning;
    this.#channel.close();
    await this.#store.close();
    this.dispatchEvent(new CustomEvent('statuschange', { detail: this.status }));
  }

  async #own(connect: SpoolOptions['connect'], keepDays: number): Promise<void> {
    this.#owner = new Owner({
      store: this.#store,
      connect,
      keepDays,
      signal: this.#closing.signal,
      onJob: (record) => this.#announce(record),
      onPrinter: () => this.#publishPrinter(),
      onError: (detail) => this.dispatchEvent(new CustomEvent('error', { detail })),
    });
    this.#publishPrinter(true);
    await this.#owner.run();
    this.#owner = undefined;
  }

  async #move(id: string, from: SpoolJobState[], changes: Partial<JobRecord>): Promise<SpoolJob> {
    const record = await this.#store.move(id, from, changes);
    if (!record)
      throw new PrintError('invalid-argument', `The spool has no job ${quote(id)} that is ${from.join(' or ')}.`);
    return toSpoolJob(this.#announce(record));
  }

  #announce(record: JobRecord): JobRecord {
    const message = { type: 'job', job: toSpoolJob(record) } as const;
    this.#send(message);
    this.#receive(message);
    return record;
  }

  #publishPrinter(always = false): void {
    const { state = 'reconnecting', status = {} } = this.printer?.state === 'closed' ? {} : (this.printer ?? {});
    if (!always && state === this.#printer.state && sameStatus(status, this.status)) return;
    const message = { type: 'printer', state, status } as const;
    this.#send(message);
    this.#receive(message);
  }

  #send(message: Message): void {
    this.#channel.postMessage(message);
  }

  #receive(message: Message): void {
    if (message.type === 'hello' && this.#owner) this.#send({ type: 'printer', ...this.#printer });
    if (message.type === 'job') {
      this.#owner?.poke();
      this.dispatchEvent(new CustomEvent('jobchange', { detail: message.job }));
    } else if (message.type === 'printer') {
      this.#printer = { state: message.state, status: message.status };
      this.dispatchEvent(new CustomEvent('statuschange', { detail: message.status }));
    }
  }
}
