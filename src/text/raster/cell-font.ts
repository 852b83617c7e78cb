import font from 'embedded:cell-font';
import { Bitmap } from '../../image/bitmap.js';
import { fromBase64 } from '../../support/bytes.js';

const faces = {
  large: { width: 12, height: 24, rows: fromBase64(font.large) },
  small: { width: 9, height: 17, rows: fromBase64(font.small) },
};

/** In a taller cell, this share of the extra rows goes above the glyph, which keeps it on the baseline. */
const SHARE_ABOVE_BASELINE = 0.8;

export const CELL_CHARACTERS: string = font.characters;

export function hasCellGlyph(character: string): boolean {
  return character.length === 1 && font.characters.includes(character);
}

/** A character of the built-in dot font, which stands in for the printer's. */
export function cellGlyph(character: string, cell: { width: number; height: number }): Bitmap {
  const { width, height, rows } = cell.width >= 12 ? faces.large : faces.small;
  const start = font.characters.indexOf(character) * height * 2;
  const glyph = new Bitmap(width, height, rows.subarray(start, start + height * 2));
  if (width === cell.width && height === cell.height) return glyph;
  // Box-drawing characters are stretched, so that they meet their neighbours. Letters only move down to the baseline.
  if (/[\u2500-\u259f]/.test(character))
    return Bitmap.from(cell.width, cell.height, (x, y) =>
      glyph.get(Math.floor((x * width) / cell.width), Math.floor((y * height) / cell.height)),
    );
  return glyph.crop(0, -Math.round((cell.height - height) * SHARE_ABOVE_BASELINE), cell.width, cell.height);
}
