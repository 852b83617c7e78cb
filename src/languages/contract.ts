import type { Abilities, StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Work } from '../support/slices.js';
import type { EncoderInput } from './encoder.js';
import type { Encoded } from './job-writer.js';
import type { Protocol, ProtocolChannel } from './protocol.js';

/** Everything that printing needs from one printer language. `basicLanguage()` completes one that has no markers. */
export interface Language {
  abilities(profile: Profile): Abilities;
  /** Turns what layout has made into commands. Pictures are written in short bands, which every link can carry. */
  encode(input: EncoderInput): Work<Encoded>;
  /** Divides raw bytes, which another program has made, into segments. */
  split(bytes: Uint8Array, profile: Profile): Encoded;
  /**
   * Cuts a job's pictures into the bands that suit a link: tall bands if it has back-pressure, and otherwise bands that
   * fit the printer's buffer. The printed result is the same, and raw bytes are never changed.
   */
  reband(job: Encoded, profile: Profile, backPressure: boolean): Encoded;
  /** The commands that put logos in flash. */
  storeLogos(logos: readonly StoredLogo[], profile: Profile): Uint8Array;
  connect(profile: Profile, channel: ProtocolChannel): Protocol;
}

/** The part of a language that turns a receipt into commands. It needs no connection. */
export type Encoding = Pick<Language, 'abilities' | 'encode'>;
