import { REPLY_MS } from '../../languages/protocol.js';
import type { Profile } from '../../profiles/types.js';
import { concat } from '../../support/bytes.js';
import { abortError, PrintError } from '../../support/errors.js';
import type { Link } from '../../transports/transport.js';
import type { DeviceRecord } from '../device/device-record.js';
import { SILENCE_ADVICE } from '../silence-warnings.js';
import { isStopped } from '../status.js';
import { BUSY_PRINTER_MS, FRESH_REPLY_MS } from '../time-limits.js';
import type { Channel } from './channel.js';
import { Padder, type SendPadding } from './padder.js';
import { isPhaseValid, needsSecondPoll, type Phase, phaseAfterSync } from './silence-rules.js';

export interface SynchroniserOptions {
  profile: Profile;
  timeout: number;
  send: SendPadding;
  onPhase(phase: Phase): void;
  /** Called when a printer that is known to answer has stayed silent even after padding. */
  onSilence(): void;
}

/** The first attempt to resynchronise has no padding and the second has, so it takes two to tell what silence means. */
const LEAST_ATTEMPTS = 2;

export function silenceError(
  { hasAnsweredMarkers }: DeviceRecord,
  { silenceAdvice = SILENCE_ADVICE }: Link,
): PrintError {
  const remedy = hasAnsweredMarkers ? '' : ' If it cannot answer at all, connect with answers: false.';
  return new PrintError('timeout', `The printer does not answer. ${silenceAdvice}${remedy}`);
}

/**
 * Resynchronises a printer: it brings it between two commands, with an empty buffer and with automatic status on, and
 * finds out what it answers. silence-rules.ts describes the phases that result.
 */
export class Synchroniser {
  /** Whether both the link and the model have a way to answer. */
  readonly canAnswer: boolean;
  readonly #channel: Channel;
  readonly #record: DeviceRecord;
  readonly #options: SynchroniserOptions;
  readonly #padder: Padder;
  #phase: Phase = 'unsynced';
  /** Whether replies may be due that the markers do not know of: to a query, or to another program's markers. */
  #countMayBeWrong = false;
  #atPhaseStart = { replyCount: 0, markerReplyCount: 0 };

  constructor(channel: Channel, record: DeviceRecord, options: SynchroniserOptions) {
    const { ping, untrackedMarker, enableAutoStatus } = channel.protocol;
    this.#channel = channel;
    this.#record = record;
    this.#options = options;
    this.#padder = new Padder(channel, record, options.profile, options.send);
    this.canAnswer = channel.link.twoWay && [ping, untrackedMarker, enableAutoStatus].some(({ length }) => length > 0);
  }

  get phase(): Phase {
    return this.#phase;
  }

  get isSilent(): boolean {
    return this.#phase === 'away' || this.#phase === 'unheard';
  }

  /** Whether the printer was answering when it was last resynchronised. */
  get isAnswering(): boolean {
    return this.#phase === 'counted' || this.#phase === 'status-only';
  }

  /** Whether anything has arrived since the phase began. */
  get hasNewReplies(): boolean {
    return this.#channel.replyCount > this.#atPhaseStart.replyCount;
  }

