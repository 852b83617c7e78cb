import { command } from '../../table/command.js';
import { bytes, choice, counted, flag, i16, key, u16, u8, until } from '../../table/fields.js';

const expansion = choice([0, 5]);
const glyphCode = u8([32, 127]);
const sideSpaces = { left: choice([0, 7]), right: choice([0, 15]) };

/** Characters, their looks and their places. */
export const textCommands = {
  font: command('ESC RS F', 'Select font A (0), B (1) or OCR-B (16)', { font: choice(0, 1, 2, 16) }),
  codePage: command('ESC GS t', 'Select the code page', {
    page: u8([0, 21], [32, 34], [64, 79], [96, 98], 102, 128, 255),
  }),
  defineBlankPage: command('ESC GS =', 'Write the blank code page', { data: counted(2, 1, 65535) }),
  country: command('ESC R', 'International character set', { country: choice([0, 14], 64) }),
  slashZero: command('ESC /', 'Slashed zero', { on: flag }),
  characterSpacing: command('ESC SP', 'Space after each character', { dots: choice([0, 15]) }),
  pitch12: command('ESC M', '12-dot pitch'),
  pitch14: command('ESC g', '14-dot pitch'),
  pitch15: command('ESC P', '15-dot pitch'),
  pitch16: command('ESC :', '16-dot pitch'),
  size: command('ESC i', 'Character size, as extra heights and widths', { height: expansion, width: expansion }),
  width: command('ESC W', 'Character width', { width: expansion }),
  height: command('ESC h', 'Character height', { height: expansion }),
  doubleWidth: command('SO', 'Double width'),
  singleWidth: command('DC4', 'Normal width'),
  doubleHeight: command('ESC SO', 'Double height'),
  singleHeight: command('ESC DC4', 'Normal height'),
  boldOn: command('ESC E', 'Bold on'),
  boldOff: command('ESC F', 'Bold off'),
  underline: command('ESC -', 'Underline', { on: flag }),
  upperline: command('ESC _', 'Upperline', { on: flag }),
  invertOn: command('ESC 4', 'White on black'),
  invertOff: command('ESC 5', 'Black on white'),
  upsideDownOn: command('SI', 'Upside-down lines on'),
  upsideDownOff: command('DC2', 'Upside-down lines off'),
  smoothing: command('ESC GS b', 'Smoothing', { on: flag }),
  color: command('ESC RS c', 'Select black or red', { color: choice([0, 1]) }),
  twoColor: command('ESC RS C', 'Two-colour mode', { mode: choice([0, 2]) }),

  defineGlyph: command('ESC &', 'Define a character', {
    font: choice(1),
    action: key(choice(1)),
    code: glyphCode,
    data: bytes(() => 48),
  }),
  deleteGlyph: command('ESC &', 'Delete a user-defined character', {
    font: choice(1),
    action: key(choice(0)),
    code: glyphCode,
  }),
  useOwnGlyphs: command('ESC %', 'Use user-defined characters', { on: flag }),

  jisOn: command('ESC p', 'JIS Kanji mode on'),
  jisOff: command('ESC q', 'JIS Kanji mode off'),
  shiftJis: command('ESC $', 'Shift JIS Kanji mode', { on: flag }),
  doubleByteSpacing: command('ESC s', 'Space around double-byte characters', sideSpaces),
  singleByteSpacing: command('ESC t', 'Space around single-byte Kanji', sideSpaces),
  defineDoubleByteGlyph: command('ESC r', 'Define a double-byte character', {
    lead: u8(),
    trail: u8(),
    data: bytes(() => 72),
  }),

  leftMargin: command('ESC l', 'Left margin, in characters', { columns: u8() }),
  rightMargin: command('ESC Q', 'Right edge, in characters', { columns: u8() }),
  tab: command('HT', 'Move to the next tab stop'),
  tabStops: command('ESC D', 'Set or clear tab stops', { columns: until(0, 0, 16) }),
  position: command('ESC GS A', 'Move to a place on the line', { dots: u16() }),
  move: command('ESC GS R', 'Move along the line', { dots: i16 }),
  align: command('ESC GS a', 'Align left, centre or right', { align: choice([0, 2]) }),
};
