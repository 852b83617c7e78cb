import { encodeFor } from '../job/encode.js';
import type { Job } from '../job/job.js';
import { loadCompiler } from '../job/load.js';
import type { Printable } from '../job/printable.js';
import type { ReceiptSource } from '../job/snapshot.js';
import { startWarmUp } from '../job/warm-up.js';
import type { Counters, Identity, Status } from '../languages/protocol.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { boolean, checked, integer, oneOf } from '../support/checks.js';
import { type Clock, systemClock } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { lazy } from '../support/lazy.js';
import { TypedEventTarget } from '../support/events.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import { RunningClock } from '../support/running-clock.js';
import { defaultStore } from '../support/storage.js';
import type { Warning } from '../support/warnings.js';
import type { DeviceInfo, Transport } from '../transports/transport.js';
import { Connection, type PrinterState } from './connection.js';
import type { Model } from './device/device-state.js';
import { type Diagnosis, diagnose } from './diagnosis.js';
import { History } from './history.js';
import { JobRunner } from './job-runner.js';
import { LogoStore } from './logos/logo-store.js';
import type { Contact } from './session.js';
import { isStopped, sameStatus } from './status.js';
import { StatusPoller } from './status-poller.js';
import { TaskQueue } from './task-queue.js';
import { DEFAULT_TIMEOUT_MS } from './time-limits.js';
import type { ConnectOptions, LogoSource, PrinterEvents, PrintOptions, PrintResult } from './types.js';

export type * from './types.js';

const loadTestPage = lazy('the test page', () => import('./test-page.js'), 'common');

const CONNECT_OPTIONS: OptionNames<ConnectOptions> = {
  profile: true,
  timeout: true,
  answers: true,
  canvas: true,
  storage: true,
  clock: true,
  pollsStatus: false,
  remembered: false,
};

export const PRINT_OPTIONS: OptionNames<PrintOptions> = { signal: true, onProgress: true, onStart: true };

/**
 * One printer, with its queue of jobs, its status and its connection. {@link Printer.connect} makes one. Its events are
 * in {@link PrinterEvents}.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { usb } from 'thermal-receipt/usb';
 *
 * const printer = await Printer.connect(await usb.request()); // Call this from a click.
 * await printer.print({ version: 1, content: [{ type: 'text', text: 'Hello' }] });
 * await printer.close();
 * ```
 */
