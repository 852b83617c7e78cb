import type { Protocol, Status, ProtocolChannel } from '../../languages/protocol.js';
import { ChangeSignal } from '../../support/change-signal.js';
import { type Clock, openWithin, withDeadline } from '../../support/clock.js';
import { abortError, ignore, messageOf, PrintError } from '../../support/errors.js';
import type { Link, CandidateDevice, Transport } from '../../transports/transport.js';
import { isStopped } from '../status.js';

export interface ChannelOptions {
  clock: Clock;
  /** How long the printer may show no progress. */
  timeout: number;
  onStatus(status: Status): void;
  onLost(error: PrintError): void;
  onSighting(sighting: CandidateDevice): void;
  onUsedByOthers(interrupted: boolean): void;
  onTraffic(kind: 'query' | 'answer', bytes: Uint8Array): void;
}

export interface WaitOptions {
  /** How long the head is expected to be busy. */
  busy?: number;
  signal?: AbortSignal;
  /** Whether markers are being waited for, so that a skipped answer ends the wait. */
  markers?: boolean;
  /** Whether the printer may have stopped without being able to say so. */
  blind?: boolean;
}

/** How long a stopped printer is waited for when it cannot be asked whether it is still there. */
export const LONGEST_SILENCE_MS = 600_000;

const QUIET_MS = 60;
const PROBE_MS = 250;
/** A query that has not gone out by then is held back by a full buffer. */
const BLOCKED_MS = 1000;
/** Longer than the deadlines of the transports themselves, whose errors say more. */
const OPEN_MS = 20_000;
const CLOSE_MS = 12_000;
/** More queries than these take up a share of the buffer that counts. */
export const MANY_QUERIES = 40;

/** One open link: writes in order, replies to the protocol, and a deadline on every wait. */
export class Channel implements ProtocolChannel {
  status: Status = {};
  /** When the printer last gave a status. */
  statusAt = -Infinity;
  /** A stopped printer answers a query at once, but its bytes stay in the buffer until the printer goes on. */
  queriesWhileStopped = 0;
  /** Goes up with whatever arrives. */
  replyCount = 0;
  /** How often two queries in a row went unanswered, which is time enough for a restart. */
  outages = 0;
  /** Whether the printer says nothing at all, so that any blocked write may mean that it waits for paper. */
  mute = false;
  /** Whether a job is being sent, during which the same holds for any printer that does not report by itself. */
  inJob = false;
  #insideCommand = false;
  readonly #options: ChannelOptions;
  readonly #changes: ChangeSignal;
  #link!: Link;
  #protocol: Protocol | undefined;
  #failure: PrintError | undefined;
  #closing: Promise<void> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();
  #writes = 0;
  #writingSince = 0;
  #misses = 0;
  #reports = 0;
  #receivedAt = -Infinity;
  #probing: Promise<boolean> | undefined;

  private constructor(options: ChannelOptions) {
    this.#options = options;
    this.#changes = new ChangeSignal(options.clock);
  }

  static async open(transport: Transport, options: ChannelOptions): Promise<Channel> {
    const channel = new Channel(options);
    const opening = transport.open({
      data: (bytes) => channel.#receive(bytes),
      lost: (cause) => channel.fail(cause),
      usedByOthers: options.onUsedByOthers,
      statusCount: () => channel.#reports,
      checkCandidate: options.onSighting,
    });
    const late = (): PrintError =>
      new PrintError('timeout', 'Opening the printer did not finish in time. Unplug it and plug it in again.');
    const limit = Math.max(OPEN_MS, options.timeout);
    channel.#link = await openWithin(options.clock, limit, Promise.resolve(opening), late, (link) => link.close());
    return channel;
  }

  get link(): Link {
    return this.#link;
  }

  /** Until one is set, all that arrives is stale and is dropped. */
  get protocol(): Protocol {
    return this.#protocol as Protocol;
  }

  set protocol(protocol: Protocol) {
    this.#protocol = protocol;
  }

  get failure(): PrintError | undefined {
    return this.#failure;
  }

  now(): number {
    return this.#options.clock.now();
  }

  report(status: Status): void {
    this.#reports++;
    this.statusAt = this.now();
    this.setStatus({ ...this.status, ...status });
  }

