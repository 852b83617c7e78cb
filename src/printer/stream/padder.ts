import type { Profile } from '../../profiles/types.js';
import type { DeviceRecord } from '../device/device-record.js';
import { SILENT_PADDING_MS } from '../time-limits.js';
import type { Channel } from './channel.js';

/**
 * How many bytes of padding a printer gets that gives its status but answers no marker, before it is taken to have no
 * markers. It may be inside another program's picture, and the surer its markers are, the more that is worth waiting out.
 */
const MAX_PADDING = { hadMarkers: 262_144, knownModel: 65_536 };
/** Rounds stop growing at this length, so that a printer that has become free is not sent much more. */
const LONGEST_ROUND = 16_384;

/** Sends padding as a job is sent. `dots` is how far the command that it completes may move the paper. */
export type SendPadding = (bytes: Uint8Array, dots: number) => Promise<void>;

/**
 * Completes a command of which the printer may have received only a part, with bytes that otherwise print nothing.
 * The command's length is seldom known, so the padding comes in rounds, and the printer is asked after each.
 */
export class Padder {
  readonly #channel: Channel;
  readonly #record: DeviceRecord;
  readonly #profile: Profile;
  readonly #send: SendPadding;
  #nextLength = 0;
  /** The bytes that were sent since the printer was last silent. */
  #total = 0;
  /** Whether a round has been as long as the command that the record names. */
  #hasCoveredRecord = false;

  constructor(channel: Channel, record: DeviceRecord, profile: Profile, send: SendPadding) {
    this.#channel = channel;
    this.#record = record;
    this.#profile = profile;
    this.#send = send;
  }

  /** Whether more padding is not worth its time, because the printer probably has no markers. */
  get isExhausted(): boolean {
    const { replyCapability } = this.#record;
    if (!this.#channel.protocol.untrackedMarker.length || replyCapability === 'status') return true;
    if (replyCapability?.endsWith('markers')) return this.#total >= MAX_PADDING.hadMarkers;
    // A generic profile lists markers only in case the unit has them, so their absence is no surprise.
    return !this.#profile.deviceNames.length || this.#total >= MAX_PADDING.knownModel;
  }

  reset(): void {
    this.#nextLength = this.#total = 0;
    this.#hasCoveredRecord = false;
  }

  /** Sends one round. `mayBePresent` is false for a printer that is known to be silent, which may lose all of it. */
  async pad(mayBePresent: boolean): Promise<void> {
    const channel = this.#channel;
    const { link, protocol } = channel;
    // Padding a tall band takes too long over a serial line, so that is done only where the record names one.
    const shortest = protocol.longestCommand(link.backPressure && !link.isSerialLine);
    const usual = Math.max(shortest, this.#nextLength);
    const unfinished = this.#hasCoveredRecord ? undefined : this.#record.unfinished;
    const length = Math.max(usual, unfinished?.length ?? 0);
    const startedAt = channel.now();
    await this.#send(protocol.padding(length), unfinished?.dots ?? 0);
    await this.#send(protocol.abortJob, 0);
    this.#hasCoveredRecord = true;
    this.#total = mayBePresent ? this.#total + length : 0;
    const grows = mayBePresent ? !this.isExhausted : channel.now() - startedAt < SILENT_PADDING_MS;
    this.#nextLength = grows ? Math.min(2 * usual, LONGEST_ROUND) : usual >> 1;
  }
}
