import { rawRules } from '../../languages/escpos/raw-rules.js';
import { commands as c } from '../../languages/escpos/table.js';
import { build, type Command } from '../../languages/table/command.js';
import type { Profile } from '../../profiles/types.js';
import { concat, hex } from '../../support/bytes.js';
import type { CommandRules } from '../commands.js';

const HEX = Array.from({ length: 256 }, (_, byte) => hex(byte));

function toDigits(bytes: Uint8Array): string {
  let digits = '';
  for (const byte of bytes) digits += HEX[byte];
  return digits;
}

/** Stands in for `ESC @`, which would also switch off the automatic status that the service seems to rely on. */
function defaults(profile: Profile): Uint8Array {
  const set = <Args extends object>(command: Command<Args>, args: Args): ArrayLike<number> =>
    profile.commands.includes(command.feature) ? build(command, args) : [];
  return concat(
    set(c.printMode, { bits: 0 }),
    set(c.font, { font: 0 }),
    set(c.size, { size: 0 }),
    set(c.bold, { on: false }),
    set(c.doubleStrike, { on: false }),
    set(c.underline, { dots: 0 }),
    set(c.doubleByteUnderline, { dots: 0 }),
    set(c.invert, { on: false }),
    set(c.rotate, { mode: 0 }),
    set(c.upsideDown, { on: false }),
    profile.twoColor ? set(c.color, { color: 0 }) : [],
    set(c.codePage, { page: 0 }),
    set(c.motionUnits, { x: 0, y: 0 }),
    set(c.characterSpacing, { units: 0 }),
    set(c.defaultLineSpacing, {}),
    set(c.align, { align: 0 }),
    set(c.leftMargin, { units: 0 }),
    set(c.printWidth, { units: profile.width }),
    set(c.captionPosition, { position: 0 }),
  );
}

/** ESC/POS inside `<command>`. */
export function eposRules(profile: Profile): CommandRules<keyof typeof c> {
  const opening = toDigits(defaults(profile));
  const reset = toDigits(build(c.initialize));
  return {
    language: rawRules,
    resets: ['initialize'],
    // prettier-ignore
    omitted: [
      'autoStatus', 'realTimeStatus', 'status', 'drawerStatus', 'paperStatus', 'identify', 'processId', 'readCounter',
      'readMemory', 'graphicsCapacity', 'graphicsRoom',
    ],
    // prettier-ignore
    modes: [
      'tabStops', 'characterSpacing', 'printMode', 'underline', 'bold', 'doubleStrike', 'font', 'fontSize', 'country',
      'codePage', 'rotate', 'upsideDown', 'color', 'characterColor', 'size', 'invert', 'reducedHeight', 'smoothing',
      'useOwnGlyphs', 'doubleByteOn', 'doubleByteOff', 'doubleBytePrintMode', 'doubleByteUnderline', 'doubleByteSystem',
      'doubleByteSpacing', 'doubleByteQuadruple', 'doubleByteFont', 'encoding', 'fontPriority', 'align', 'leftMargin',
      'printWidth', 'motionUnits', 'defaultLineSpacing', 'lineSpacing', 'station', 'settingStation', 'sameOnBoth',
      'graphicsDensity', 'captionPosition', 'captionFont', 'barHeight', 'barWidth', 'qrModel', 'qrCorrection',
      'symbolModule', 'density', 'headDensity', 'speed',
    ],
    lineEnds: ['lineFeed', 'feed', 'feedLines', 'rasterImage', 'printGraphics', 'formFeed', 'cut', 'feedAndCut'],
    blockStarts: ['pageMode'],
    blockEnds: ['formFeed', 'standardMode'],
    byteSize: 2,
    resetSize: opening.length,
    // A reset inside raw bytes stays as it is: only the real one undoes everything that they may have set.
    write: (runs) => `<command>${opening}${runs.map(toDigits).join(reset)}</command>`,
  };
}
