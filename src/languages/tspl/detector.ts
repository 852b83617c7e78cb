import type { Detector } from '../detector.js';
import { withResolution } from '../labels/detection.js';

const TSC_VENDOR = 0x1203;
/** Munbyn and its relatives, and iDPRT. Their makers also sell receipt printers, so a vendor id is not enough. */
const PRODUCTS = [
  [0x09c6, 0x0426],
  [0x20d1, 0x7008],
];

export const detector: Detector = {
  languages: ['tspl'],
  // Rollo and its relatives take TSPL, and call it XPP.
  commandSet: /TSPL|\bXPP\b/i,
  matchesUsbIds: ({ vendorId, productId }) =>
    vendorId === TSC_VENDOR || PRODUCTS.some(([vendor, product]) => vendor === vendorId && product === productId),
  askWith: 'generic-tspl',
  // To an ESC/POS printer, the status query selects a large font.
  safeToAskAnyPrinter: false,
  fallback: (clues) => withResolution('generic-tspl', clues),
};
