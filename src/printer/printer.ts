import { encodeFor } from '../job/encode.js';
import type { Job } from '../job/job.js';
import { loadCompiler } from '../job/load.js';
import { type ReceiptSource, takeSnapshot } from '../job/snapshot.js';
import type { Counters, Identity, Status } from '../languages/protocol.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { boolean, checked, integer, oneOf } from '../support/checks.js';
import { type Clock, systemClock } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { TypedEventTarget } from '../support/events.js';
import { RunningClock } from '../support/running-clock.js';
import { defaultStore } from '../support/storage.js';
import type { DeviceInfo, Transport } from '../transports/transport.js';
import type { Model } from './device/device-state.js';
import { Connection, type OpenSession, type PrinterState } from './connection.js';
import { snapshotContent, type Printable } from '../job/printable.js';
import { type Diagnosis, diagnose } from './diagnosis.js';
import { History } from './history.js';
import { LogoStore, makeLogos } from './logos/logo-store.js';
import { TaskQueue } from './task-queue.js';
import { testPage } from './test-page.js';
import type { Contact, DeliveryTracker, MaintenanceCommands, Outcome, Queries } from './session.js';
import { silenceWarnings } from './silence-warnings.js';
import { isStopped, sameStatus } from './status.js';
import type { ConnectOptions, LogoSource, PrinterEvents, PrintOptions, PrintResult } from './types.js';
import { StatusPoller } from './status-poller.js';

export type * from './types.js';

/** Something that was made for a model. */
interface ForModel<T> {
  forThisModel(): Promise<T>;
}

