import type { LinkTraits, MethodCall, PrinterSettings, RemoteState } from '../bridge/messages.js';
import type { RemoteJob, RemoteListener, RemotePrinter } from '../bridge/remote-printer.js';
import { BridgeSession } from '../bridge/session.js';
import { Printer } from '../printer/printer.js';
import { type Outcome, REMOTE, type RemoteTransport } from '../printer/session.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { type Clock, systemClock } from '../support/clock.js';
import { type ErrorCode, ignore, PrintError } from '../support/errors.js';
import { type KeyValueStore, memoryStore } from '../support/storage.js';
import { AWAY_AFTER_MS, DevicePort } from './device-port.js';
import { silenceAdviceFor } from './port-transport.js';
import { PrinterPool, type Setup } from './printer-pool.js';
import type { Target } from './targets/target.js';

export interface SharedPrinterOptions {
  /** For the clients that give no profile of their own. Without it, the model is detected. */
  profile?: ProfileInput;
  /** Where what is learnt of the device is kept. */
  storage?: KeyValueStore;
  /** For the receipts that the bridge encodes itself. */
  canvas?: CanvasModule;
  clock?: Clock;
}

/** A job from a page, for the bridge's status page. It holds nothing of the receipt. */
export interface PageJob {
  /** Milliseconds since 1970. */
  submittedAt: number;
  size: number;
  state: 'queued' | 'printing' | 'printed' | 'unsure' | 'failed';
  outcome?: Outcome;
  error?: { code: ErrorCode; message: string };
}

interface Client {
  setup: Setup;
  listener: RemoteListener;
  /** Its jobs and calls that have not ended. */
  requests: number;
  lastState?: string;
}

/**
 * An idle printer is asked for its status this often, and is free for other programs in between. One that takes the
 * connection and stays silent is asked half as often each time, since bytes on port 9100 block some Epsons for minutes.
 */
const POLL_MS = { usual: 2000, longest: 600_000 };
/** Jobs wait in memory, also after their page has gone. */
const MAX_WAITING = { jobs: 256, bytes: 256 * 2 ** 20 };

/** One device of the bridge. It prints its clients' whole jobs in the order of their arrival, and tells them its status. */
export class SharedPrinter {
  readonly target: Target;
  readonly port: DevicePort;
  /** The profile from the bridge's settings, if they give one. */
  readonly profile: Profile | undefined;
  /** The latest jobs from pages, oldest first. */
  readonly pageJobs: PageJob[] = [];
  readonly #options: SharedPrinterOptions & { clock: Clock };
  readonly #pool: PrinterPool;
  readonly #clients = new Set<Client>();
  #own: Promise<Printer> | undefined;
  #printer: Printer | undefined;
  #waitingBytes = 0;
  #pollInterval = POLL_MS.usual;
  #cancelPoll = ignore;