  /** Stores what the present phase shows of the printer's replies. */
  saveReplyCapability(): void {
    const { lastRepliesInOrder } = this.#channel.protocol.markers;
    if (this.#phase === 'counted') this.#record.noteReplyCapability(lastRepliesInOrder ? 'sure-markers' : 'markers');
    if (this.#phase === 'status-only') this.#record.noteReplyCapability('status');
  }

  /** Makes the next job resynchronise the printer first. A printer that is `away` needs that already. */
  requireResync(): void {
    if (this.#phase !== 'away') this.#enter('unsynced');
  }

  /** Makes the next job resynchronise a printer that answers markers. Any other printer has no count to lose. */
  distrustMarkerCount(): void {
    this.#countMayBeWrong = true;
  }

  /**
   * Another program may have used the printer. Only the count of markers can have suffered, unless that program was
   * `interrupted`. So a printer without markers is not tested and padded again, which would take seconds.
   */
  noteOtherProgram(interrupted: boolean): void {
    this.distrustMarkerCount();
    if (!interrupted) return;
    this.#record.noteInterruptedProgram();
    this.requireResync();
  }

  /** Resolves when a job may start. It waits for paper and cover, and for a silent printer until `timeout`. */
  async prepare(signal?: AbortSignal): Promise<void> {
    await this.#pollOrResync(signal);
    // A hidden tab stretches the pause at the end of a resynchronisation, and the power may have failed during it.
    if (this.isAnswering && this.#channel.quietFor > FRESH_REPLY_MS) await this.#pollOrResync(signal);
  }

  async #pollOrResync(signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    if (this.#countMayBeWrong && this.#phase === 'counted') this.requireResync();
    if (this.isAnswering) {
      // The job needs a poll of its own, because one that is under way may have been answered before a power cut.
      await channel.wait(() => (channel.canPoll && !channel.isPolling) || isStopped(channel.status), { signal });
      if (await this.#isResponding(false)) await channel.waitWhileStopped(signal);
      else this.requireResync();
    }
    if (this.#isPhaseValid) return;
    await this.#resync(true, signal);
    if (!this.isSilent) await channel.waitWhileStopped(signal);
  }

  /** Reads the status of an idle printer, and resynchronises it if that is needed. It never waits for a person. */
  async refresh(): Promise<void> {
    const channel = this.#channel;
    if (!this.canAnswer || (this.isSilent && !this.hasNewReplies)) return;
    const wasStopped = isStopped(channel.status) && !this.isSilent;
    if (this.#isPhaseValid || wasStopped) {
      // A stopped printer keeps each poll in its buffer, so it gets the short form.
      if (!(await this.#isResponding(!wasStopped))) this.requireResync();
      else if (isStopped(channel.status)) return;
    }
    if (!this.#isPhaseValid) await this.#resync(false);
  }

  /** Sends a query and does not wait for its reply, so that no job is held up. A reply makes the phase invalid. */
  ping(bytes = this.#pingBytes()): Promise<void> {
    return this.#channel.canPoll ? this.#channel.send(bytes) : Promise.resolve();
  }

  #pingBytes(): Uint8Array {
    const { ping, untrackedMarker, enableAutoStatus } = this.#channel.protocol;
    if (this.#phase === 'status-only') return untrackedMarker;
    return concat(ping, untrackedMarker.length ? untrackedMarker : enableAutoStatus);
  }

  #enter(phase: Phase): void {
    const channel = this.#channel;
    const hasChanged = phase !== this.#phase;
    this.#phase = phase;
    this.#atPhaseStart = { replyCount: channel.replyCount, markerReplyCount: channel.protocol.markerReplyCount };
    channel.neverAnswers = phase === 'unheard' || phase === 'one-way';
    // A silent printer is shown as offline, and so counts as stopped until it gives a status of its own.
    if (phase === 'away') channel.setStatus({ online: false });
    this.saveReplyCapability();
    if (hasChanged) this.#options.onPhase(phase);
  }

  get #isPhaseValid(): boolean {
    const { markers, markerReplyCount, untrackedMarker } = this.#channel.protocol;
    return isPhaseValid(this.#phase, {
      isMarkerLost: markers.lost,
      hasNewReplies: this.hasNewReplies,
      hasNewMarkerReplies: untrackedMarker.length > 0 && markerReplyCount !== this.#atPhaseStart.markerReplyCount,
    });
  }

  /** A stopped printer that cannot answer then is taken to be there still. */
  async #isResponding(full: boolean): Promise<boolean> {
    const channel = this.#channel;
    const answered = channel.canPoll && (await channel.poll(full));
    return answered || (isStopped(channel.status) && !channel.answersWhileStopped);
  }

  /**
   * Makes attempts until one gives a phase in which a job can be sent. For a job, it fails when the printer has been
   * silent for `timeout`. For an idle printer, it ends after two attempts or at a stop, whatever the phase is then.
   */
  async #resync(isForJob: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const { timeout, onSilence } = this.#options;
    if (!this.canAnswer) return this.#resyncOneWay();
    if (!this.isSilent) this.requireResync();
    let deadline = channel.now() + timeout;
    for (let attempt = 0; isForJob || attempt < LEAST_ATTEMPTS; attempt++) {
      if (signal?.aborted) throw abortError(signal);
      if (attempt >= LEAST_ATTEMPTS && channel.now() >= deadline) throw silenceError(this.#record, channel.link);
      const answeredPoll = await this.#padAndPoll(attempt);
      if (answeredPoll && isStopped(channel.status)) {
        if (!isForJob) return;
        await channel.waitWhileStopped(signal);
        deadline = channel.now() + timeout;
      }
      const phase = await this.#tryMarkers(attempt, answeredPoll);
      if (phase === 'away') {
        this.#enter('away');
        if (attempt > 0) onSilence();
      } else if (phase !== 'unsynced') return this.#finishResync(phase);
      // The printer is there and more padding may still free it, which on a slow line takes longer than `timeout`.
      else if (!this.#padder.isExhausted) deadline = channel.now() + timeout;
    }
  }

  /** The first half of an attempt. It resolves with whether the printer has answered the poll. */
  async #padAndPoll(attempt: number): Promise<boolean> {
    const channel = this.#channel;
    const record = this.#record;
    // Most printers are between two commands and prove it by answering, so the first attempt usually needs no padding.
    if (record.unfinished.length || attempt > 0) await this.#padder.pad(this.#phase === 'unsynced');
    const answered = await channel.poll(true);
    if (answered) {
      record.noteReplyCapability('something');
      this.#enter('unsynced');
    } else if (record.expectsReplies && channel.protocol.hasRealTimeStatus) this.#enter('away');
    return answered;
  }

  /** The second half of an attempt. */
  async #tryMarkers(attempt: number, answeredPoll: boolean): Promise<Phase> {
    const channel = this.#channel;
    const { protocol } = channel;
    const record = this.#record;
    // A printer without real-time status cannot answer a poll while it is busy, so its silence says nothing yet.
    const mayBeBusy = answeredPoll || (record.expectsReplies && !protocol.hasRealTimeStatus);
    const markers = await protocol.synchronise(attempt === 1 && mayBeBusy ? BUSY_PRINTER_MS : REPLY_MS);
    const answeredSecondPoll = needsSecondPoll({ answeredPoll, markers }) && (await channel.poll());
    return phaseAfterSync({
      answeredPoll,
      markers,
      answeredSecondPoll,
      isRetry: attempt > 0,
      isPaddingExhausted: this.#padder.isExhausted,
      isStopped: isStopped(channel.status),
      expectsReplies: record.expectsReplies,
      hasAnsweredMarkers: record.hasAnsweredMarkers,
      hasMarkerRepliesOnLink: protocol.markerReplyCount > 0,
      lacksKnownMarker: record.replyCapability === 'sure-markers' && !protocol.markers.lastRepliesInOrder,
    });
  }

  #finishResync(phase: Phase): void {
    this.#record.clearUnfinished();
    this.#padder.reset();
    this.#countMayBeWrong = false;
    this.#enter(phase);
  }

  /** Nothing can show where such a printer stands, so it gets one round of padding. A system queue would print that as a job. */
  async #resyncOneWay(): Promise<void> {
    this.#channel.neverAnswers = true;
    if (!this.#channel.link.isSystemQueue) await this.#padder.pad(false);
    this.#finishResync('one-way');
  }
}
