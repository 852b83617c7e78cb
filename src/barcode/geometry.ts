import type { Symbology } from '../receipt/types.js';

export function isLinear(symbology: Symbology): boolean {
  return !['qrcode', 'pdf417', 'datamatrix', 'aztec'].includes(symbology);
}

/** How many modules must stay white on each side of a symbol. */
export function quietZone(symbology: Symbology): number {
  if (symbology === 'qrcode') return 4;
  return isLinear(symbology) ? 11 : 2;
}

/** The wide bar of Code 39, ITF and Codabar, as the manuals list it for `GS w`. */
export function wideBar(module: number): number {
  return Math.ceil(module * 2.5);
}

/** A row of a PDF417 symbol is this many modules high. */
export const PDF417_ROW = 3;

/** The start, stop and row indicators of a PDF417 row take this many modules. Each data column takes 17 more. */
export const PDF417_FRAME = 69;
