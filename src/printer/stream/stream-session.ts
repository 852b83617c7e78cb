import { toHex } from '../../support/bytes.js';
import { abortError, ignore, PrintError } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import type { Transport } from '../../transports/transport.js';
import type { DeviceState, Model } from '../device/device-state.js';
import { IDLE_POLL_MS, REAL_TIME_COMMAND_MS, SILENT_LINK_MS } from '../time-limits.js';
import { Channel } from './channel.js';
import { Synchroniser, silenceError } from './synchroniser.js';
import { Sender } from './sender.js';
import { contactIn, silentPollInterval } from './silence-rules.js';
import { MANY_POLLS } from './wait-rules.js';
import type { Contact, MaintenanceCommands, Outcome, Queries, Session, SessionHost, Transfer } from '../session.js';
import { isStopped } from '../status.js';

export const loadDetect = lazy('model detection', async () => (await import('../../languages/detect.js')).detect);

/** A printer that seems to have no markers is sent one at every tenth status check, in case it was only busy. */
const CHECKS_PER_MARKER = 10;
/** The diagnosis keeps only the start of a query or a reply, which is enough to recognise it. */
const RECORDED_BYTES = 48;

/** A printer on a byte link. `Synchroniser` makes it ready for a job, and `Sender` streams the job, both over one `Channel`. */
export class StreamSession implements Session {
  readonly #channel: Channel;
  readonly #transport: Transport;
  readonly #device: DeviceState;
  readonly #host: SessionHost;
  readonly #openedAt: number;
  #synchroniser!: Synchroniser;
  #sender!: Sender;
  #checks = 0;

  private constructor(channel: Channel, transport: Transport, device: DeviceState, host: SessionHost) {
    this.#channel = channel;
    this.#transport = transport;
    this.#device = device;
    this.#host = host;
    this.#openedAt = channel.now();
  }

  /** `onOpen` is called when the device has opened, before the printer is asked anything. */
  static async open(
    transport: Transport,
    device: DeviceState,
    host: SessionHost,
    onOpen: () => void,
  ): Promise<StreamSession> {
    let session: StreamSession | undefined = undefined;
    const channel = await Channel.open(transport, {
      clock: host.clock,
      timeout: host.timeout,
      onStatus: host.status,
      onLost: host.lost,
      checkCandidate: (candidate) => device.twins.checkCandidate(candidate),
      usedByOthers: (interrupted) => session && session.#synchroniser.noteOtherProgram(interrupted),
      onTraffic: (kind, bytes) => host.record(kind, toHex(bytes.subarray(0, RECORDED_BYTES))),
    });
    onOpen();
    session = new StreamSession(channel, transport, device, host);
    try {
      await session.#initialise();
      return session;
    } catch (error) {
      await channel.close(error);
      throw error;
    }
  }

  get commands(): MaintenanceCommands {
    return this.#channel.protocol;
  }