/** One printer: its queue, its status and its connection. */
export class Printer extends TypedEventTarget<PrinterEvents> {
  readonly #connection: Connection;
  readonly #queue = new TaskQueue(() => {
    // The last task may have shown which model this is.
    this.#emitChanges(this.#status);
    this.#poller?.start();
  });
  readonly #poller: StatusPoller | undefined;
  readonly #clock: Clock;
  readonly #canvas: CanvasModule | undefined;
  readonly #history: History;
  readonly #logos: LogoStore;
  /** Pending while logos are being stored, which later jobs must wait for. */
  #storing: Promise<unknown> = Promise.resolve();
  #status: Readonly<Status> = {};
  #lastEmitted: { state: PrinterState; contact: Contact; profile?: Profile } = {
    state: 'reconnecting',
    contact: 'away',
  };

  private constructor(transport: Transport, options: ConnectOptions) {
    super();
    const { timeout = 15_000, answers, canvas, storage, remembered } = options;
    const clock = (this.#clock = new RunningClock(options.clock ?? systemClock));
    if (answers !== undefined) checked(boolean, answers, 'answers', 'invalid-argument');
    this.#canvas = canvas;
    this.#logos = new LogoStore(storage ?? defaultStore(), transport.info);
    this.#history = new History(options.clock ?? systemClock);
    this.#connection = new Connection(transport, {
      clock,
      timeout: checked(integer(1, 2 ** 30), timeout, 'timeout', 'invalid-argument'),
      canvas,
      storage,
      answers,
      remembered,
      history: this.#history,
      onStatus: (status) => this.#emitChanges(status),
      onChange: () => this.#emitChanges(this.#status),
    });
    if (options.pollsStatus !== false)
      this.#poller = new StatusPoller(this.#connection, clock, () => this.checkStatus());
  }

  /** Opens the link and greets the printer. After that, it reconnects by itself until `close()`. */
  static async connect(transport: Transport, options: ConnectOptions = {}): Promise<Printer> {
    if (typeof transport?.open !== 'function')
      throw new PrintError(
        'invalid-argument',
        'Printer.connect() needs one transport, such as that of await usb.request(). granted() gives a list, which may be empty.',
      );
    const profile = options.profile === undefined ? undefined : resolveProfile(options.profile);
    const printer = new Printer(transport, options);
    loadCompiler().catch(ignore);
    await printer.#connection.start(profile);
    printer.#poller?.start();
    return printer;
  }

  /** Where none was given, it can change: a printer that was off is detected when it first answers. */
  get profile(): Profile {
    return this.#connection.model.profile;
  }

  /** `fallback` means that the model was not recognised, and that a safe generic profile stands in. */
  get profileSource(): 'given' | 'detected' | 'fallback' {
    return this.#connection.model.source;
  }

  get device(): Readonly<DeviceInfo> {
    return this.#connection.transport.info;
  }

  get state(): PrinterState {
    return this.#connection.state;
  }

  get status(): Readonly<Status> {
    return this.#status;
  }

  /** Whether the printer can be heard. Only while it is `answering` is `status` its own word. */
  get contact(): Contact {
    return this.#connection.contact;
  }

  /** @internal The serial number that the printer itself has given. */
  get signature(): string | undefined {
    return this.#connection.device.twins.serialNumber;
  }

  /**
   * Prints after all earlier jobs. The content is read during this call; a promise of content keeps the place in the
   * queue and is read when it resolves. While the cover is open or the paper is out, the job waits.
   */
  print(content: Printable | Promise<Printable>, options: PrintOptions = {}): Promise<PrintResult> {
    const draft =
      content instanceof Promise ? content.then((ready) => this.#prepareJob(ready)) : this.#prepareJob(content);
    const printing = this.#enqueue(
      draft,
      async (ready, open, turn) => {
        await open.session.detectModelIfUnknown?.(options.signal);
        const job = await ready.forThisModel();
        const outcome = await this.#transfer(job, open, turn, options);
        this.#history.add('job', `${job.bytes.length} bytes ${outcome}`);
        return {
          outcome,
          warnings: [...job.warnings, ...silenceWarnings(outcome, this.contact, this.#connection.device.record)],
        };
      },
      options.signal,
    );
    return printing.catch((error: unknown) => {
      this.#history.addError(error);
      throw error;
    });
  }

  /** What a shop can send for support, as JSON. It holds nothing of any receipt. */
  diagnose(): Diagnosis {
    const { state, contact, status, device, profile, profileSource } = this;
    return diagnose({ state, contact, status, device, profile, profileSource }, this.#history);
  }

  /** @internal The model, with all that is known of how it was chosen. */
  get model(): Model {
    return this.#connection.model;
  }

  /** @internal Asks a printer whose model is not known yet to name it. */
  detectModel(signal?: AbortSignal): Promise<void> {
    return this.#enqueue(undefined, async (_, { session }) => session.detectModelIfUnknown?.(signal), signal);
  }

  /** @internal Refreshes the status, after all earlier jobs. */
  checkStatus(): Promise<void> {
    return this.#queue.add(undefined, async () => this.#connection.session?.check());
  }

  /** @internal Resolves when every job has ended. */
  idle(): Promise<void> {
    return this.#queue.drained();
  }

  /** Encodes for this printer, with its stored logos, and prints nothing. */
  encode(receipt: Receipt | ReceiptSource): Promise<Job> {
    return encodeFor(receipt, this.profile, this.#canvas, this.#logos.logosFor(this.#connection.model));
  }

  /** Opens the cash drawer. Where the model can, it does so also while a job is running or waiting. */
  async openDrawer(drawer: 1 | 2 = 1): Promise<void> {
    checked(oneOf(1, 2), drawer, 'drawer', 'invalid-argument');
    const { session } = this.#connection;
    const canPulse = session?.canPulse?.(this.#queue.length > 0) ?? isStopped(this.status);
    if (canPulse && (await session?.pulse?.(drawer))) return;
    await this.print({ version: 1, content: [{ type: 'drawer', number: drawer }] });
  }

  /** Goes on after a cutter jam has been cleared. */
  async recover(): Promise<void> {
    const { session } = await this.#connection.ready(this.#clock.now());
    await this.#require(session.recover, 'recovery command: switch it off and on instead').call(session);
  }

  /** Goes on over another transport, as after `needs-click`. Waiting jobs are kept. */
  reconnect(transport: Transport): Promise<void> {
    return this.#connection.replace(transport);
  }

  /** Closes the link. Jobs that have not finished are rejected. */
  async close(): Promise<void> {
    const closing = this.#connection.close();
    this.#poller?.stop();
    await closing;
  }

  /** What the printer says of itself. It is empty for a model that cannot say. */
  identify(): Promise<Identity> {
    return this.#query(async (protocol) => (await protocol.identify?.()) ?? {});
  }

  readCounters(): Promise<Counters> {
    return this.#query((protocol) => this.#require(protocol.readCounters, 'maintenance counters')());
  }

  /** Writes the flash, so do it rarely. */
  resetCounters(): Promise<void> {
    return this.#command((protocol) => this.#require(protocol.resetCounters, 'maintenance counters'));
  }

  readMemory(address: number, length: number): Promise<Uint8Array> {
    return this.#query((protocol) => this.#require(protocol.readMemory, 'user memory')(address, length));
  }

  /** User memory takes only bytes of 32 or more. It is flash, so write it rarely. */
  writeMemory(address: number, data: Uint8Array): Promise<void> {
    const copy = data.slice();
    return this.#command((protocol) => this.#require(protocol.writeMemory, 'user memory')(address, copy));
  }

  /** Runs the printer's own self-test, or prints a test page where it has no command for one. */
  async selfTest(): Promise<void> {
    await this.#connection.ready(this.#clock.now());
    await this.print(this.#connection.session?.commands?.selfTest ?? testPage(this.profile));
  }

  /**
   * Makes these the logos that `<thermal-logo name>` prints, in place of all earlier ones. The flash is written only if
   * they differ from what this origin last stored, or with `force`. A model without flash gets them as dots each time.
   */
  async storeLogos(
    sources: Record<string, LogoSource>,
    { force = false }: { force?: boolean } = {},
  ): Promise<{ written: boolean }> {
    const content = Object.values(sources).map((source): ImageBlock => ({
      type: 'image',
      ...(typeof source === 'string' ? { src: source } : source),
    }));
    const snapshot = takeSnapshot({ version: 1, content }, this.#canvas);
    const set = { names: Object.keys(sources), snapshot };
    const making = this.#forModel((model) => makeLogos(set, model));
    const stored = this.#enqueue(making, async (ready, open, turn) => {
      await open.session.detectModelIfUnknown?.();
      const write = (bytes: Uint8Array): Promise<Outcome> => this.#transfer(this.#rawJob(bytes), open, turn);
      const logos = await ready.forThisModel();
      return { written: await this.#logos.store(set, logos, this.#connection.model, { force, write }) };
    });
    this.#storing = stored.catch(ignore);
    return stored;
  }

  /** Takes its copy of the content before it first waits. */
  async #prepareJob(content: Printable): Promise<ForModel<Job>> {
    const encode = snapshotContent(content, this.#canvas);
    const storing = this.#storing;
    return this.#forModel((model) => encode({ ...model, logos: storing.then(() => this.#logos.logosFor(model)) }));
  }

  /** Starts work for the present model at once. It is done again if the printer turns out to be another. */
  async #forModel<T>(make: (model: Model) => Promise<T>): Promise<ForModel<T>> {
    const { model } = this.#connection;
    const made = make(model);
    // What does not suit a stand-in profile may well suit the printer.
    if (model.retry && this.contact === 'away') made.catch(ignore);
    else await made;
    return { forThisModel: () => (this.profile === model.profile ? made : make(this.#connection.model)) };
  }

  #rawJob(bytes: Uint8Array): Job {
    const { profile, language } = this.#connection.model;
    return { ...language.split(bytes, profile), warnings: [], profile };
  }

  /** Gives a task its turn on an open link. */
  #enqueue<Input, Result>(
    input: Input | Promise<Input>,
    task: (input: Input, open: OpenSession, turn: DeliveryTracker) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    const askedAt = this.#clock.now();
    this.#poller?.stop();
    const work = (ready: Input, turn: DeliveryTracker): Promise<Result> =>
      this.#connection.use((open) => task(ready, open, turn), { askedAt, signal, hasStarted: turn.hasStarted });
    return this.#queue.add(input, work, signal);
  }

  #transfer(
    job: Job,
    { session }: OpenSession,
    tracker: DeliveryTracker,
    { signal, onStart, onProgress }: PrintOptions = {},
  ): Promise<Outcome> {
    const progress = (sent: number): void => {
      const detail = { sent, total: job.bytes.length };
      this.#emit('progress', detail);
      // In its own microtask, so that a fault in the app's callback is reported without cutting the job off.
      if (onProgress) queueMicrotask(() => onProgress(detail));
    };
    return session.deliver({ ...tracker, job, signal, prepare: onStart, progress });
  }

  /** A web service answers no questions, so it is treated as a model that has none of these. */
  #query<T>(ask: (queries: Queries) => Promise<T>): Promise<T> {
    return this.#enqueue(undefined, (_, { session }) => session.query?.(ask) ?? ask({}));
  }

  #command(make: (commands: MaintenanceCommands) => Uint8Array): Promise<void> {
    return this.#enqueue(undefined, async (_, open, tracker) => {
      await this.#transfer(this.#rawJob(make(open.session.commands ?? {})), open, tracker);
    });
  }

  /** Tells the app of whatever has changed. */
  #emitChanges(status: Status): void {
    const { state, contact } = this;
    const profile = this.#connection.device.model?.profile;
    const before = this.#lastEmitted;
    const statusChanged = !sameStatus(status, this.#status);
    this.#lastEmitted = { state, contact, profile };
    if (statusChanged) {
      this.#status = Object.freeze({ ...status });
      this.#history.add('status', JSON.stringify(status));
    }
    if (state !== before.state) {
      this.#history.add('state', state);
      this.#emit('statechange', state);
    }
    // A change of state says all that there is to say of the contact and the model.
    const learnt = state === before.state && (contact !== before.contact || profile !== before.profile);
    if (statusChanged || learnt) this.#emit('statuschange', this.#status);
  }

  #require<T>(feature: T | undefined, name: string): T {
    if (feature) return feature;
    throw new PrintError('unsupported', `The ${this.profile.name} has no ${name}.`);
  }

  #emit<K extends keyof PrinterEvents>(type: K, detail: PrinterEvents[K]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
