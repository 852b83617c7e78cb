import type { Protocol, ProtocolChannel, Status } from '../../languages/protocol.js';
import { ChangeSignal } from '../../support/change-signal.js';
import { type Clock, openWithin, withDeadline } from '../../support/clock.js';
import { abortError, ignore, messageOf, PrintError } from '../../support/errors.js';
import { Mutex } from '../../support/mutex.js';
import type { Link, LinkListener, Transport } from '../../transports/transport.js';
import { isStopped } from '../status.js';
import {
  BLOCKED_WRITE_MS,
  CLOSE_MS,
  JOB_POLL_MS,
  MAX_QUIET_ROUNDS,
  OPEN_MS,
  QUIET_MS,
  WAIT_FOR_PERSON_MS,
} from '../time-limits.js';
import {
  deadlineWhileStopped,
  endOfWait,
  isPollDue,
  patienceFor,
  pollIntervalFor,
  type WaitEnd,
} from './wait-rules.js';

export interface ChannelOptions extends Pick<LinkListener, 'checkCandidate' | 'usedByOthers'> {
  clock: Clock;
  /** How long the printer may show no progress. */
  timeout: number;
  onStatus(status: Status): void;
  onLost(error: PrintError): void;
  onTraffic(kind: 'query' | 'answer', bytes: Uint8Array): void;
}

export interface WaitOptions {
  /** How long the head is expected to need for what it has been sent. */
  headTime?: number;
  signal?: AbortSignal;
  /** Whether the wait is for markers, so that a skipped reply ends it. */
  isForMarkers?: boolean;
  /** Whether the printer may be waiting for paper without being able to say so. */
  mayHideStop?: boolean;
}

/** This many unanswered polls in a row take as long as a printer needs to restart. */
const MISSES_PER_OUTAGE = 2;

/** One open link. It writes in order, passes replies to the protocol, and puts a deadline on every wait. */
export class Channel implements ProtocolChannel {
  status: Status = {};
  /** When the printer last gave a status. */
  statusAt = -Infinity;
  /** A stopped printer answers a poll at once, but the poll's bytes stay in its buffer until it goes on. */
  pollsWhileStopped = 0;
  /** It goes up whenever bytes arrive. */
  replyCount = 0;
  /** How often the printer has left polls unanswered for long enough to have restarted. */
  outages = 0;
  /** How often the printer has reported that it has stopped. */
  stops = 0;
  /** Whether the printer never answers, so that any blocked write may mean that it waits for paper. */
  neverAnswers = false;
  /** Whether a job is being sent. A blocked write then hides a stop on any printer that does not report by itself. */
  isInJob = false;
  readonly #options: ChannelOptions;
  readonly #changes: ChangeSignal;
  readonly #writing = new Mutex();
  #link!: Link;
  #protocol: Protocol | undefined;
  #failure: PrintError | undefined;
  #closing: Promise<void> | undefined;
  /** Whether only the first part of a command has been sent. Anything else would become a part of that command. */
  #isInsideCommand = false;
  #writingSince = 0;
  #missedPolls = 0;
  #statusCount = 0;
  #receivedAt = -Infinity;
  #poll: Promise<boolean> | undefined;

  private constructor(options: ChannelOptions) {
    this.#options = options;
    this.#changes = new ChangeSignal(options.clock);
  }

