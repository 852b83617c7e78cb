// What must be known of each language in order to complete and check a profile, before the language's code has loaded.
import { CLONE_QUIRKS, type Quirk } from './quirks.js';

interface LanguageTraits {
  /** Whether it is for label printers, whose profiles may have a `label` and whose heads are wider and finer. */
  printsLabels?: boolean;
  /** The default of the profile's `drawerOpenWhen`. */
  drawerOpenWhen?: 'high' | 'low';
  /** The command that a profile gains when it is given a cutter. */
  cutCommand?: string;
  /** The quirks to allow for in a model that is not built in and has these commands. */
  assumedQuirks?(commands: string[]): Quirk[];
}

const STAR: LanguageTraits = { drawerOpenWhen: 'high' };

const TRAITS = {
  escpos: {
    cutCommand: 'GS V',
    // A needless workaround costs only bytes. No clone has `GS P`, so a model with that command needs none.
    assumedQuirks: (commands) => (commands.includes('GS P') ? [] : CLONE_QUIRKS),
  },
  'star-line': STAR,
  'star-prnt': STAR,
  'star-raster': STAR,
  tspl: { printsLabels: true },
  zpl: { printsLabels: true },
} satisfies Record<string, LanguageTraits>;

export type LanguageName = keyof typeof TRAITS;

export const LANGUAGE_TRAITS: Record<LanguageName, LanguageTraits> = TRAITS;

/** The level of the drawer's status bit that means open. */
export function drawerOpenWhen(profile: { language: LanguageName; drawerOpenWhen?: 'high' | 'low' }): 'high' | 'low' {
  return profile.drawerOpenWhen ?? LANGUAGE_TRAITS[profile.language].drawerOpenWhen ?? 'low';
}
