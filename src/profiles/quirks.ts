import type { Profile, Quirk } from './types.js';

/** What a Netum NT-5890K was recorded to do. */
export const RECORDED_QUIRKS: Quirk[] = [
  'ignores-position-in-line',
  'ignores-move-left',
  'ignores-feed',
  'ignores-feed-and-cut',
  'swallows-line-feed',
  'flat-8-dot-pictures',
  'forgets-barcode-settings',
];

/** What any clone may do. */
export const CLONE_QUIRKS: Quirk[] = [...RECORDED_QUIRKS, 'ignores-picture-margin', 'undefined-offline-bit'];

export const QUIRKS: Quirk[] = [...CLONE_QUIRKS, 'half-dot-feeds'];

/** Whether the unit is known to do this, so that the virtual printer does it too. */
export function hasQuirk({ quirks }: Profile, quirk: Quirk): boolean {
  return quirks?.includes(quirk) ?? false;
}

/** Whether the unit does this or may do it, so that an encoder must work around it. */
export function mayHaveQuirk(profile: Profile, quirk: Quirk): boolean {
  return hasQuirk(profile, quirk) || (profile.possibleQuirks?.includes(quirk) ?? false);
}

/** The level of the drawer's status bit that means open. */
export function drawerOpenWhen(profile: Profile): 'high' | 'low' {
  return profile.drawerOpenWhen ?? (profile.language === 'escpos' ? 'low' : 'high');
}
