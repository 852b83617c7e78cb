import type { Profile } from '../../profiles/types.js';
import type { Channel } from './channel.js';
import type { DeviceRecord } from '../device/device-record.js';

/** How much is sent to a printer that gives its status but answers no marker, before it is thought to have none. */
const MOST = { hadMarkers: 262_144, knownModel: 65_536 };
const LONGEST_ROUND = 16_384;
/** A silent printer is padded only so long at a time, so that its return is noticed soon. */
const SILENT_ROUND_MS = 700;

/** Sends in slices, as for a job. `dots` is how far a command that these bytes complete may move the paper. */
export type SendPadding = (bytes: Uint8Array, dots: number) => Promise<void>;

/** Completes a command that the printer may have half of, with bytes that print nothing. Its length is seldom known. */
export class Padder {
  readonly #channel: Channel;
  readonly #record: DeviceRecord;
  readonly #profile: Profile;
  readonly #send: SendPadding;
  /** The length of the next round. */
  #length = 0;
  /** What was sent since the printer was last silent. */
  #total = 0;
  #coveredKnownLength = false;

  constructor(channel: Channel, known: DeviceRecord, profile: Profile, send: SendPadding) {
    this.#channel = channel;
    this.#record = known;
    this.#profile = profile;
    this.#send = send;
  }

  /** Whether more padding is not worth its time. */
  get exhausted(): boolean {
    const { replyCapability: voice } = this.#record;
    if (!this.#channel.protocol.untrackedMarker.length || voice === 'status') return true;
    if (voice?.endsWith('markers')) return this.#total >= MOST.hadMarkers;
    // A profile that names no model only hopes for markers.
    return !this.#profile.deviceNames.length || this.#total >= MOST.knownModel;
  }

  reset(): void {
    this.#length = this.#total = 0;
    this.#coveredKnownLength = false;
  }

  /** Each round is longer than the last. `present` says that the printer is not known to be silent. */
  async pad(present: boolean): Promise<void> {
    const channel = this.#channel;
    const { link, protocol } = channel;
    // Tall bands take too long to pad over a serial line, unless one is known to have been under way.
    const least = protocol.longestCommand(link.backPressure && !link.isSerialLine);
    const usual = Math.max(least, this.#length);
    const unfinished = this.#coveredKnownLength ? undefined : this.#record.unfinished;
    const length = Math.max(usual, unfinished?.length ?? 0);
    const startedAt = channel.now();
    await this.#send(protocol.padding(length), unfinished?.dots ?? 0);
    await this.#send(protocol.abortJob, 0);
    this.#coveredKnownLength = true;
    this.#total = present ? this.#total + length : 0;
    const grows = present ? !this.exhausted : channel.now() - startedAt < SILENT_ROUND_MS;
    this.#length = grows ? Math.min(2 * usual, LONGEST_ROUND) : usual >> 1;
  }
}
