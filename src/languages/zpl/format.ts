import type { Bitmap } from '../../image/bitmap.js';
import { fromLatin1 } from '../../support/bytes.js';
import { type LabelFormat, SPEEDS } from '../labels/encoder.js';
import { toRepeatedHex, toZ64 } from './compression.js';
import { rawRules } from './syntax.js';

/** The byte counts of `^GF` have five digits at most, so a shipping label takes more than one field. */
export const MAX_FIELD_BYTES = 99_999;
/** `~SD` goes from 0 to 30. */
const USUAL_DARKNESS = 15;
const MEDIA = { gap: 'Y', mark: 'M', continuous: 'N' };

/** The box around the black dots in some rows. Its sides lie between whole bytes. */
function inkBox(bitmap: Bitmap, from: number, to: number): [number, number, number, number] | undefined {
  let [left, top, right, bottom] = [bitmap.stride, to, 0, 0];
  for (let y = from; y < to; y++) {
    const [start, end] = bitmap.inkedBytes(y);
    if (end) [left, top, right, bottom] = [Math.min(left, start), Math.min(top, y), Math.max(right, end), y + 1];
  }
  return right ? [left * 8, top, (right - left) * 8, bottom - top] : undefined;
}

function field(dots: Bitmap, x: number, y: number, hasZ64: boolean): string {
  const [data] = [toRepeatedHex(dots), ...(hasZ64 ? [toZ64(dots)] : [])].sort((a, b) => a.length - b.length);
  return `^FO${x},${y}^GFA,${dots.data.length},${dots.data.length},${dots.stride},${data}^FS`;
}

export const format: LabelFormat = {
  settings: { density: '~SD', speed: '^PR' },
  raw: rawRules,

  *build(out, bitmap, { profile: { commands, label }, receipt: { density, speed } }) {
    const write = (text: string): void => out.bytes(fromLatin1(text));
    if (density !== undefined && commands.includes('~SD'))
      write(`~SD${String(USUAL_DARKNESS + 4 * density).padStart(2, '0')}`);
    // These settings last until the printer is switched off, so another program may have left others.
    write(
      `^XA^PW${bitmap.width}^LL${bitmap.height}^LH0,0^MN${MEDIA[label ? (label.media ?? 'gap') : 'continuous']}^PON`,
    );
    if (speed && commands.includes('^PR')) write(`^PR${SPEEDS[speed]}`);
    const rows = Math.floor(MAX_FIELD_BYTES / bitmap.stride);
    const boxes = [];
    for (let top = 0; top < bitmap.height; top += rows)
      boxes.push(inkBox(bitmap, top, Math.min(bitmap.height, top + rows)));
    // A format without a field prints nothing, so a blank label gets one of white dots.
    if (!boxes.some(Boolean)) boxes.push([0, 0, 8, 1] as const);
    for (const box of boxes) {
      if (!box) continue;
      const [x, y, width, height] = box;
      write(field(bitmap.crop(x, y, width, height), x, y, commands.includes('Z64')));
      out.boundary(0);
      yield;
    }
  },

  print: (copies) => fromLatin1(copies > 1 ? `^PQ${copies}^XZ` : '^XZ'),
};