export class Printer extends TypedEventTarget<PrinterEvents> {
  readonly #connection: Connection;
  readonly #queue = new TaskQueue(() => {
    // The last task may have shown which model this is.
    this.#emitChanges(this.#status);
    this.#poller?.start();
  });
  readonly #jobs: JobRunner;
  readonly #poller: StatusPoller | undefined;
  readonly #clock: Clock;
  readonly #canvas: CanvasModule | undefined;
  readonly #history: History;
  readonly #logos: LogoStore;
  /** The warnings for options of `connect()` that were ignored. Every job repeats them. */
  readonly #ignored: Warning[];
  #status: Readonly<Status> = {};
  #lastEmitted: { state: PrinterState; contact: Contact; profile?: Profile } = {
    state: 'reconnecting',
    contact: 'away',
  };

  private constructor(transport: Transport, options: ConnectOptions) {
    super();
    const { timeout = DEFAULT_TIMEOUT_MS, answers, canvas, storage, remembered, pollsStatus = true } = options;
    const clock = (this.#clock = new RunningClock(options.clock ?? systemClock));
    if (answers !== undefined) checked(boolean, answers, 'answers', 'invalid-argument');
    this.#ignored = unknownOptions('Printer.connect()', options, CONNECT_OPTIONS);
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
    this.#jobs = new JobRunner({
      connection: this.#connection,
      queue: this.#queue,
      logos: this.#logos,
      history: this.#history,
      clock,
      canvas,
      onBusy: () => this.#poller?.stop(),
      onProgress: (progress) => this.#emit('progress', progress),
    });
    if (pollsStatus) this.#poller = new StatusPoller(this.#connection, clock, () => this.checkStatus());
  }

  /**
   * Opens the link, and reads the printer's model and status. After that, it reconnects by itself until `close()`.
   *
   * @param transport The way to the printer, such as the result of `usb.request()` or `network.epson()`.
   * @throws `invalid-argument` or `invalid-profile` for a wrong transport, option or profile.
   * @throws `access-denied` if the system, a policy or another tab refuses the device.
   * @throws `disconnected` if the printer cannot be reached, and `needs-click` if a person must choose it again.
   * @throws `unsupported` if the device takes no printer commands.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { usb } from 'thermal-receipt/usb';
   *
   * const printer = await Printer.connect(await usb.request(), { profile: 'epson-tm-t20' });
   * ```
   */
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
    if (!options.clock) startWarmUp(printer);
    return printer;
  }

  /** The printer's model. If no profile was given, it can change: a printer that was off is detected when it first answers. */
  get profile(): Profile {
    return this.#connection.model.profile;
  }

  /** Where `profile` comes from. `fallback` means that the model was not recognised, and a generic profile is used. */
  get profileSource(): 'given' | 'detected' | 'fallback' {
    return this.#connection.model.source;
  }

  /** The link, and the ids that the device has on it. */
  get device(): Readonly<DeviceInfo> {
    return this.#connection.transport.info;
  }

  /** The state of the link. The event `statechange` reports each change. */
  get state(): PrinterState {
    return this.#connection.state;
  }

  /** Paper, cover, drawer and faults, as the printer last reported them. The event `statuschange` reports each change. */
  get status(): Readonly<Status> {
    return this.#status;
  }

  /** Whether the printer answers. `status` comes from the printer itself only while this is `answering`. */
  get contact(): Contact {
    return this.#connection.contact;
  }

  /** @internal The serial number that the printer itself has given. */
  get signature(): string | undefined {
    return this.#connection.device.twins.serialNumber;
  }

  /** @internal The model, with all that is known of how it was chosen. */
  get model(): Model {
    return this.#connection.model;
  }

  /**
   * Prints after all earlier jobs. The content is read during this call. A promise of content keeps its place in the
   * queue, and is read when it resolves. While the cover is open or the paper is out, the job waits.
   *
   * @throws `invalid-receipt`, `image-failed`, `does-not-fit`, `limit-exceeded` or `needs-canvas` if the content cannot
   * be printed, and `invalid-profile` for a job that was encoded for another printer. Nothing is sent then.
   * @throws `disconnected`, `timeout`, `needs-click`, `printer-error` or `data-lost` if the printer or its link fails,
   * and `aborted` if the signal fires. It is safe to print again only if the error's `delivery` is `none`.
   * @example
   * ```ts
   * const { outcome, warnings } = await printer.print(receipt, { signal: AbortSignal.timeout(60_000) });
   * ```
   */
  print(content: Printable | Promise<Printable>, options: PrintOptions = {}): Promise<PrintResult> {
    const { warnings = [] } = this.#connection.transport;
    const ignored = [...warnings, ...this.#ignored, ...unknownOptions('print()', options, PRINT_OPTIONS)];
    return this.#jobs.print(content, options).then((result) => withWarnings(result, ignored));
  }

  /**
   * Encodes a receipt for this printer, with its stored logos, and prints nothing.
   *
   * @throws The same errors as the function `encode()`.
   * @example
   * ```ts
   * const job = await printer.encode(receipt);
   * if (job.warnings.length === 0) await printer.print(job);
   * ```
   */
  encode(receipt: Receipt | ReceiptSource): Promise<Job> {
    return encodeFor(receipt, this.profile, this.#canvas, this.#logos.logosFor(this.#connection.model));
  }

  /**
   * Opens the cash drawer. Where the model can, it does so also while a job is running or waiting.
   *
   * @param drawer Which of the printer's two drawer outputs gets the pulse.
   * @throws `invalid-argument` for another number, and the errors of {@link Printer.print} if the printer is away.
   * @example
   * ```ts
   * await printer.openDrawer();
   * ```
   */
  async openDrawer(drawer: 1 | 2 = 1): Promise<void> {
    checked(oneOf(1, 2), drawer, 'drawer', 'invalid-argument');
    const { session } = this.#connection;
    const canPulse = session?.canPulse?.(this.#queue.isBusy) ?? isStopped(this.status);
    if (canPulse && (await session?.pulse?.(drawer))) return;
    await this.print({ version: 1, content: [{ type: 'drawer', number: drawer }] });
  }

  /**
   * Makes the printer go on after a cutter jam has been cleared.
   *
   * @throws `unsupported` if the model has no command for it. Switch the printer off and on instead.
   * @example
   * ```ts
   * if (printer.status.error === 'cutter') await printer.recover();
   * ```
   */
  async recover(): Promise<void> {
    const { session } = await this.#connection.ready(this.#clock.now());
    await this.#require(session.recover, 'recovery command: switch it off and on instead').call(session);
  }

  /**
   * Connects through another transport, and keeps the waiting jobs. Use it in the state `needs-click`.
   *
   * @throws `disconnected` after `close()`, and the errors of {@link Printer.connect} if the device cannot be opened.
   * @example
   * ```ts
   * import { usb } from 'thermal-receipt/usb';
   *
   * if (printer.state === 'needs-click') await printer.reconnect(await usb.request()); // Call this from a click.
   * ```
   */
  reconnect(transport: Transport): Promise<void> {
    return this.#connection.replace(transport);
  }

  /**
   * Closes the link. Jobs that have not finished are rejected with `disconnected`. Call it at the end of a Node script.
   *
   * @example
   * ```ts
   * await printer.close();
   * ```
   */
  async close(): Promise<void> {
    const closing = this.#connection.close();
    this.#poller?.stop();
    await closing;
  }

  /**
   * Asks the printer for its maker, model, firmware and serial number. The result is empty for a model that cannot say.
   *
   * @throws `disconnected` or `timeout` if the printer is away.
   * @example
   * ```ts
   * const { model, serialNumber } = await printer.identify();
   * ```
   */
  identify(): Promise<Identity> {
    return this.#jobs.query(async (queries) => (await queries.identify?.()) ?? {});
  }

  /**
   * Reads the maintenance counters: lines, head pulses, cuts and hours.
   *
   * @throws `unsupported` if the model has no counters, and `timeout` if it does not answer.
   * @example
   * ```ts
   * const { cuts } = await printer.readCounters();
   * console.log(cuts.total);
   * ```
   */
  readCounters(): Promise<Counters> {
    return this.#jobs.query((queries) => this.#require(queries.readCounters, 'maintenance counters')());
  }

  /**
   * Sets the maintenance counters to zero. This writes the printer's flash, which wears out, so do it rarely.
   *
   * @throws `unsupported` if the model has no counters.
   * @example
   * ```ts
   * await printer.resetCounters();
   * ```
   */
  resetCounters(): Promise<void> {
    return this.#jobs.sendCommand((commands) => this.#require(commands.resetCounters, 'maintenance counters'));
  }

  /**
   * Reads `length` bytes of the printer's user memory, which has the addresses 0 to 1023.
   *
   * @throws `unsupported` if the model has no user memory, `invalid-argument` for bytes outside it, and `timeout` if
   * the printer does not answer.
   * @example
   * ```ts
   * const name = new TextDecoder().decode(await printer.readMemory(0, 6));
   * ```
   */
  readMemory(address: number, length: number): Promise<Uint8Array> {
    return this.#jobs.query((queries) => this.#require(queries.readMemory, 'user memory')(address, length));
  }

  /**
   * Writes the printer's user memory, which has the addresses 0 to 1023. It is flash, which wears out, so write it
   * rarely.
   *
   * @throws `unsupported` if the model has no user memory.
   * @throws `invalid-argument` for a byte with a value below 32, or for data that does not fit.
   * @example
   * ```ts
   * await printer.writeMemory(0, new TextEncoder().encode('Till 2'));
   * ```
   */
  writeMemory(address: number, data: Uint8Array): Promise<void> {
    const copy = data.slice();
    return this.#jobs.sendCommand((commands) => this.#require(commands.writeMemory, 'user memory')(address, copy));
  }

  /**
   * Runs the printer's own self-test, or prints a test page where it has no command for one.
   *
   * @throws The errors of {@link Printer.print} if the printer is away.
   * @example
   * ```ts
   * await printer.selfTest();
   * ```
   */
  async selfTest(): Promise<void> {
    await this.#connection.ready(this.#clock.now());
    await this.print(this.#connection.session?.commands?.selfTest ?? (await loadTestPage()).testPage(this.profile));
  }

  /**
   * Makes these the logos that `<thermal-logo name>` prints, in place of all earlier ones. The flash is written only if
   * they differ from what this origin last stored, or with `force`. A model without flash gets them as dots each time.
   *
   * @param sources The picture for each name.
   * @param options With `force: true`, the flash is written in any case. Use it if another program has replaced the
   * logos.
   * @returns `written` says whether the flash was written.
   * @throws `image-failed` if a picture cannot be loaded, `limit-exceeded` if the logos do not fit in the flash, and
   * `storage-failed` if the browser cannot store its record of them.
   * @example
   * ```ts
   * await printer.storeLogos({ shop: '/logo.png' });
   * await printer.print({ version: 1, content: [{ type: 'logo', name: 'shop' }] });
   * ```
   */
  async storeLogos(
    sources: Record<string, LogoSource>,
    options: { force?: boolean } = {},
  ): Promise<{ written: boolean }> {
    unknownOptions('storeLogos()', options, { force: true });
    return this.#jobs.storeLogos(sources, options.force ?? false);
  }

  /**
   * Gives JSON that a shop can send for support. It holds nothing of any receipt.
   *
   * @example
   * ```ts
   * await navigator.clipboard.writeText(JSON.stringify(printer.diagnose(), null, 2));
   * ```
   */
  diagnose(): Diagnosis {
    const { state, contact, status, device, profile, profileSource } = this;
    return diagnose({ state, contact, status, device, profile, profileSource }, this.#history);
  }

  /** @internal Asks a printer whose model is not known yet to name it. */
  detectModel(signal?: AbortSignal): Promise<void> {
    return this.#jobs.detectModel(signal);
  }

  /** @internal Refreshes the status, after all earlier jobs. */
  checkStatus(): Promise<void> {
    return this.#queue.add(undefined, async () => this.#connection.session?.check());
  }

  /** @internal Resolves when every job has ended. */
  idle(): Promise<void> {
    return this.#queue.drained();
  }

  /** Fires the events for whatever has changed since the last call. */
  #emitChanges(status: Status): void {
    const { state, contact } = this;
    const profile = this.#connection.device.model?.profile;
    const before = this.#lastEmitted;
    const hasNewStatus = !sameStatus(status, this.#status);
    this.#lastEmitted = { state, contact, profile };
    if (hasNewStatus) {
      this.#status = Object.freeze({ ...status });
      this.#history.add('status', JSON.stringify(status));
    }
    if (state !== before.state) {
      this.#history.add('state', state);
      this.#emit('statechange', state);
    }
    // The contact and the model often change together with the state, and then `statechange` is the only event.
    const hasLearnt = state === before.state && (contact !== before.contact || profile !== before.profile);
    if (hasNewStatus || hasLearnt) this.#emit('statuschange', this.#status);
  }

  #require<T>(feature: T | undefined, name: string): T {
    if (feature) return feature;
    throw new PrintError('unsupported', `The ${this.profile.name} has no ${name}.`);
  }

  #emit<K extends keyof PrinterEvents>(type: K, detail: PrinterEvents[K]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
