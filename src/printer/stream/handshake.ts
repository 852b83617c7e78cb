import { type SyncResult, REPLY_MS } from '../../languages/protocol.js';
import type { Profile } from '../../profiles/types.js';
import { concat } from '../../support/bytes.js';
import { abortError, PrintError } from '../../support/errors.js';
import { type Channel } from './channel.js';
import type { DeviceRecord } from '../device/device-record.js';
import { Padder, type SendPadding } from './padder.js';
import { isStopped } from '../status.js';

/**
 * - `unsure`: it may be inside a command, or owe old answers. It is greeted before the next job.
 * - `counted`: it answers markers, and their count is in step.
 * - `polled`: it gives its status, but answers no marker.
 * - `away`: it is known to answer, and is silent.
 * - `unheard`: it should answer, and never has.
 * - `one-way`: the link or the model has no way to answer.
 */
export type Phase = 'unsure' | 'counted' | 'polled' | 'away' | 'unheard' | 'one-way';

export interface HandshakeOptions {
  profile: Profile;
  timeout: number;
  send: SendPadding;
  onPhase(phase: Phase): void;
  /** A printer that is known to answer has stayed silent even after padding. */
  onSilence(): void;
}

/** A printer that answers probes may still be busy with what another page has sent. */
const BUSY_MS = 3000;

export function silenceError(knowledge: DeviceRecord): PrintError {
  const remedy = knowledge.hasAnsweredMarkers ? '' : ' If it cannot answer at all, connect with answers: false.';
  return new PrintError('timeout', `The printer does not answer. Check its power, cable and baud rate.${remedy}`);
}

/** Brings the printer to a known state: between commands, with an empty buffer, and reporting its status. */
export class Handshake {
  readonly canAnswer: boolean;
  readonly #channel: Channel;
  readonly #record: DeviceRecord;
  readonly #options: HandshakeOptions;
  readonly #padder: Padder;
  #phase: Phase = 'unsure';
  /** Whether another program may have sent markers of its own since the last resync. */
  #countMayBeWrong = false;
  /** What had come in when the phase began. Anything more overturns a verdict that rests on silence. */
  #atPhaseStart = { arrivals: 0, markerAnswers: 0 };

  constructor(channel: Channel, known: DeviceRecord, options: HandshakeOptions) {
    const { link, protocol } = channel;
    this.#channel = channel;
    this.#record = known;
    this.#options = options;
    this.#padder = new Padder(channel, known, options.profile, options.send);
    this.canAnswer =
      link.twoWay && protocol.ping.length + protocol.untrackedMarker.length + protocol.enableAutoStatus.length > 0;
  }

  get phase(): Phase {
    return this.#phase;
  }

  get isSilent(): boolean {
    return this.#phase === 'away' || this.#phase === 'unheard';
  }

  /** Whether anything has come in since the phase began. */
  get hasNewReplies(): boolean {
    return this.#channel.replyCount > this.#atPhaseStart.arrivals;
  }

