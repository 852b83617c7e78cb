/** A way in which ESC/POS firmware differs from what a job would expect. docs/printers.md describes each. */
export type Quirk =
  | 'ignores-position-in-line'
  | 'ignores-move-left'
  | 'ignores-feed'
  | 'ignores-feed-and-cut'
  | 'swallows-line-feed'
  | 'flat-8-dot-pictures'
  | 'forgets-barcode-settings'
  | 'ignores-picture-margin'
  | 'undefined-offline-bit'
  | 'half-dot-feeds';

/** The part of a profile that lists quirks. */
interface QuirkLists {
  quirks?: Quirk[];
  possibleQuirks?: Quirk[];
}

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
export function hasQuirk({ quirks }: QuirkLists, quirk: Quirk): boolean {
  return quirks?.includes(quirk) ?? false;
}

/** Whether the unit does this or may do it, so that an encoder must work around it. */
export function mayHaveQuirk(profile: QuirkLists, quirk: Quirk): boolean {
  return hasQuirk(profile, quirk) || (profile.possibleQuirks?.includes(quirk) ?? false);
}
