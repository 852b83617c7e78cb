import { type MarkerTrial, REPLY_MS } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import { concat } from '../support/bytes.js';
import { PrintError } from '../support/errors.js';
import { abortError, type Channel } from './channel.js';
import type { Knowledge } from './knowledge.js';
import { Padder, type SendPadding } from './padder.js';
import { isStopped } from './status.js';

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

export function silenceError(knowledge: Knowledge): PrintError {
  const remedy = knowledge.hadMarkers ? '' : ' If it cannot answer at all, connect with answers: false.';
  return new PrintError('timeout', `The printer does not answer. Check its power, cable and baud rate.${remedy}`);
}

/** Brings the printer to a known state: between commands, with an empty buffer, and reporting its status. */
export class Handshake {
  readonly canAnswer: boolean;
  readonly #channel: Channel;
  readonly #known: Knowledge;
  readonly #options: HandshakeOptions;
  readonly #padder: Padder;
  #phase: Phase = 'unsure';
  /** What had come in when the phase began. Anything more overturns a verdict that rests on silence. */
  #before = { arrivals: 0, markerAnswers: 0 };

  constructor(channel: Channel, known: Knowledge, options: HandshakeOptions) {
    const { link, protocol } = channel;
    this.#channel = channel;
    this.#known = known;
    this.#options = options;
    this.#padder = new Padder(channel, known, options.profile, options.send);
    this.canAnswer = link.twoWay && protocol.knock.length + protocol.looseMarker.length + protocol.rearm.length > 0;
  }

  get phase(): Phase {
    return this.#phase;
  }

  get isSilent(): boolean {
    return this.#phase === 'away' || this.#phase === 'unheard';
  }

  /** Whether anything has come in since the phase began. */
  get hasSpoken(): boolean {
    return this.#channel.arrivals > this.#before.arrivals;
  }

