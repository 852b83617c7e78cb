import { UNKNOWN_EPSON } from '../../profiles/fallbacks.js';
import { regionalModel } from '../../profiles/match.js';
import { resolveProfile } from '../../profiles/resolve.js';
import type { Profile, ProfileInput } from '../../profiles/types.js';
import { CLONE_USB_IDS, ESCPOS_VENDORS, STAR_PRODUCTS, STAR_VENDOR } from '../../profiles/usb-ids.js';
import type { Clues, Detector } from '../detector.js';
import type { Identity } from '../protocol.js';

const EPSON_VENDOR = 0x04b8;

function withFont(profile: Profile, { doubleByte }: Identity): Profile {
  return doubleByte ? resolveProfile({ ...regionalModel(profile, doubleByte), doubleByte }) : profile;
}

function genericProfile({ names, model, vendorId = 0, deviceId, identity }: Clues): ProfileInput {
  // An impact printer would print a raster picture as text.
  if (model?.impact ?? /\bTM-U\d/i.test(names)) return 'epson-tm-u220';
  if (vendorId === EPSON_VENDOR || /epson/i.test(`${identity.manufacturer} ${deviceId}`)) return UNKNOWN_EPSON;
  // Narrow paper is the safe guess: it prints whole on a wide printer, while the reverse wraps every line.
  const knownMaker = ESCPOS_VENDORS.includes(vendorId) || vendorId === STAR_VENDOR;
  const isWide = !/(?<!\d)58/.test(names) && (identity.cutter || knownMaker || /(?<!\d)80/.test(names));
  return isWide ? 'generic-80' : 'generic-58';
}

export const detector: Detector = {
  languages: ['escpos'],
  commandSet: /ESC\/?POS/i,
  matchesUsbIds: ({ vendorId = 0, productId = 0 }) =>
    ESCPOS_VENDORS.includes(vendorId) ||
    CLONE_USB_IDS.some(([vendor, product]) => vendor === vendorId && product === productId) ||
    // A few of Star's products are ESC/POS printers.
    (vendorId === STAR_VENDOR && resolveProfile(STAR_PRODUCTS[productId] ?? 'generic-star').language === 'escpos'),
  askWith: 'generic-80',
  safeToAskAnyPrinter: true,
  hasVariants: (model) => regionalModel(model, 'gbk') !== model,
  refine: withFont,
  fallback: (clues) => withFont(resolveProfile(genericProfile(clues)), clues.identity),
  suitsAll: 'generic-58',
};
