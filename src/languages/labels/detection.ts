import { resolveProfile } from '../../profiles/resolve.js';
import type { Profile } from '../../profiles/types.js';
import type { Clues } from '../detector.js';

/** A generic label profile at the resolution that the printer has answered, or that its name states. */
export function withResolution(id: string, { identity, names }: Clues): Profile {
  const isFine = identity.dpi ? identity.dpi === 300 : /300 ?dpi/i.test(names);
  return resolveProfile(isFine ? { extends: id, dpi: 300 } : id);
}