  /** Remembers what the printer has answered. */
  noteVoice(): void {
    const { lastSurelyInTurn } = this.#channel.protocol.markers;
    if (this.#phase === 'counted') this.#known.hear(lastSurelyInTurn ? 'sure-markers' : 'markers');
    if (this.#phase === 'polled') this.#known.hear('status');
  }

  /** The next job must greet the printer first. */
  doubt(): void {
    if (this.#phase !== 'away') this.#enter('unsure');
  }

  /** Resolves when a job may start. */
  async prepare(signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    if (this.#phase === 'counted' || this.#phase === 'polled') {
      await channel.wait(() => (channel.canProbe && !channel.probing) || isStopped(channel.status), { signal });
      if (await this.#isThere(false)) await channel.wait(() => !isStopped(channel.status), { signal });
      else this.doubt();
    }
    if (this.#holds()) return;
    await this.#greet(true, signal);
    if (!this.isSilent) await channel.wait(() => !isStopped(channel.status), { signal });
  }

  /** Looks after an idle printer. It never waits for a person, and may leave the phase `unsure`. */
  async refresh(): Promise<void> {
    const channel = this.#channel;
    if (!this.canAnswer || (this.isSilent && !this.hasSpoken)) return;
    const wasStopped = isStopped(channel.status) && !this.isSilent;
    if (this.#holds() || wasStopped) {
      if (!(await this.#isThere(!wasStopped))) this.doubt();
      else if (isStopped(channel.status)) return;
    }
    if (!this.#holds()) await this.#greet(false);
  }

  /** Asks without waiting, so that no job is held up. An answer shows in `hasSpoken`, or ends the phase `polled`. */
  knock(bytes = this.#knockBytes()): Promise<void> {
    return this.#channel.canProbe ? this.#channel.send(bytes) : Promise.resolve();
  }

  #knockBytes(): Uint8Array {
    const { knock, looseMarker, rearm } = this.#channel.protocol;
    if (this.#phase === 'polled') return looseMarker;
    return concat(knock, looseMarker.length ? looseMarker : rearm);
  }

  #enter(phase: Phase): void {
    const channel = this.#channel;
    const changed = phase !== this.#phase;
    this.#phase = phase;
    this.#before = { arrivals: channel.arrivals, markerAnswers: channel.protocol.markerAnswers };
    channel.mute = phase === 'unheard' || phase === 'one-way';
    if (phase === 'away') channel.setStatus({ online: false });
    this.noteVoice();
    if (changed) this.#options.onPhase(phase);
  }

  /** Whether nothing has overturned the last greeting's result. */
  #holds(): boolean {
    const { markers, markerAnswers, looseMarker } = this.#channel.protocol;
    switch (this.#phase) {
      case 'counted':
        return !markers.lost;
      case 'polled':
        return !looseMarker.length || markerAnswers === this.#before.markerAnswers;
      case 'unheard':
        return !this.hasSpoken;
      default:
        return this.#phase === 'one-way';
    }
  }

  async #isThere(full: boolean): Promise<boolean> {
    const channel = this.#channel;
    const answered = channel.canProbe && (await channel.probe(full));
    return answered || (isStopped(channel.status) && !channel.answersWhileStopped);
  }

  /** Unless it is `forJob`, it gives up on a stopped printer, and after two attempts. */
  async #greet(forJob: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const known = this.#known;
    if (!this.canAnswer) return this.#greetOneWay();
    if (!this.isSilent) this.doubt();
    let end = channel.now() + this.#options.timeout;
    for (let attempt = 0; forJob || attempt < 2; attempt++) {
      if (signal?.aborted) throw abortError(signal);
      if (forJob && attempt > 1 && channel.now() >= end) throw silenceError(known);
      // The first contact is tried without padding, since most printers are idle then and prove it by answering.
      if (known.unfinished.length || attempt > 0) await this.#padder.pad(this.#phase === 'unsure');
      const heard = await channel.probe(true);
      if (heard) {
        known.hear('something');
        this.#enter('unsure');
      } else if (known.answers && channel.protocol.realTime) this.#enter('away');
      if (heard && isStopped(channel.status)) {
        if (!forJob) return;
        await channel.wait(() => !isStopped(channel.status), { signal });
        end = channel.now() + this.#options.timeout;
      }
      const mayBeBusy = attempt === 1 && (heard || (known.answers && !channel.protocol.realTime));
      const trial = await channel.protocol.synchronise(mayBeBusy ? BUSY_MS : REPLY_MS);
      const verdict = await this.#judge(trial, heard, attempt > 0);
      if (verdict === 'unsure' && !this.#padder.exhausted) end = channel.now() + this.#options.timeout;
      if (verdict === 'away') this.#enter('away');
      if (verdict === 'away' && attempt > 0) this.#options.onSilence();
      if (verdict !== 'unsure' && verdict !== 'away') return this.#settle(verdict);
    }
  }

  async #judge(trial: MarkerTrial, heard: boolean, padded: boolean): Promise<Phase> {
    const channel = this.#channel;
    const known = this.#known;
    if (trial === 'answered') {
      // A clone that answers some markers on arrival shows that it is busy only by leaving the others unanswered.
      const lacksSome = known.voice === 'sure-markers' && !channel.protocol.markers.lastSurelyInTurn;
      return lacksSome && !this.#padder.exhausted ? 'unsure' : 'counted';
    }
    if (trial === 'silent' && !heard) {
      if (known.answers) return 'away';
      return padded ? 'unheard' : 'unsure';
    }
    // Only a printer that is there and running shows by its silence that it has no markers.
    if (!(await channel.probe())) return 'away';
    if (!padded || known.hadMarkers || isStopped(channel.status)) return 'unsure';
    // One that has answered a marker on this link did not ignore the rest: its full buffer dropped them.
    const ignores = trial === 'ignored' && !channel.protocol.markerAnswers;
    return ignores || this.#padder.exhausted ? 'polled' : 'unsure';
  }

  #settle(phase: Phase): void {
    this.#known.betweenCommands();
    this.#padder.reset();
    this.#enter(phase);
  }

  async #greetOneWay(): Promise<void> {
    this.#channel.mute = true;
    if (!this.#channel.link.turns?.queued) await this.#padder.pad(false);
    this.#settle('one-way');
  }
}
