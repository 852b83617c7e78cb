import type { Detector } from '../detector.js';
import { withResolution } from '../labels/detection.js';

const ZEBRA_VENDOR = 0x0a5f;

export const detector: Detector = {
  languages: ['zpl'],
  commandSet: /ZPL/i,
  matchesUsbIds: ({ vendorId }) => vendorId === ZEBRA_VENDOR,
  askWith: 'generic-zpl',
  // A receipt printer would print the queries as text.
  safeToAskAnyPrinter: false,
  fallback: (clues) => withResolution('generic-zpl', clues),
};