  static async open(transport: Transport, options: ChannelOptions): Promise<Channel> {
    const channel = new Channel(options);
    const opening = transport.open({
      data: (bytes) => channel.#receive(bytes),
      lost: (cause) => channel.fail(cause),
      statusCount: () => channel.#statusCount,
      usedByOthers: options.usedByOthers,
      checkCandidate: options.checkCandidate,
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

  /** Until a protocol is set, whatever arrives answers an earlier program's queries, and is dropped. */
  get protocol(): Protocol {
    return this.#protocol as Protocol;
  }

  set protocol(protocol: Protocol) {
    this.#protocol = protocol;
  }

  /** The error that has ended this channel. */
  get failure(): PrintError | undefined {
    return this.#failure;
  }

  /** Whether a command would go out at once. */
  get isFree(): boolean {
    return !this.#writing.isLocked && !this.#isInsideCommand;
  }

  /** Whether a poll may be sent now. Without real-time status, its reply would be mistaken for an open marker's. */
  get canPoll(): boolean {
    const protocol = this.#protocol;
    if (!protocol || !this.isFree) return false;
    return protocol.hasRealTimeStatus || protocol.markers.answered === protocol.markers.sent;
  }

  get isPolling(): boolean {
    return this.#poll !== undefined;
  }

  /**
   * Whether the printer answers a poll while it is stopped. One that has automatic status and no real-time status does
   * not. One that has neither does, because that reply is its only way to report a stop.
   */
  get answersWhileStopped(): boolean {
    return this.#protocol !== undefined && (this.#protocol.hasRealTimeStatus || !this.#protocol.reportsChanges);
  }

  now(): number {
    return this.#options.clock.now();
  }

  /** Takes a status that the printer has sent. */
  report(status: Status): void {
    this.#statusCount++;
    this.statusAt = this.now();
    this.setStatus({ ...this.status, ...status });
  }

  setStatus(status: Status): void {
    if (isStopped(status) && !isStopped(this.status)) this.stops++;
    this.status = status;
    if (!this.#failure) this.#options.onStatus(status);
  }

  /** Ends this channel for good, and with it every wait. */
  fail(cause: unknown): void {
    if (this.#failure) return;
    const message = `The link to the printer was lost (${messageOf(cause)}). Check its cable and power.`;
    this.#failure = cause instanceof PrintError ? cause : new PrintError('disconnected', message, { cause });
    this.#changes.notify();
    this.#options.onLost(this.#failure);
  }

  close(cause: unknown): Promise<void> {
    this.fail(cause);
    const { clock } = this.#options;
    return (this.#closing ??= withDeadline(clock, CLOSE_MS, Promise.resolve(this.#link.close()), Error).catch(ignore));
  }

  /** Sends whole commands, once no other command is half sent. */
  async send(bytes: Uint8Array, headTime = 0): Promise<void> {
    while (this.#isInsideCommand) await this.until(() => !this.#isInsideCommand, WAIT_FOR_PERSON_MS);
    if (bytes.length) this.#options.onTraffic('query', bytes);
    return this.sendPart(bytes, true, headTime);
  }

  /** Sends a part of a job's command. Until the part that `isLast` has been sent, `send` waits. */
  async sendPart(bytes: Uint8Array, isLast: boolean, headTime: number): Promise<void> {
    if (!bytes.length) return;
    this.#isInsideCommand = !isLast;
    const cannotReport = this.neverAnswers || (this.isInJob && !this.protocol.reportsChanges);
    let isWritten = false;
    if (!this.#writing.isLocked) this.#writingSince = this.now();
    void this.#writing
      .run(() => this.#write(bytes))
      .then(() => {
        isWritten = !this.#failure;
        this.#changes.notify();
      });
    try {
      await this.wait(() => isWritten, { headTime, mayHideStop: cannotReport && this.#link.backPressure });
    } catch (error) {
      // A write cannot be taken back, so the only way out of one that hangs is to close the link.
      this.fail(error);
      throw error;
    }
  }

  /** Resolves with whether `condition` came true within `limit` milliseconds. It rejects if the link fails. */
  async until(condition: () => boolean, limit: number): Promise<boolean> {
    const isMet = await this.#changes.until(() => this.#failure !== undefined || condition(), limit);
    if (this.#failure) throw this.#failure;
    return isMet;
  }

  /** The time since the last reply. */
  get quietFor(): number {
    return this.now() - this.#receivedAt;
  }

  /** Resolves once nothing has arrived for a moment. */
  async quiet(): Promise<void> {
    for (let round = 0; round < MAX_QUIET_ROUNDS; round++) {
      const before = this.replyCount;
      if (!(await this.until(() => this.replyCount > before, QUIET_MS))) return;
    }
  }

  /** Asks for the status, and resolves with whether the printer answered. Callers that overlap share one poll. */
  poll(full = false): Promise<boolean> {
    if (!this.#link.twoWay) return Promise.resolve(false);
    if (isStopped(this.status)) this.pollsWhileStopped++;
    return (this.#poll ??= this.protocol
      .pollStatus(full)
      .then((answered) => {
        if (answered) this.statusAt = this.now();
        this.#missedPolls = answered ? 0 : this.#missedPolls + 1;
        if (this.#missedPolls === MISSES_PER_OUTAGE) this.outages++;
        return answered;
      })
      .finally(() => {
        this.#poll = undefined;
        this.#changes.notify();
      }));
  }

  /** How long a running printer may show no progress while its head has `headTime` of work. */
  patience(headTime: number, mayHideStop = false): number {
    return patienceFor({ timeout: this.#options.timeout, headTime, mayHideStop });
  }

  /** Waits until `isDone`, and polls the printer meanwhile. wait-rules.ts decides how long it waits. */
  async wait(isDone: () => boolean, options: WaitOptions = {}): Promise<void> {
    const { headTime = 0, signal, isForMarkers = false, mayHideStop = false } = options;
    const patience = this.patience(headTime, mayHideStop);
    let deadline = this.now() + patience;
    let polledAt = this.now();
    let wasStopped = false;
    let isBroken = false;
    for (;;) {
      const now = this.now();
      // The first round after a stop moves the deadline too, because the printer has only now started again.
      if (wasStopped || isStopped(this.status)) deadline = Math.max(deadline, this.#deadlineWhileStopped(patience));
      wasStopped = isStopped(this.status);
      const end = endOfWait({
        isMarkerLost: isForMarkers && this.protocol.markers.lost,
        isDone: isDone(),
        hasLinkFailed: this.#failure !== undefined,
        isAborted: signal?.aborted === true,
        isPastDeadline: now >= deadline,
        isBroken,
      });
      if (end === 'done') return;
      if (end) throw this.#errorFor(end, patience, signal);
      if (this.#isPollDue(Math.min(now - polledAt, this.quietFor))) {
        polledAt = now;
        // Only the reply to a poll counts as an unrecoverable fault, so that noise on the line cannot fail a job.
        this.poll().then((answered) => (isBroken = answered && this.status.error === 'unrecoverable'), ignore);
      }
      await this.#changes.next(Math.min(deadline - now, JOB_POLL_MS));
    }
  }

  /** Waits for as long as the printer says that it has stopped. */
  waitWhileStopped(signal?: AbortSignal): Promise<void> {
    return this.wait(() => !isStopped(this.status), { signal });
  }

  /** Wakes every wait, so that it sees an abort. */
  wake(): void {
    this.#changes.notify();
  }

  get #pollInterval(): number {
    const { reportsChanges = false, idlePollMs = JOB_POLL_MS } = this.#protocol ?? {};
    return pollIntervalFor({
      reportsChanges,
      pollsWhileStopped: this.pollsWhileStopped,
      slowInterval: idlePollMs,
      missedPolls: this.#missedPolls,
    });
  }

  #deadlineWhileStopped(patience: number): number {
    const now = this.now();
    const isWriteBlocked = this.#writing.isLocked && now - this.#writingSince >= BLOCKED_WRITE_MS;
    const reachesPrinter = this.canPoll || (this.isPolling && !isWriteBlocked);
    return deadlineWhileStopped({
      now,
      patience,
      statusAt: this.statusAt,
      answersPolls: reachesPrinter && this.answersWhileStopped,
      pollInterval: this.#pollInterval,
    });
  }

  #isPollDue(quietFor: number): boolean {
    return isPollDue({
      canPoll: this.canPoll,
      hasRealTimeStatus: this.#protocol?.hasRealTimeStatus === true,
      hasGivenStatus: this.statusAt > -Infinity,
      isStopped: isStopped(this.status),
      quietFor,
      pollInterval: this.#pollInterval,
    });
  }

  #errorFor(end: Exclude<WaitEnd, 'done'>, patience: number, signal: AbortSignal | undefined): PrintError {
    if (end === 'link-failed') return this.#failure as PrintError;
    if (end === 'aborted') return abortError(signal as AbortSignal);
    const messages = {
      'data-lost': 'The printer restarted or missed part of the job. Check its power and cable.',
      timeout: `The printer has made no progress for ${Math.round(patience / 1000)} s. Check its power, paper and cable.`,
      'printer-error':
        'The printer reports an error that it cannot recover from. Switch it off and on; if the error stays, it needs repair.',
    };
    return new PrintError(end, messages[end]);
  }

  async #write(bytes: Uint8Array): Promise<void> {
    try {
      if (!this.#failure) await this.#link.write(bytes);
    } catch (cause) {
      this.fail(cause);
    }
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
