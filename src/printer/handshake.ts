import { REPLY_MS } from '../languages/protocol.js';
import { concat } from '../support/bytes.js';
import { PrintError } from '../support/errors.js';
import { abortError, type Channel } from './channel.js';
import { isStopped } from './status.js';

/** What has been learnt of one printer. It outlives the link. */
export interface Knowledge {
  /** Once it has answered, its silence is a fault and no longer its nature. */
  answersProbes: boolean;
  answersMarkers: boolean;
  /** The length of the command that it may be in the middle of, or 0. */
  unfinished: number;
}

/** A printer that answers probes may still be busy with what another page has sent. */
const BUSY_MS = 3000;

/** Brings the printer to a known state: between commands, with an empty buffer, and reporting its status. */
export class Handshake {
  /** Whether that state holds, as far as is known. */
  done = false;
  readonly #channel: Channel;
  readonly #known: Knowledge;
  readonly #timeout: number;
  readonly #send: (bytes: Uint8Array) => Promise<void>;

  /** `send` is for padding, which needs pacing as a job does. */
  constructor(channel: Channel, known: Knowledge, timeout: number, send: (bytes: Uint8Array) => Promise<void>) {
    this.#channel = channel;
    this.#known = known;
    this.#timeout = timeout;
    this.#send = send;
  }

  /** Resolves when a job may start. Without `waits` it gives up on a stopped printer, and leaves `done` false. */
  async run(waits: boolean, signal?: AbortSignal): Promise<void> {
    const channel = this.#channel;
    const known = this.#known;
    if (this.done && (known.answersProbes ? await this.#stillThere(signal) : true)) return;
    this.done = false;
    for (let attempt = 0, end = channel.now() + this.#timeout; ; attempt++) {
      // The first contact is tried without padding, since most printers are idle then and prove it by answering.
      if (known.unfinished || attempt > 0 || !channel.link.twoWay) await this.#pad();
      if (await channel.probe(true)) known.answersProbes = true;
      if (isStopped(channel.status) && channel.heardAt >= channel.now() - REPLY_MS) {
        if (!waits) return;
        await channel.wait(() => !isStopped(channel.status), { signal });
        end = channel.now() + this.#timeout;
      }
      const answered =
        channel.link.twoWay &&
        (await channel.protocol.synchronise(known.answersProbes && attempt > 0 ? BUSY_MS : REPLY_MS));
      known.answersMarkers ||= answered;
      // Only a printer that is there and running shows by its silence that it has no such answer.
      const alive = !answered && known.answersProbes && (await channel.probe()) && !isStopped(channel.status);
      if (
        answered ||
        (!known.answersMarkers && (attempt > 0 || !channel.link.twoWay) && (alive || !known.answersProbes))
      )
        break;
      if (signal?.aborted) throw abortError(signal);
      if (!waits && attempt > 0) return;
      if (channel.now() >= end)
        throw new PrintError('timeout', 'The printer has stopped answering. Check its power and cable.');
    }
    known.unfinished = 0;
    this.done = true;
  }

  async #stillThere(signal?: AbortSignal): Promise<boolean> {
    const channel = this.#channel;
    await channel.wait(() => channel.canProbe && !channel.probing, { signal });
    if (!(await channel.probe())) return false;
    await channel.wait(() => !isStopped(channel.status), { signal });
    return !channel.protocol.markers.lost || !this.#known.answersMarkers;
  }

  async #pad(): Promise<void> {
    const { protocol } = this.#channel;
    await this.#send(
      concat(protocol.padding(Math.max(this.#known.unfinished, protocol.longestCommand)), protocol.abandon),
    );
  }
}
