import { epsonModels } from './models/epson.js';
import { labelModels } from './models/labels.js';
import { manualModels } from './models/manuals.js';
import { otherModels } from './models/others.js';
import { starModels } from './models/star.js';
import type { Profile } from './types.js';

/**
 * Every built-in profile.
 *
 * @example
 * ```ts
 * import { profiles } from 'thermal-receipt';
 *
 * for (const { id, name } of profiles) console.log(id, name);
 * ```
 */
export const profiles: readonly Readonly<Profile>[] = [
  ...manualModels,
  ...epsonModels,
  ...starModels,
  ...otherModels,
  ...labelModels,
].map((profile) => Object.freeze(profile));
