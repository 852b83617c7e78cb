import { encodeFor } from '../job/encode.js';
import type { Job } from '../job/job.js';
import { loadCompiler, loadLogoTools } from '../job/load.js';
import { type ReceiptSource, takeSnapshot } from '../job/snapshot.js';
import type { Counters, Identity, Protocol, Status } from '../languages/protocol.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { checked, integer, oneOf } from '../support/checks.js';
import { type Clock, systemClock } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { TypedEventTarget } from '../support/events.js';
import { defaultStore, type KeyValueStore } from '../support/storage.js';
import type { Warning } from '../support/warnings.js';
import type { DeviceInfo, Transport } from '../transports/transport.js';
import { Connection, type Open, type PrinterState } from './connection.js';
import { type Printable, toJob } from './content.js';
import { LogoRecord } from './logo-record.js';
import { Queue, type Turn } from './queue.js';
import { testPage } from './self-test.js';
import type { Outcome } from './sender.js';
import { isStopped, sameStatus } from './status.js';
import { Watch } from './watch.js';

export interface ConnectOptions {
  /** Without it, the model is detected. */
  profile?: ProfileInput;
  /** Milliseconds that a job waits for a printer that is silent or away. Default: 15,000. */
  timeout?: number;
  /** For Node, which has no canvas of its own. */
  canvas?: CanvasModule;
  /** Where the record of stored logos is kept. Default: `localStorage`. */
  storage?: KeyValueStore;
  clock?: Clock;
}

/** In bytes of the job. */
export interface Progress {
  sent: number;
  total: number;
}

export interface PrintOptions {
  /** Stops the job between two commands. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Called and awaited when the printer is ready, just before the first byte. If it throws, nothing is sent. */
  onStart?(): void | Promise<void>;
}

export interface PrintResult {
  /** `confirmed`: the printer answered a marker after the last byte. `sent`: every byte went to a printer that cannot answer. */
  outcome: Outcome;
  warnings: Warning[];
}

/** An address, or an image as in receipt JSON. */
export type LogoSource = string | Omit<ImageBlock, 'type' | 'align'>;

export interface PrinterEvents {
  statuschange: CustomEvent<Status>;
  statechange: CustomEvent<PrinterState>;
  progress: CustomEvent<Progress>;
}

/** One printer: its queue, its status and its connection. */
export class Printer extends TypedEventTarget<PrinterEvents> {
  readonly #connection: Connection;
  readonly #queue = new Queue(() => this.#watch.start());
  readonly #watch: Watch;
  readonly #clock: Clock;
  readonly #canvas: CanvasModule | undefined;
  #logos!: LogoRecord;
  /** Pending while logos are being stored, which later jobs must wait for. */
  #storing: Promise<unknown> = Promise.resolve();
  #status: Readonly<Status> = {};

  private constructor(transport: Transport, { timeout = 15_000, clock = systemClock, canvas }: ConnectOptions) {
    super();
    this.#clock = clock;
    this.#canvas = canvas;
    this.#connection = new Connection(transport, {
      clock,
      timeout: checked(integer(1, 2 ** 30), timeout, 'timeout', 'invalid-argument'),
      onStatus: (status) => {
        if (!sameStatus(status, this.#status))
          this.#emit('statuschange', (this.#status = Object.freeze({ ...status })));
      },
      onState: () => this.#emit('statechange', this.state),
    });
    this.#watch = new Watch(this.#connection, clock, (step) => this.#queue.add(undefined, step));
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
    printer.#logos = new LogoRecord(options.storage ?? defaultStore(), transport.info, printer.profile.id);
    printer.#watch.start();
    return printer;
  }

  get profile(): Profile {
    return this.#connection.detection.profile;
  }

