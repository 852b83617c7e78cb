import type { Abilities, StoredLogo } from '../layout/scope.js';
import type { LanguageName, Profile } from '../profiles/types.js';
import { type Lazy, lazy } from '../support/lazy.js';
import type { Work } from '../support/slices.js';
import type { EncoderInput } from './encoder.js';
import type { Encoded } from './job-writer.js';
import type { Protocol, Wire } from './protocol.js';

/** All that printing needs from one printer language. */
export interface Language {
  abilities(profile: Profile): Abilities;
  encode(input: EncoderInput): Work<Encoded>;
  /** Finds the segments of bytes that someone else made. */
  split(bytes: Uint8Array, profile: Profile): Encoded;
  /** The commands that put logos in flash. */
  storeLogos(logos: readonly StoredLogo[], profile: Profile): Uint8Array;
  connect(profile: Profile, wire: Wire): Protocol;
}

const escpos = lazy('ESC/POS', async () => (await import('./escpos/language.js')).escpos);
const star = lazy('the Star languages', async () => (await import('./star/language.js')).star);

export const languages: Record<LanguageName, Lazy<Language>> = {
  escpos,
  'star-line': star,
  'star-prnt': star,
  'star-raster': star,
};
