import { command } from '../../table/command.js';
import { bytes, choice, flag, i16, key, records, rest, u16, u8, until, where } from '../../table/fields.js';

const glyphCount = ({ first, last }: Record<string, number>): number => last - first + 1;

/** Characters, their looks and their places. */
export const textCommands = {
  tab: command('HT', 'Move to the next tab stop'),
  tabStops: command('ESC D', 'Set tab stops', { columns: until(0, 0, 32) }),
  characterSpacing: command('ESC SP', 'Space after each character', { units: u8() }),
  printMode: command('ESC !', 'Font, bold, double size and underline at once', { bits: u8() }),
  underline: command('ESC -', 'Underline', { dots: choice([0, 2]) }),
  bold: command('ESC E', 'Bold', { on: flag }),
  doubleStrike: command('ESC G', 'Double strike', { on: flag }),
  font: command('ESC M', 'Select the font', { font: choice([0, 2]) }),
  fontSize: command('ESC ~ f', 'Select the 24-dot or 16-dot font', { kind: choice([0, 1]), size: choice([0, 2]) }),
  country: command('ESC R', 'International character set', { country: u8([0, 17], 64) }),
  codePage: command('ESC t', 'Select the code page', { page: u8() }),
  rotate: command('ESC V', 'Turn characters clockwise', { mode: choice([0, 2]) }),
  upsideDown: command('ESC {', 'Upside-down lines', { on: flag }),
  color: command('ESC r', 'Select black or red', { color: choice([0, 1]) }),
  characterColor: command(
    'GS ( N',
    'Select the character colour',
    { color: u8([48, 51]) },
    { frame: 2, selector: [48] },
  ),
  size: command('GS !', 'Character size: width in the high half, height in the low', {
    size: where(u8([0, 0x77]), 'each half at most 7', (size) => !(size & 8)),
  }),
  invert: command('GS B', 'White on black', { on: flag }),
  reducedHeight: command('GS M', 'Half-height characters', { on: flag }),
  smoothing: command('GS b', 'Smoothing', { on: flag }),

  useOwnGlyphs: command('ESC %', 'Use user-defined characters', { on: flag }),
  defineGlyphs: command('ESC &', 'Define characters', {
    depth: u8([2, 3]),
    first: u8([32, 127]),
    last: where(u8([32, 127]), 'not before first', (last, { first }) => last >= first),
    glyphs: records({ width: u8([0, 12]), data: bytes(({ width, depth }) => width * depth) }, glyphCount),
  }),
  deleteGlyph: command('ESC ?', 'Delete a user-defined character', { code: u8([32, 127]) }),
  defineBlankPage: command('ESC (', 'Define characters of the blank code page', {
    depth: key(u8([2, 3])),
    width: u8(8, 12),
    first: u8([128, 255]),
    last: where(u8([128, 255]), 'not before first', (last, { first }) => last >= first),
    data: bytes((values) => Math.max(0, glyphCount(values)) * values.width * values.depth),
  }),

  doubleByteOn: command('FS &', 'Double-byte mode on'),
  doubleByteOff: command('FS .', 'Double-byte mode off'),
  doubleBytePrintMode: command('FS !', 'Double size and underline of double-byte characters', { bits: u8() }),
  doubleByteUnderline: command('FS -', 'Underline double-byte characters', { dots: choice([0, 2]) }),
  doubleByteSystem: command('FS C', 'Double-byte code system', { system: choice([0, 2]) }),
  doubleByteSpacing: command('FS S', 'Space around double-byte characters', { left: u8(), right: u8() }),
  doubleByteQuadruple: command('FS W', 'Quadruple-size double-byte characters', { on: flag }),
  doubleByteFont: command(
    'FS ( A',
    'Select the double-byte font',
    { font: choice([0, 2]) },
    { frame: 2, selector: [48] },
  ),
  defineDoubleByteGlyph: command('FS 2', 'Define a double-byte character', {
    lead: u8(0x77, 0xec, 0xfe),
    trail: u8([0x21, 0xfe]),
    data: bytes(() => 72),
  }),
  deleteDoubleByteGlyph: command('FS ?', 'Delete a user-defined double-byte character', { lead: u8(), trail: u8() }),
  encoding: command(
    'FS ( C',
    'Select code pages (1) or UTF-8 (2)',
    { encoding: choice([1, 2]) },
    { frame: 2, selector: [48] },
  ),
  fontPriority: command('FS ( C', 'Order of fonts for UTF-8', { data: rest(2, 2) }, { frame: 2, selector: [60] }),

  position: command('ESC $', 'Move to a place on the line', { units: u16() }),
  move: command('ESC \\', 'Move along the line', { units: i16 }),
  align: command('ESC a', 'Align left, centre or right', { align: choice([0, 2]) }),
  leftMargin: command('GS L', 'Left margin', { units: u16() }),
  printWidth: command('GS W', 'Width of the print area', { units: u16() }),
  motionUnits: command('GS P', 'Motion units, in parts of an inch', { x: u8(), y: u8() }),
  lineStart: command('GS T', 'Go to the start of the line, erasing (0) or printing (1) it', { print: choice([0, 1]) }),
};
