import type { Abilities, StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Work } from '../support/slices.js';
import type { EncoderInput } from './encoder.js';
import type { Encoded } from './job-writer.js';
import type { Protocol, ProtocolChannel } from './protocol.js';

/** All that printing needs from one printer language. */
export interface Language {
  abilities(profile: Profile): Abilities;
  /** Pictures come out in short bands, which every link can carry. */
  encode(input: EncoderInput): Work<Encoded>;
  /** Finds the segments of bytes that someone else made. */
  split(bytes: Uint8Array, profile: Profile): Encoded;
  /**
   * The form of a job for one link: tall bands with back-pressure, and bands that fit the buffer without it. The paper
   * is the same. Bytes that someone else made never change.
   */
  reband(job: Encoded, profile: Profile, backPressure: boolean): Encoded;
  /** The commands that put logos in flash. */
  storeLogos(logos: readonly StoredLogo[], profile: Profile): Uint8Array;
  connect(profile: Profile, wire: ProtocolChannel): Protocol;
}