  get recover(): Session['recover'] {
    const { recover } = this.#channel.protocol;
    return recover && (() => this.#sendRealTime(recover));
  }

  get contact(): Contact {
    const { phase, canAnswer } = this.#synchroniser;
    const { expectsReplies, answersOption } = this.#device.record;
    return contactIn(phase, { canAnswer, expectsReplies, answersOption });
  }

  get silenceAdvice(): string | undefined {
    return this.#channel.link.silenceAdvice;
  }

  /** Even a printer that reports by itself is polled, because on a serial line nothing else shows that it is off. */
  get checkInterval(): number {
    const { protocol, status, pollsWhileStopped } = this.#channel;
    const { phase, isSilent } = this.#synchroniser;
    if (isSilent) {
      const now = this.#channel.now();
      return silentPollInterval(phase, now - (this.#device.silentSince ?? now), this.#channel.link.isSocket === true);
    }
    const usual = protocol.reportsChanges ? IDLE_POLL_MS.withAutoStatus : IDLE_POLL_MS.usual;
    // A stopped printer keeps each poll in its buffer, so after a long stop it is polled less often.
    return isStopped(status) && pollsWhileStopped > MANY_POLLS ? Math.max(usual, protocol.idlePollMs) : usual;
  }

  /** Gives a printer whose model is not known yet the chance to name it, before a job is encoded for it. */
  async detectModelIfUnknown(signal?: AbortSignal): Promise<void> {
    if (!this.#model.pendingPings || !this.#synchroniser.canAnswer) return;
    if (this.#synchroniser.phase === 'away') await this.#waitForAnyReply(signal);
    await this.#syncAndIdentify(() => this.#synchroniser.prepare(signal));
  }

  async deliver(transfer: Transfer): Promise<Outcome> {
    // A job may wake the printer, so the polls after it are frequent again.
    this.#device.silentSince &&= this.#channel.now();
    await this.#synchroniser.prepare(transfer.signal);
    await this.#readSerialNumber();
    // A system queue is given the job only after its last byte, so a failure before then has printed nothing.
    return this.#sender.run(this.#channel.link.isSystemQueue ? { ...transfer, started: ignore } : transfer);
  }

  /**
   * Waits until the printer is idle, so that a query's reply cannot be mistaken for a marker's. If the printer stops
   * meanwhile, its replies come late and belong to the wrong questions, so it is asked again once it runs.
   */
  async query<T>(ask: (queries: Queries) => Promise<T>): Promise<T> {
    const channel = this.#channel;
    for (;;) {
      await this.#synchroniser.prepare();
      await this.#sender.waitUntilIdle();
      const stopsBefore = channel.stops;
      const asking = ask(channel.protocol);
      await asking.catch(ignore);
      // A printer can also stop without saying so, and a late reply must never count for the next job's markers.
      this.#synchroniser.distrustMarkerCount();
      if (channel.stops === stopsBefore) return asking;
    }
  }

  /** A printer in an error state ignores the real-time pulse. An idle one gets a job, which it confirms. */
  canPulse(hasJobs: boolean): boolean {
    const { protocol, status } = this.#channel;
    return protocol.realTimePulse !== undefined && !status.error && (hasJobs || isStopped(status));
  }

  async pulse(drawer: 1 | 2): Promise<boolean> {
    const command = this.#channel.protocol.realTimePulse?.(drawer);
    if (command) await this.#sendRealTime(command);
    return command !== undefined;
  }

  async check(): Promise<void> {
    if (this.#synchroniser.canAnswer) await this.#pollStatus();
  }

  close(reason = new PrintError('disconnected', 'The link was closed.')): Promise<void> {
    return this.#channel.close(reason);
  }

  /** Wakes every wait, so that it sees an abort. */
  wake(): void {
    this.#channel.wake();
  }

  get #model(): Model {
    return this.#device.model as Model;
  }

  /** Real-time commands do not wait for the jobs in the queue. */
  async #sendRealTime(bytes: Uint8Array): Promise<void> {
    const channel = this.#channel;
    if (!(await channel.until(() => channel.isFree || !isStopped(channel.status), REAL_TIME_COMMAND_MS)))
      throw new PrintError(
        'timeout',
        'The printer has stopped with its buffer full, so no command can reach it. Clear the fault on the printer, or switch it off and on.',
      );
    await channel.send(bytes);
  }

  async #initialise(): Promise<void> {
    const channel = this.#channel;
    // Replies to the program that had the printer before must not be mistaken for replies to this one.
    if (channel.link.twoWay) await channel.quiet();
    if (this.#device.model && !this.#model.pendingPings) this.#attachProtocol();
    else await this.#detect(false);
    await this.#syncAndIdentify(() => this.#synchroniser.refresh());
    this.#device.twins.requireVerified();
    if (channel.failure) throw channel.failure;
  }

  /** A printer that has just answered markers is idle and says all that it can, so its detection is `final` and is not repeated. */
  async #detect(final: boolean): Promise<void> {
    const channel = this.#channel;
    const [earlier, { protocol }] = [this.#device.model, channel];
    const found = await (await loadDetect())(channel, this.#transport.info);
    // The earlier result is kept if the printer did not answer this time.
    const detection = earlier && !found.heard ? earlier : found;
    await this.#device.setModel(final ? { ...detection, pendingPings: undefined } : detection);
    if (!final || detection.profile !== earlier?.profile) return this.#attachProtocol();
    // The model is unchanged, so the protocol that is already synchronised takes the place of the detection's own.
    channel.protocol = protocol;
    this.#synchroniser.saveReplyCapability();
  }

  #attachProtocol(): void {
    const channel = this.#channel;
    const { profile, language } = this.#model;
    const { record } = this.#device;
    channel.protocol = language.connect(profile, channel);
    this.#synchroniser = new Synchroniser(channel, record, {
      profile,
      timeout: this.#host.timeout,
      send: (bytes, dots) => this.#sender.sendPadding(bytes, dots),
      onPhase: (phase) => {
        this.#host.record('phase', phase);
        if (this.#synchroniser.isSilent) this.#device.silentSince ??= channel.now();
        if (this.#synchroniser.isAnswering) this.#device.silentSince = undefined;
        this.#host.changed();
      },
      onSilence: () => this.#reopenIfDead(),
    });
    this.#sender = new Sender(channel, this.#model, record, this.#synchroniser);
  }

  /** Runs `sync`, and asks for the model and serial number of a printer that was off, stopped or busy when it was last asked. */
  async #syncAndIdentify(sync: () => Promise<void>): Promise<void> {
    const synchroniser = this.#synchroniser;
    if (this.#model.pendingPings && synchroniser.isSilent && synchroniser.hasNewReplies) await this.#detect(false);
    await sync();
    if (this.#model.pendingPings && this.#synchroniser.phase === 'counted' && !isStopped(this.#channel.status)) {
      await this.#detect(true);
      await sync();
    }
    await this.#readSerialNumber();
  }

  async #readSerialNumber(): Promise<void> {
    const { twins } = this.#device;
    if (twins.needsSerialNumber && this.#synchroniser.phase === 'counted' && !isStopped(this.#channel.status))
      twins.verifySerialNumber(await this.#channel.protocol.readSerialNumber?.());
  }

  async #pollStatus(): Promise<void> {
    await this.#syncAndIdentify(() => this.#synchroniser.refresh());
    const synchroniser = this.#synchroniser;
    const offersMarker = synchroniser.phase === 'status-only' && ++this.#checks % CHECKS_PER_MARKER === 0;
    if (synchroniser.phase === 'away') this.#reopenIfDead();
    if (synchroniser.isSilent || (offersMarker && !isStopped(this.#channel.status)))
      synchroniser.ping(synchroniser.isSilent ? this.#model.pendingPings : undefined).catch(ignore);
  }

  /** Resynchronising needs a language. So until the model is known, the printer is only pinged, in every language. */
  async #waitForAnyReply(signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const synchroniser = this.#synchroniser;
    const end = channel.now() + this.#host.timeout;
    while (!synchroniser.hasNewReplies) {
      if (signal?.aborted) throw abortError(signal);
      if (channel.now() >= end) throw silenceError(this.#device.record, channel.link);
      this.#reopenIfDead();
      await synchroniser.ping(this.#model.pendingPings);
      await channel.until(() => synchroniser.hasNewReplies || signal?.aborted === true, IDLE_POLL_MS.usual);
    }
  }

  /**
   * A link, such as a socket, can die without an error, and only a new one shows whether the printer is there. So the link of a silent
   * printer is failed, which makes `Connection` open it again. A serial line would gain nothing by that.
   */
  #reopenIfDead(): void {
    const channel = this.#channel;
    if (channel.link.isSerialLine || channel.link.opensOnce) return;
    if (channel.statusAt > -Infinity || channel.now() - this.#openedAt > SILENT_LINK_MS)
      channel.fail(new PrintError('disconnected', 'The printer has stopped answering. Check its power and cable.'));
  }
}
