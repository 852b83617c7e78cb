import type { Counters, Identity, ProtocolChannel } from '../languages/protocol.js';
import type { DeviceState, Model } from '../printer/device/device-state.js';
import type {
  Contact,
  MaintenanceCommands,
  Outcome,
  Queries,
  Session,
  SessionHost,
  Transfer,
} from '../printer/session.js';
import { ignore, PrintError, toPrintError } from '../support/errors.js';
import { Mutex } from '../support/mutex.js';
import type { PrinterSettings, RemoteState } from './messages.js';
import { profileFromOtherSide, type RemoteListener, type RemotePrinter } from './remote-printer.js';

/** Calls `listener.state` at least once before it resolves. */
export type OpenRemote = (settings: PrinterSettings, listener: RemoteListener) => Promise<RemotePrinter>;

/** The bridge reports changes by itself, so `check` has nothing to do. */
const CHECK_INTERVAL_MS = 3_600_000;

/** A protocol that only builds commands needs no channel. The commands go to the bridge as jobs. */
const NO_CHANNEL: ProtocolChannel = {
  send: async () => {},
  until: async () => false,
  quiet: async () => {},
  now: () => 0,
  report: ignore,
};

/** A printer that the bridge drives. Each job is handed over whole, and the bridge reports how it goes. */
export class BridgeSession implements Session {
  readonly checkInterval = CHECK_INTERVAL_MS;
  contact: Contact = 'away';
  silenceAdvice: string | undefined;
  readonly #device: DeviceState;
  readonly #host: SessionHost;
  /** A new model needs its language loaded, and the states must still be applied in order. */
  readonly #applying = new Mutex();
  #remote!: RemotePrinter;
  #backPressure = false;
  #modelJson: string | undefined;
  #failure: PrintError | undefined;

  private constructor(device: DeviceState, host: SessionHost) {
    this.#device = device;
    this.#host = host;
  }

  static async open(openRemote: OpenRemote, device: DeviceState, host: SessionHost): Promise<Session> {
    const { model, record } = device;
    const session = new BridgeSession(device, host);
    const settings: PrinterSettings = {
      profile: model?.source === 'given' ? model.profile : undefined,
      timeout: host.timeout,
      // A page of an earlier release heard the printer itself, and has stored that it answers.
      answers: record.answersOption ?? (record.expectsReplies || undefined),
    };
    session.#remote = await openRemote(settings, {
      state: (state) => void session.#applying.run(() => session.#apply(state)).catch((error) => session.#lose(error)),
      lost: (error) => session.#lose(error),
    });
    await session.#applying.idle();
    return session;
  }

  get commands(): MaintenanceCommands {
    const { language, profile } = this.#model;
    return language.connect(profile, NO_CHANNEL);
  }

  async detectModelIfUnknown(signal?: AbortSignal): Promise<void> {
    if (this.#model.pendingPings) await this.#remote.call({ method: 'detectModel' }, signal);
    await this.#applying.idle();
  }

  async deliver({ job, signal, onStart, handedOver, progress }: Transfer): Promise<Outcome> {
    const { language, profile } = this.#model;
    // Only bytes cross to the bridge, which never changes them. So the pictures are cut for its link here.
    const { bytes } = language.reband(job, profile, this.#backPressure);
    const outcome = await this.#remote.print({
      bytes,
      profileId: profile.id,
      signal,
      onStart,
      onHandedOver: handedOver,
      onProgress: (sent) => progress(Math.floor((sent * job.bytes.length) / bytes.length)),
    });
    await this.#applying.idle();
    return outcome;
  }

  query<T>(ask: (queries: Queries) => Promise<T>): Promise<T> {
    const remote = this.#remote;
    return ask({
      identify: () => remote.call({ method: 'identify' }) as Promise<Identity>,
      readCounters: () => remote.call({ method: 'readCounters' }) as Promise<Counters>,
      readMemory: async (address, length) =>
        Uint8Array.from((await remote.call({ method: 'readMemory', address, length })) as number[]),
    });
  }

  /** Only the bridge knows whether another page's job is running. */
  canPulse(): boolean {
    return true;
  }

  async pulse(drawer: 1 | 2): Promise<boolean> {
    try {
      await this.#remote.call({ method: 'openDrawer', drawer });
      return true;
    } catch (error) {
      // The bridge has not got the call, so a job opens the drawer once the link is back.
      if (error === this.#failure && this.#failure?.code === 'disconnected') return false;
      throw error;
    }
  }

  async recover(): Promise<void> {
    await this.#remote.call({ method: 'recover' });
  }

  async check(): Promise<void> {}

  async close(reason = new PrintError('disconnected', 'The link to the bridge was closed.')): Promise<void> {
    this.#failure ??= reason;
    await this.#remote.close(reason);
  }

  get #model(): Model {
    return this.#device.model as Model;
  }

  async #apply({ status, contact, backPressure, model, silenceAdvice }: RemoteState): Promise<void> {
    if (this.#failure) return;
    const modelJson = JSON.stringify(model);
    if (model && this.#device.model?.source !== 'given' && modelJson !== this.#modelJson) {
      const profile = profileFromOtherSide(model.profile, 'page');
      const known = this.#device.model?.profile;
      await this.#device.setModel({
        // An equal profile keeps its identity, so that waiting jobs are not encoded again.
        profile: known && JSON.stringify(known) === JSON.stringify(profile) ? known : profile,
        source: model.source,
        warning: model.warning,
        pendingPings: model.mayChange ? new Uint8Array(0) : undefined,
      });
      this.#modelJson = modelJson;
    }
    this.contact = contact;
    this.silenceAdvice = silenceAdvice;
    this.#backPressure = backPressure;
    this.#host.status(status);
  }

  #lose(cause: unknown): void {
    this.#failure ??= toPrintError(cause, 'disconnected');
    this.#host.lost(this.#failure);
  }
}
