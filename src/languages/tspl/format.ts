import type { Bitmap } from '../../image/bitmap.js';
import { dotsPerMm, millimetresOf } from '../../profiles/label.js';
import type { Profile } from '../../profiles/types.js';
import { fromLatin1 } from '../../support/bytes.js';
import { type Band, bandData, cheapestBands } from '../bands.js';
import type { JobWriter } from '../job-writer.js';
import { type LabelFormat, SPEEDS } from '../labels/encoder.js';
import { rawRules } from './syntax.js';

const ESC = 0x1b;
const WHITE = 0xff;
const EXCLAMATION_MARK = 0x21;
/** `DENSITY` goes from 0 to 15. */
const USUAL_DENSITY = 8;
/** The most bytes that `BITMAP` takes besides its dots. */
const BITMAP_OVERHEAD = 32;

const mm = (length: number): string => `${Number(length.toFixed(2))} mm`;

function mediaCommands(profile: Profile, rows: number): string[] {
  if (!profile.label) {
    // Some clones take only whole millimetres, and rounding up clips nothing.
    const [width, height] = [profile.width, rows].map((dots) => Math.ceil(dots / dotsPerMm(profile)));
    return [`SIZE ${mm(width)},${mm(height)}`, 'GAP 0 mm,0 mm'];
  }
  const { width, height, media = 'gap', gap = '3mm' } = profile.label;
  return [
    `SIZE ${mm(millimetresOf(width))},${mm(millimetresOf(height))}`,
    `${media === 'mark' ? 'BLINE' : 'GAP'} ${mm(media === 'continuous' ? 0 : millimetresOf(gap))},0 mm`,
  ];
}

function writeBitmap(out: JobWriter, { left, top, stride, height }: Band, data: Uint8Array): void {
  out.bytes(fromLatin1(`BITMAP ${left * 8},${top},${stride},${height},1,`));
  out.bytes(data);
  out.bytes(fromLatin1('\r\n'));
  out.boundary(0);
}

/**
 * In TSPL a 0 bit is black. `ESC !` starts the commands that reset or pause the printer at once, and firmware may obey
 * them inside a picture. Wherever the dots spell it, the first byte is left white and then drawn by itself.
 */
function writeBand(out: JobWriter, bitmap: Bitmap, band: Band): void {
  const data = bandData(bitmap, band).map((byte) => ~byte);
  const patches: Band[] = [];
  for (let at = data.indexOf(ESC); at >= 0; at = data.indexOf(ESC, at + 1)) {
    if (data[at + 1] !== EXCLAMATION_MARK) continue;
    data[at] = WHITE;
    patches.push({
      left: band.left + (at % band.stride),
      top: band.top + Math.floor(at / band.stride),
      stride: 1,
      height: 1,
    });
  }
  writeBitmap(out, band, data);
  for (const patch of patches) writeBitmap(out, patch, Uint8Array.of(ESC));
}

export const format: LabelFormat = {
  settings: { density: 'DENSITY', speed: 'SPEED' },
  raw: rawRules,

  *build(out, bitmap, { profile, receipt: { density, speed } }) {
    const has = (command: string): boolean => profile.commands.includes(command);
    // The empty line ends a status query that a clone has not understood, which would otherwise spoil `SIZE`.
    const lines = ['', ...mediaCommands(profile, bitmap.height), 'DIRECTION 0,0', 'REFERENCE 0,0'];
    if (density !== undefined && has('DENSITY')) lines.push(`DENSITY ${USUAL_DENSITY + 2 * density}`);
    if (speed && has('SPEED')) lines.push(`SPEED ${SPEEDS[speed]}`);
    out.bytes(fromLatin1([...lines, 'CLS', ''].join('\r\n')));
    out.boundary(0);
    // Short bands leave out the white, and bound the padding that completes a band which was cut off.
    const rules = { overhead: BITMAP_OVERHEAD, maxBytes: out.segmentSize, indents: true };
    for (const band of yield* cheapestBands(bitmap, rules)) writeBand(out, bitmap, band);
  },

  print: (copies) => fromLatin1(`PRINT 1,${copies}\r\n`),
};