  setStatus(status: Status): void {
    this.status = status;
    if (!this.#failure) this.#options.onStatus(status);
  }

  /** Ends this channel for good. */
  fail(cause: unknown): void {
    if (this.#failure) return;
    this.#failure =
      cause instanceof PrintError
        ? cause
        : new PrintError(
            'disconnected',
            `The link to the printer was lost (${messageOf(cause)}). Check its cable and power.`,
            { cause },
          );
    this.#changes.notify();
    this.#options.onLost(this.#failure);
  }

  /** A device that does not let go is left behind, so that it cannot hold up the next link. */
  close(cause: unknown): Promise<void> {
    this.fail(cause);
    this.#closing ??= withDeadline(this.#options.clock, CLOSE_MS, Promise.resolve(this.#link.close()), Error).catch(
      ignore,
    );
    return this.#closing;
  }

  /** Sends whole commands, once no other command is half sent. */
  async send(bytes: Uint8Array, busy = 0): Promise<void> {
    while (this.#insideCommand) await this.until(() => !this.#insideCommand, LONGEST_SILENCE_MS);
    if (bytes.length) this.#options.onTraffic('query', bytes);
    return this.sendPart(bytes, true, busy);
  }

  /** For the one sender of jobs. Until it has sent the `last` part, everybody else waits. */
  async sendPart(bytes: Uint8Array, last: boolean, busy: number): Promise<void> {
    if (!bytes.length) return;
    this.#insideCommand = !last;
    const blind = this.mute || (this.inJob && !this.protocol.reportsChanges);
    let done = false;
    if (!this.#writes++) this.#writingSince = this.now();
    this.#lastWrite = this.#lastWrite
      .then(() => (this.#failure ? undefined : this.#link.write(bytes)))
      .catch((cause: unknown) => this.fail(cause))
      .then(() => {
        done = !this.#failure;
        this.#writes--;
        this.#changes.notify();
      });
    // A write cannot be taken back, so the only way out of one that hangs is to close the link.
    await this.wait(() => done, { busy, blind: blind && this.#link.backPressure }).catch((error: unknown) => {
      this.fail(error);
      throw error;
    });
  }

  async until(condition: () => boolean, limit: number): Promise<boolean> {
    const met = await this.#changes.until(() => this.#failure !== undefined || condition(), limit);
    if (this.#failure) throw this.#failure;
    return met;
  }

  async quiet(): Promise<void> {
    // A bound, since a line with the wrong baud rate may never be quiet.
    for (let round = 0; round < 50; round++) {
      const since = this.replyCount;
      if (!(await this.until(() => this.replyCount > since, QUIET_MS))) return;
    }
  }

  /** Asks for the status. Callers that overlap share one query, so that answers cannot be mixed up. */
  probe(full = false): Promise<boolean> {
    if (!this.#link.twoWay) return Promise.resolve(false);
    if (isStopped(this.status)) this.queriesWhileStopped++;
    return (this.#probing ??= this.protocol
      .pollStatus(full)
      .then((answered) => {
        if (answered) this.statusAt = this.now();
        this.#misses = answered ? 0 : this.#misses + 1;
        if (this.#misses === 2) this.outages++;
        return answered;
      })
      .finally(() => {
        this.#probing = undefined;
        this.#changes.notify();
      }));
  }

  /** Whether a command would go out at once. */
  get isFree(): boolean {
    return !this.#writes && !this.#insideCommand;
  }

  /** Whether a query may be sent now. One that is answered in turn would pass for a marker's answer. */
  get canProbe(): boolean {
    const protocol = this.#protocol;
    return (
      protocol !== undefined &&
      this.isFree &&
      (protocol.hasRealTimeStatus || protocol.markers.answered === protocol.markers.sent)
    );
  }

  /** A printer without real-time status runs no query while it is stopped, unless answering so is all that it can do. */
  get answersWhileStopped(): boolean {
    return this.#protocol !== undefined && (this.#protocol.hasRealTimeStatus || !this.#protocol.reportsChanges);
  }

  get probing(): boolean {
    return this.#probing !== undefined;
  }

  /**
   * Waits for `done`. While the printer says that it has stopped, a person can clear the cause, so the deadline moves
   * on for as long as the printer keeps answering.
   */
  async wait(done: () => boolean, { busy = 0, signal, markers, blind }: WaitOptions = {}): Promise<void> {
    const { timeout } = this.#options;
    const patience = Math.max(timeout, blind ? LONGEST_SILENCE_MS : 0) + 3 * busy;
    let deadline = this.now() + patience;
    let probedAt = this.now();
    let stopped = false;
    let broken = false;
    for (;;) {
      if (markers && this.protocol.markers.lost)
        throw new PrintError(
          'data-lost',
          'The printer restarted or missed part of the job. Check its power and cable.',
        );
      if (done()) return;
      if (this.#failure) throw this.#failure;
      if (signal?.aborted) throw abortError(signal);
      const now = this.now();
      const { canProbe } = this;
      const rarely = this.#protocol?.reportsChanges || this.queriesWhileStopped > MANY_QUERIES;
      const interval = rarely ? this.protocol.idlePollMs : PROBE_MS;
      const isAsking = this.probing && (!this.#writes || now - this.#writingSince < BLOCKED_MS);
      const canTell = (canProbe || isAsking) && this.answersWhileStopped;
      // The round after a stop still counts, because the printer only now goes on.
      if (stopped || isStopped(this.status))
        deadline = Math.max(
          deadline,
          Math.min(now, this.statusAt + (canTell ? interval : LONGEST_SILENCE_MS)) + patience,
        );
      stopped = isStopped(this.status);
      if (now >= deadline)
        throw new PrintError(
          'timeout',
          `The printer has made no progress for ${Math.round(patience / 1000)} s. Check its power, paper and cable.`,
        );
      if (broken)
        throw new PrintError(
          'printer-error',
          'The printer reports an error that it cannot recover from. Switch it off and on; if the error stays, it needs repair.',
        );
      const worthAsking = canProbe && (this.protocol.hasRealTimeStatus ? this.statusAt > -Infinity : stopped);
      if (worthAsking && now - Math.max(probedAt, this.#receivedAt) >= interval) {
        probedAt = now;
        // Only a probe's word counts for this, so that noise cannot fail a job.
        this.probe().then((answered) => (broken = answered && this.status.error === 'unrecoverable'), ignore);
      }
      await this.#changes.next(Math.min(deadline - now, PROBE_MS));
    }
  }

  /** Wakes every wait, so that it looks at its signal. */
  wake(): void {
    this.#changes.notify();
  }

  #receive(bytes: Uint8Array): void {
    if (this.#failure) return;
    this.#receivedAt = this.now();
    this.replyCount++;
    this.#options.onTraffic('answer', bytes);
    this.#protocol?.receive(bytes);
    this.#changes.notify();
  }
}