  /** `fallback` means that the model was not recognised, and that a safe generic profile stands in. */
  get profileSource(): 'given' | 'detected' | 'fallback' {
    return this.#connection.detection.source;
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

  /**
   * Prints after all earlier jobs. The content is read during this call; a promise of content keeps the place in the
   * queue and is read when it resolves. While the cover is open or the paper is out, the job waits.
   */
  print(content: Printable | Promise<Printable>, options: PrintOptions = {}): Promise<PrintResult> {
    const job = content instanceof Promise ? content.then((ready) => this.#toJob(ready)) : this.#toJob(content);
    return this.#run(
      job,
      async (ready, open, turn) => ({
        outcome: await this.#transfer(ready, open, turn, options),
        warnings: ready.warnings,
      }),
      options.signal,
    );
  }

  /** Encodes for this printer, with its stored logos, and prints nothing. */
  encode(receipt: Receipt | ReceiptSource): Promise<Job> {
    return encodeFor(receipt, this.profile, this.#canvas, this.#logos.logos);
  }

  /** Opens the cash drawer. Where the model can, it does so also while a job is running or waiting. */
  async openDrawer(drawer: 1 | 2 = 1): Promise<void> {
    checked(oneOf(1, 2), drawer, 'drawer', 'invalid-argument');
    const pulse = this.#connection.current?.channel.protocol.realTimePulse?.(drawer);
    // A printer in an error state ignores the real-time pulse.
    if (pulse && !this.status.error && (this.#queue.length > 0 || isStopped(this.status)))
      return this.#sendAtOnce(pulse);
    await this.print({ version: 1, content: [{ type: 'drawer', number: drawer }] });
  }

  /** Goes on after a cutter jam has been cleared. */
  async recover(): Promise<void> {
    const { channel } = await this.#connection.ready(this.#clock.now());
    await this.#sendAtOnce(this.#need(channel.protocol.recover, 'recovery command: switch it off and on instead'));
  }

  /** Goes on over another transport, as after `needs-click`. Waiting jobs are kept. */
  reconnect(transport: Transport): Promise<void> {
    return this.#connection.replace(transport);
  }

  /** Closes the link. Jobs that have not finished are rejected. */
  async close(): Promise<void> {
    const closing = this.#connection.close();
    this.#watch.stop();
    await closing;
  }

  /** What the printer says of itself. It is empty for a model that cannot say. */
  identify(): Promise<Identity> {
    return this.#ask(async (protocol) => (await protocol.identify?.()) ?? {});
  }

  readCounters(): Promise<Counters> {
    return this.#ask((protocol) => this.#need(protocol.readCounters, 'maintenance counters')());
  }

  /** Writes the flash, so do it rarely. */
  resetCounters(): Promise<void> {
    return this.#command((protocol) => this.#need(protocol.resetCounters, 'maintenance counters'));
  }

  readMemory(address: number, length: number): Promise<Uint8Array> {
    return this.#ask((protocol) => this.#need(protocol.readMemory, 'user memory')(address, length));
  }

  /** User memory takes only bytes of 32 or more. It is flash, so write it rarely. */
  writeMemory(address: number, data: Uint8Array): Promise<void> {
    const copy = data.slice();
    return this.#command((protocol) => this.#need(protocol.writeMemory, 'user memory')(address, copy));
  }

  /** Runs the printer's own self-test, or prints a test page where it has no command for one. */
  async selfTest(): Promise<void> {
    const { channel } = await this.#connection.ready(this.#clock.now());
    await this.print(channel.protocol.selfTest ?? testPage(this.profile));
  }

  /**
   * Makes these the logos that `<thermal-logo name>` prints, in place of all earlier ones. The flash is written only if
   * they differ from what this origin last stored, or with `force`. A model without flash gets them as dots each time.
   */
  async storeLogos(
    sources: Record<string, LogoSource>,
    { force = false }: { force?: boolean } = {},
  ): Promise<{ written: boolean }> {
    const { profile } = this;
    const { language } = this.#connection;
    const content = Object.values(sources).map((source): ImageBlock => ({
      type: 'image',
      ...(typeof source === 'string' ? { src: source } : source),
    }));
    const snapshot = takeSnapshot({ version: 1, content }, this.#canvas);
    const inFlash = language.abilities(profile).storesLogos;
    const making = loadLogoTools().then(async (tools) => {
      const logos = await tools.makeLogos(Object.keys(sources), snapshot, profile);
      if (inFlash) tools.checkCapacity(logos, profile);
      return logos;
    });
    const stored = this.#run(making, async (logos, open, turn) => {
      const written = inFlash && logos.length > 0 && (force || !this.#logos.holds(logos));
      if (written) {
        // A write that is cut off leaves the flash in no known state.
        this.#logos.save([]);
        await this.#transfer(language.split(language.storeLogos(logos, profile), profile), open, turn);
      }
      this.#logos.save(logos);
      return { written };
    });
    this.#storing = stored.catch(ignore);
    return stored;
  }

  #toJob(content: Printable): Promise<Job> {
    const logos = this.#storing.then(() => this.#logos.logos);
    return toJob(content, { profile: this.profile, language: this.#connection.language, canvas: this.#canvas, logos });
  }

  /** Gives a task its turn on an open link. If the link is lost before it has sent anything, it gets the next link. */
  #run<Input, Result>(
    input: Input | Promise<Input>,
    task: (input: Input, open: Open, turn: Turn) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    const askedAt = this.#clock.now();
    const wake = (): void => this.#connection.wake();
    this.#watch.stop();
    return this.#queue.add(
      input,
      async (ready, turn) => {
        let started = false;
        signal?.addEventListener('abort', wake);
        try {
          for (let attempt = 1; ; attempt++) {
            const open = await this.#connection.ready(askedAt, signal);
            try {
              return await task(ready, open, { started: () => ((started = true), turn.started()) });
            } catch (error) {
              if (
                started ||
                attempt === 3 ||
                error !== open.channel.failure ||
                open.channel.failure?.code !== 'disconnected'
              )
                throw error;
            }
          }
        } finally {
          signal?.removeEventListener('abort', wake);
        }
      },
      signal,
    );
  }

  #transfer(
    job: Pick<Job, 'bytes' | 'segments'>,
    { sender }: Open,
    turn: Turn,
    { signal, onStart, onProgress }: PrintOptions = {},
  ): Promise<Outcome> {
    const progress = (sent: number): void => {
      const detail = { sent, total: job.bytes.length };
      this.#emit('progress', detail);
      // In its own microtask, so that a fault in the app's callback is reported without cutting the job off.
      if (onProgress) queueMicrotask(() => onProgress(detail));
    };
    return sender.run({ job, signal, prepare: onStart, started: turn.started, progress });
  }

  #ask<T>(query: (protocol: Protocol) => Promise<T>): Promise<T> {
    return this.#run(undefined, async (_, { channel, sender }) => {
      await sender.settle();
      return query(channel.protocol);
    });
  }

  #command(make: (protocol: Protocol) => Uint8Array): Promise<void> {
    return this.#run(undefined, async (_, open, turn) => {
      await this.#transfer(this.#connection.language.split(make(open.channel.protocol), this.profile), open, turn);
    });
  }

  /** Real-time commands pass the queue. */
  async #sendAtOnce(bytes: Uint8Array): Promise<void> {
    const { channel } = await this.#connection.ready(this.#clock.now());

    await channel.send(bytes);
  }

  #need<T>(feature: T | undefined, name: string): T {
    if (feature) return feature;
    throw new PrintError('unsupported', `The ${this.profile.name} has no ${name}.`);
  }

  #emit<K extends keyof PrinterEvents>(type: K, detail: PrinterEvents[K]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
