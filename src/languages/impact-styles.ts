// This is apart from impact.ts, so that a job for a thermal printer does not load that file.
import type { CellStyle } from '../text/style.js';

/** Whether the printer's own characters can have this style, given that it has the command for each look. */
export function fitsNeedles({ scaleX, scaleY, invert }: CellStyle): boolean {
  return scaleX <= 2 && scaleY <= 2 && !invert;
}