  constructor(target: Target, { clock = systemClock, storage = memoryStore(), ...options }: SharedPrinterOptions = {}) {
    this.target = target;
    this.port = new DevicePort(target, clock);
    this.#options = { ...options, clock, storage };
    this.profile = options.profile === undefined ? undefined : resolveProfile(options.profile);
    this.#pool = new PrinterPool(this.port, {
      clock,
      storage,
      address: target.address,
      onChange: () => this.#changed(),
    });
  }

  /** The `Printer` that `connect()` has given, if it has. */
  get printer(): Printer | undefined {
    return this.#printer;
  }

  /** A `Printer` for the bridge's own jobs, which is a client as a page's is. It rejects until the device is first reached. */
  connect(name = this.target.address): Promise<Printer> {
    if (this.#printer?.state === 'closed') this.#own = this.#printer = undefined;
    const { clock, canvas, storage } = this.#options;
    const transport: RemoteTransport = {
      info: { link: 'bridge', name },
      open: () => Promise.reject(new PrintError('unsupported', 'This printer takes only whole jobs.')),
      [REMOTE]: (device, host) =>
        BridgeSession.open((settings, listener) => this.open(name, settings, listener), device, host),
    };
    return (this.#own ??= Printer.connect(transport, { clock, canvas, storage }).then(
      (printer) => (this.#printer = printer),
      (error: unknown) => {
        this.#own = undefined;
        throw error;
      },
    ));
  }

  /** Looks at the device without sending it anything. It rejects if there is no such device or queue. */
  async inspect(): Promise<LinkTraits> {
    return { queued: this.target.queued, ...(await this.target.inspect()) };
  }

  /** Adds a client. It rejects if the device cannot be reached. */
  async open(name: string, settings: PrinterSettings, listener: RemoteListener): Promise<RemotePrinter> {
    const setup = { ...settings, profile: settings.profile ?? this.profile, name, traits: await this.inspect() };
    const { port } = this;
    // Connecting must not wait behind a job that waits for paper, unless the model has yet to be detected.
    const isKnown = this.#pool.latest && (setup.profile ?? this.#pool.printerFor(setup));
    if (!isKnown || !port.isInUse || port.awayError)
      await this.#pool.run(setup, { patience: port.awayError ? 0 : AWAY_AFTER_MS }, (printer) => printer.checkStatus());
    const client: Client = { setup, listener, requests: 0 };
    this.#clients.add(client);
    this.#changed();
    return {
      print: (job) => this.#track(client, this.#print(setup, job)),
      call: (call, signal) => this.#track(client, this.#call(setup, call, signal)),
      close: async () => void this.#clients.delete(client),
    };
  }

  /** Jobs that have not ended are rejected. It resolves when all that was written has been passed on. */
  async close(): Promise<void> {
    this.#clients.clear();
    this.#cancelPoll();
    await Promise.all([this.#printer?.close(), this.#pool.close(), this.port.close()]);
  }

  async #track<T>(client: Client, request: Promise<T>): Promise<T> {
    client.requests++;
    try {
      return await request;
    } finally {
      client.requests--;
    }
  }

  async #print(setup: Setup, { bytes, profileId, signal, ...job }: RemoteJob): Promise<Outcome> {
    if (this.port.waiting >= MAX_WAITING.jobs || this.#waitingBytes + bytes.length > MAX_WAITING.bytes)
      throw new PrintError(
        'limit-exceeded',
        `Too many jobs wait in the bridge for "${setup.name}". Check the printer.`,
      );
    const print = async (printer: Printer): Promise<Outcome> => {
      const onStart = async (): Promise<void> => {
        if (printer.profile.id !== profileId) throw otherModelError(printer.profile, profileId);
        await job.onStart?.();
      };
      const { outcome } = await printer
        .print(bytes, { signal, onStart, onProgress: ({ sent }) => job.onProgress(sent) })
        .catch((error: PrintError) => {
          if (error.delivery === 'none') throw error;
          this.port.noteUnconfirmed(bytes.length);
          // An abort stops a job between two commands. Any other failure may have left one half sent.
          if (error.code !== 'aborted') this.port.interruptions++;
          throw error;
        });
      if (outcome === 'sent') this.port.noteUnconfirmed(bytes.length);
      await this.port.submitDocument();
      // A printer that has never answered is not connected to only to be asked, so it is asked after each job.
      if (printer.contact === 'unheard') printer.checkStatus().catch(ignore);
      return outcome;
    };
    job.onHandedOver();
    this.#waitingBytes += bytes.length;
    try {
      return await this.#pool.run(setup, { patience: setup.timeout, signal }, print);
    } finally {
      this.#waitingBytes -= bytes.length;
    }
  }

  #call(setup: Setup, call: MethodCall, signal?: AbortSignal): Promise<unknown> {
    const run = (task: (printer: Printer) => Promise<unknown>): Promise<unknown> =>
      this.#pool.run(setup, { patience: setup.timeout, signal }, task);
    switch (call.method) {
      case 'openDrawer':
        return this.#pool.runInRealTime(setup, async (printer) => {
          await printer.openDrawer(call.drawer);
          await this.port.submitDocument();
        });
      case 'recover':
        return this.#pool.runInRealTime(setup, async (printer) => {
          await printer.recover();
          await this.port.submitDocument();
        });
      case 'detectModel':
        return run((printer) => printer.detectModel(signal));
      case 'identify':
        return run((printer) => printer.identify());
      case 'readCounters':
        return run((printer) => printer.readCounters());
      case 'readMemory':
        return run(async (printer) => [...(await printer.readMemory(call.address, call.length))]);
    }
  }

  /** Tells each client of what has changed for it, and starts the idle time afresh. */
  #changed(): void {
    for (const client of this.#clients) {
      const state = this.#stateFor(client.setup);
      const json = JSON.stringify(state);
      if (json !== client.lastState) client.listener.state(state);
      client.lastState = json;
    }
    this.#cancelPoll();
    if (this.#pool.latest?.printer.contact !== 'away') this.#pollInterval = POLL_MS.usual;
    if (this.#clients.size) this.#cancelPoll = this.#options.clock.after(this.#pollInterval, () => this.#poll());
  }

  #stateFor(setup: Setup): RemoteState {
    const latest = this.port.awayError ? undefined : this.#pool.latest?.printer;
    const found = this.#pool.printerFor(setup)?.model;
    const profile = setup.profile ?? found?.profile;
    return {
      status: latest?.status ?? { online: false },
      contact: latest?.contact ?? 'away',
      backPressure: !setup.traits.serial,
      model: profile && {
        profile,
        source: found?.source === 'fallback' ? 'fallback' : 'detected',
        mayChange: found?.pendingPings !== undefined,
        warning: found?.warning,
      },
      silenceAdvice: silenceAdviceFor(setup.traits),
    };
  }

  #poll(): void {
    const { awayError } = this.port;
    // A client with an open request stays, because it has to learn how that request ends.
    for (const client of this.#clients)
      if (awayError && !client.requests && this.#clients.delete(client)) client.listener.lost(awayError);
    const { latest } = this.#pool;
    const canAnswer = latest?.printer.contact === 'answering' || latest?.printer.contact === 'away';
    if (!latest || !this.#clients.size) return;
    if (this.port.isInUse || !(canAnswer || awayError)) return this.#changed();
    const check = async (printer: Printer): Promise<void> => {
      await printer.checkStatus();
      if (printer.contact === 'away') this.#pollInterval = Math.min(2 * this.#pollInterval, POLL_MS.longest);
    };
    this.#pool.run(latest.setup, { patience: 0, isStatusCheck: true }, check).catch(ignore);
  }
}

function otherModelError({ id }: Profile, encodedFor: string): PrintError {
  return new PrintError(
    'disconnected',
    `The job was made for "${encodedFor}", but the printer has now said that it is a "${id}". Print it again.`,
  );
}