  /** Remembers what the printer has answered. */
  saveReplyCapability(): void {
    const { lastRepliesInOrder: lastSurelyInTurn } = this.#channel.protocol.markers;
    if (this.#phase === 'counted') this.#record.noteReplyCapability(lastSurelyInTurn ? 'sure-markers' : 'markers');
    if (this.#phase === 'polled') this.#record.noteReplyCapability('status');
  }

  /** The next job must greet the printer first. */
  requireResync(): void {
    if (this.#phase !== 'away') this.#enter('unsure');
  }

  /**
   * Another program may have used the printer. Only the count of markers can have suffered, unless that program was
   * `interrupted`. So a printer without markers is not tested and padded again, which would take seconds.
   */
  noteOtherUser(interrupted: boolean): void {
    this.#countMayBeWrong = true;
    if (!interrupted) return;
    this.#record.noteInterruptedProgram();
    this.requireResync();
  }

  /** Resolves when a job may start. */
  async prepare(signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    if (this.#countMayBeWrong && this.#phase === 'counted') this.requireResync();
    if (this.#phase === 'counted' || this.#phase === 'polled') {
      await channel.wait(() => (channel.canProbe && !channel.probing) || isStopped(channel.status), { signal });
      if (await this.#isResponding(false)) await channel.wait(() => !isStopped(channel.status), { signal });
      else this.requireResync();
    }
    if (this.#isPhaseCurrent()) return;
    await this.#resync(true, signal);
    if (!this.isSilent) await channel.wait(() => !isStopped(channel.status), { signal });
  }

  /** Looks after an idle printer. It never waits for a person, and may leave the phase `unsure`. */
  async refresh(): Promise<void> {
    const channel = this.#channel;
    if (!this.canAnswer || (this.isSilent && !this.hasNewReplies)) return;
    const wasStopped = isStopped(channel.status) && !this.isSilent;
    if (this.#isPhaseCurrent() || wasStopped) {
      if (!(await this.#isResponding(!wasStopped))) this.requireResync();
      else if (isStopped(channel.status)) return;
    }
    if (!this.#isPhaseCurrent()) await this.#resync(false);
  }

  /** Asks without waiting, so that no job is held up. An answer shows in `hasSpoken`, or ends the phase `polled`. */
  ping(bytes = this.#pingBytes()): Promise<void> {
    return this.#channel.canProbe ? this.#channel.send(bytes) : Promise.resolve();
  }

  #pingBytes(): Uint8Array {
    const { ping: knock, untrackedMarker: looseMarker, enableAutoStatus: rearm } = this.#channel.protocol;
    if (this.#phase === 'polled') return looseMarker;
    return concat(knock, looseMarker.length ? looseMarker : rearm);
  }

  #enter(phase: Phase): void {
    const channel = this.#channel;
    const changed = phase !== this.#phase;
    this.#phase = phase;
    this.#atPhaseStart = { arrivals: channel.replyCount, markerAnswers: channel.protocol.markerReplyCount };
    channel.mute = phase === 'unheard' || phase === 'one-way';
    if (phase === 'away') channel.setStatus({ online: false });
    this.saveReplyCapability();
    if (changed) this.#options.onPhase(phase);
  }

  /** Whether nothing has overturned the last greeting's result. */
  #isPhaseCurrent(): boolean {
    const { markers, markerReplyCount: markerAnswers, untrackedMarker: looseMarker } = this.#channel.protocol;
    switch (this.#phase) {
      case 'counted':
        return !markers.lost;
      case 'polled':
        return !looseMarker.length || markerAnswers === this.#atPhaseStart.markerAnswers;
      case 'unheard':
        return !this.hasNewReplies;
      default:
        return this.#phase === 'one-way';
    }
  }

  async #isResponding(full: boolean): Promise<boolean> {
    const channel = this.#channel;
    const answered = channel.canProbe && (await channel.probe(full));
    return answered || (isStopped(channel.status) && !channel.answersWhileStopped);
  }

  /** Unless it is `forJob`, it gives up on a stopped printer, and after two attempts. */
  async #resync(forJob: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const known = this.#record;
    if (!this.canAnswer) return this.#resyncOneWay();
    if (!this.isSilent) this.requireResync();
    let end = channel.now() + this.#options.timeout;
    for (let attempt = 0; forJob || attempt < 2; attempt++) {
      if (signal?.aborted) throw abortError(signal);
      if (forJob && attempt > 1 && channel.now() >= end) throw silenceError(known);
      // The first contact is tried without padding, since most printers are idle then and prove it by answering.
      if (known.unfinished.length || attempt > 0) await this.#padder.pad(this.#phase === 'unsure');
      const heard = await channel.probe(true);
      if (heard) {
        known.noteReplyCapability('something');
        this.#enter('unsure');
      } else if (known.expectsReplies && channel.protocol.hasRealTimeStatus) this.#enter('away');
      if (heard && isStopped(channel.status)) {
        if (!forJob) return;
        await channel.wait(() => !isStopped(channel.status), { signal });
        end = channel.now() + this.#options.timeout;
      }
      const mayBeBusy = attempt === 1 && (heard || (known.expectsReplies && !channel.protocol.hasRealTimeStatus));
      const trial = await channel.protocol.synchronise(mayBeBusy ? BUSY_MS : REPLY_MS);
      const verdict = await this.#phaseAfterTrial(trial, heard, attempt > 0);
      if (verdict === 'unsure' && !this.#padder.exhausted) end = channel.now() + this.#options.timeout;
      if (verdict === 'away') this.#enter('away');
      if (verdict === 'away' && attempt > 0) this.#options.onSilence();
      if (verdict !== 'unsure' && verdict !== 'away') return this.#finishResync(verdict);
    }
  }

  async #phaseAfterTrial(trial: SyncResult, heard: boolean, padded: boolean): Promise<Phase> {
    const channel = this.#channel;
    const known = this.#record;
    if (trial === 'answered') {
      // A clone that answers some markers on arrival shows that it is busy only by leaving the others unanswered.
      const lacksSome = known.replyCapability === 'sure-markers' && !channel.protocol.markers.lastRepliesInOrder;
      return lacksSome && !this.#padder.exhausted ? 'unsure' : 'counted';
    }
    if (trial === 'silent' && !heard) {
      if (known.expectsReplies) return 'away';
      return padded ? 'unheard' : 'unsure';
    }
    // Only a printer that is there and running shows by its silence that it has no markers.
    if (!(await channel.probe())) return 'away';
    if (!padded || known.hasAnsweredMarkers || isStopped(channel.status)) return 'unsure';
    // One that has answered a marker on this link did not ignore the rest: its full buffer dropped them.
    const ignores = trial === 'ignored' && !channel.protocol.markerReplyCount;
    return ignores || this.#padder.exhausted ? 'polled' : 'unsure';
  }

  #finishResync(phase: Phase): void {
    this.#record.clearUnfinished();
    this.#padder.reset();
    this.#countMayBeWrong = false;
    this.#enter(phase);
  }

  async #resyncOneWay(): Promise<void> {
    this.#channel.mute = true;
    if (!this.#channel.link.isSystemQueue) await this.#padder.pad(false);
    this.#finishResync('one-way');
  }
}
