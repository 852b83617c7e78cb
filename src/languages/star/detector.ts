import { resolveProfile } from '../../profiles/resolve.js';
import type { LanguageName, Profile } from '../../profiles/types.js';
import { STAR_PRODUCTS, STAR_VENDOR } from '../../profiles/usb-ids.js';
import type { Detector, DeviceIds } from '../detector.js';

const LANGUAGES: LanguageName[] = ['star-line', 'star-prnt', 'star-raster'];

/** The profile that is safe for all models with these USB ids, if they have one of Star's own languages. */
function productProfile({ vendorId, productId = 0 }: DeviceIds): Profile | undefined {
  if (vendorId !== STAR_VENDOR) return undefined;
  const profile = resolveProfile(STAR_PRODUCTS[productId] ?? 'generic-star');
  return LANGUAGES.includes(profile.language) ? profile : undefined;
}

export const detector: Detector = {
  languages: LANGUAGES,
  commandSet: /STAR/i,
  matchesUsbIds: (ids) => productProfile(ids) !== undefined,
  askWith: 'generic-star',
  safeToAskAnyPrinter: true,
  // StarPRNT has no raster mode, and a TSP100 has nothing else. Nothing suits both a TSP100 and an SP700.
  fallback: (clues) =>
    clues.language === 'star-prnt'
      ? resolveProfile('generic-star-line')
      : (productProfile(clues) ?? resolveProfile('generic-star')),
};
