// The bytes are those of the Star Line Mode manual. The commands that it lacks are marked.
import { star } from 'thermal-receipt/star';
import { describe, expect, test } from 'vitest';
import { latin1 } from '../../testing/paper.fixture.js';
import { ff, FF, testCommands } from '../commands.fixture.js';
import { commands } from './table.js';

const GLYPH = `\x1b&\x01\x01A${'\xff'.repeat(48)}`;
const KANJI = '\x93\xfa';
const LOGO = `\x1b\x1cq\x01\x01\x00\x01\x00${'\xff'.repeat(8)}`;
const ENTER = '\x1b*rA';
const ROW = 'b\x01\x00\xff';
const RASTER = `${ENTER}§${ROW}\x1b\x0c\x00${ROW}\x1b\x0c\x04`;
const PAGE = '\x1b\x1dP0a§b\n\x1b\x1dP7c\n';
const PDF417 = '\x1b\x1dxD\x03\x00abc\x1b\x1dxP';
const QR = '\x1b\x1dyD1\x00\x03\x00abc\x1b\x1dyP';
const MARK = '\x1b\x1d*2011080';
const AUTO_LOGO = '\x1b\x1d/1\x01';
const abc = latin1('abc');

describe('bytes, listing and effect', () =>
  testCommands(
    star,
    commands,
    { extends: 'star-tsp650' },
    {
      font: [{ font: 1 }, '1B 1E 46 01'],
      codePage: [{ page: 32 }, '1B 1D 74 20'],
      defineBlankPage: [{ data: ff(48) }, `1B 1D 3D 30 00 ${FF(48)}`, '§\x1b\x1dt\xff\x80\n'],
      country: [{ country: 3 }, '1B 52 03'],
      slashZero: [{ on: true }, '1B 2F 01'],
      characterSpacing: [{ dots: 15 }, '1B 20 0F'],
      pitch12: [{}, '1B 4D', '\x1bP§ab\n'],
      pitch14: [{}, '1B 67'],
      pitch15: [{}, '1B 50'],
      pitch16: [{}, '1B 3A'],
      size: [{ height: 1, width: 5 }, '1B 69 01 05'],
      width: [{ width: 1 }, '1B 57 01'],
      height: [{ height: 2 }, '1B 68 02'],
      doubleWidth: [{}, '0E'],
      singleWidth: [{}, '14', '\x0e§a\n'],
      doubleHeight: [{}, '1B 0E'],
      singleHeight: [{}, '1B 14', '\x1b\x0e§a\n'],
      boldOn: [{}, '1B 45'],
      boldOff: [{}, '1B 46', '\x1bE§a\n'],
      underline: [{ on: true }, '1B 2D 01'],
      upperline: [{ on: true }, '1B 5F 01'],
      invertOn: [{}, '1B 34'],
      invertOff: [{}, '1B 35', '\x1b4§a\n'],
      upsideDownOn: [{}, '0F'],
      upsideDownOff: [{}, '12', '\x0f§a\n'],
      color: [{ color: 1 }, '1B 1E 63 01'],
      twoColor: [{ mode: 1 }, '1B 1E 43 01'],
      defineGlyph: [{ font: 1, action: 1, code: 65, data: ff(48) }, `1B 26 01 01 41 ${FF(48)}`, '\x1b%\x01§A\n'],
      deleteGlyph: [{ font: 1, action: 0, code: 65 }, '1B 26 01 00 41', `${GLYPH}\x1b%\x01§A\n`],
      useOwnGlyphs: [{ on: true }, '1B 25 01', `${GLYPH}§A\n`],
      jisOn: [{}, '1B 70', '§F|\n'],
      jisOff: [{}, '1B 71', '\x1bp§F|\n'],
      shiftJis: [{ on: true }, '1B 24 01', `§${KANJI}\n`],
      doubleByteSpacing: [{ left: 7, right: 15 }, '1B 73 07 0F', `\x1b$1§${KANJI}\n`],
      singleByteSpacing: [{ left: 1, right: 2 }, '1B 74 01 02'],
      defineDoubleByteGlyph: [{ lead: 0x77, trail: 0x30, data: ff(72) }, `1B 72 77 30 ${FF(72)}`, '§\x1bpw0\n'],
      leftMargin: [{ columns: 4 }, '1B 6C 04'],
      rightMargin: [{ columns: 40 }, '1B 51 28', '§\x1b\x1da\x02a\n'],
      tab: [{}, '09', '\x1bD\x08\x00§a\n'],
      tabStops: [{ columns: Uint8Array.of(10, 20) }, '1B 44 0A 14 00'],
      position: [{ dots: 300 }, '1B 1D 41 2C 01'],
      move: [{ dots: -12 }, '1B 1D 52 F4 FF', 'a §b\n'],
      align: [{ align: 1 }, '1B 1D 61 01'],

      lineFeed: [{}, '0A'],
      carriageReturn: [{}, '0D', null],
      feedLines: [{ lines: 3 }, '1B 61 03'],
      lineSpacing: [{ spacing: 0 }, '1B 7A 00'],
      narrowLineSpacing: [{}, '1B 30'],
      feedQuarters: [{ units: 12 }, '1B 4A 0C'],
      feed: [{ dots: 12 }, '1B 49 0C'],
      formFeed: [{}, '0C'],
      pageLines: [{ lines: 5 }, '1B 43 05', '§a\x0c'],
      pageLength: [{ units: 2 }, '1B 43 00 02', '§a\x0c'],
      verticalTab: [{}, '0B', '\x1bB\x05\x00§a\n'],
      verticalTabStops: [{ lines: Uint8Array.of(5) }, '1B 42 05 00', '§\x0ba\n'],
      cut: [{ mode: 3 }, '1B 64 03'],

      rasterInitialize: [{}, '1B 2A 72 52', `${ENTER}\x1b*rml2\0§${ROW}`],
      rasterEnter: [{}, '1B 2A 72 41', `§${ROW}`],
      rasterQuit: [{}, '1B 2A 72 42', `${ENTER}§a\n`],
      rasterClear: [{}, '1B 2A 72 43'],
      rasterDrawer: [{ drawers: 1 }, '1B 2A 72 44 31 00'],
      rasterEndMode: [{ mode: 13 }, '1B 2A 72 45 31 33 00', RASTER],
      rasterFeedMode: [{ mode: 13 }, '1B 2A 72 46 31 33 00', RASTER],
      rasterPageLength: [{ dots: 400 }, '1B 2A 72 50 34 30 30 00', RASTER],
      rasterQuality: [{ quality: 2 }, '1B 2A 72 51 32 00'],
      rasterLeftMargin: [{ bytes: 2 }, '1B 2A 72 6D 6C 32 00', RASTER],
      rasterRightMargin: [{ bytes: 72 }, '1B 2A 72 6D 72 37 32 00', RASTER],
      rasterTopMargin: [{ margin: 1 }, '1B 2A 72 54 31 00'],
      rasterColor: [{ color: 1 }, '1B 2A 72 4B 31 00', RASTER],
      rasterRow: [{ data: Uint8Array.of(0xff, 0xc0) }, '62 02 00 FF C0', RASTER],
      rasterOverlay: [{ data: Uint8Array.of(0, 0xc0) }, '6B 02 00 00 C0', RASTER],
      rasterFeed: [{ dots: 120 }, '1B 2A 72 59 31 32 30 00', RASTER],
      rasterFormFeed: [{}, '1B 0C 00', `${ENTER}${ROW}§`],
      rasterEnd: [{}, '1B 0C 04', `${ENTER}${ROW}§`],

      coarseImage: [{ data: ff(2) }, '1B 4B 02 00 FF FF'],
      mediumImage: [{ data: ff(2) }, '1B 4C 02 00 FF FF'],
      fineImage: [{ stride: 1, data: ff(24) }, `1B 6B 01 00 ${FF(24)}`],
      columnImage: [{ width: 1, data: ff(3) }, '1B 58 01 00 FF FF FF'],
      defineLogos: [
        { logos: [{ width: 1, height: 1, data: ff(8) }] },
        `1B 1C 71 01 01 00 01 00 ${FF(8)}`,
        '§\x1b\x1cp\x01\x00',
      ],
      printLogo: [{ number: 1, mode: 3 }, '1B 1C 70 01 03', `${LOGO}§`],
      printMarks: [{ count: 2, marks: latin1('00') }, '1B 1D 2A 30 30 30 32 30 30', `${MARK}§`],
      markHeight: [{ height: 8, feed: 40 }, '1B 1D 2A 31 30 30 38 30 34 30', `${MARK}§\x1b\x1d*00010`],
      markFormat: [{ mark: 0, black: 1, width: 80 }, '1B 1D 2A 32 30 31 30 38 30', '§\x1b\x1d*00010'],
      saveMarks: [{}, '1B 1D 2A 57'],
      resetMarks: [{}, '1B 1D 2A 43', `${MARK}§\x1b\x1d*00010`],

      barcode: [{ system: 4, layout: 2, mode: 1, height: 80, data: latin1('AB') }, '1B 62 04 02 01 50 41 42 1E'],
      pdf417Size: [{ by: 1, rows: 0, columns: 4 }, '1B 1D 78 53 30 01 00 04', `§${PDF417}`],
      pdf417Correction: [{ level: 4 }, '1B 1D 78 53 31 04', `§${PDF417}`],
      pdf417Module: [{ dots: 3 }, '1B 1D 78 53 32 03', `§${PDF417}`],
      pdf417RowHeight: [{ modules: 5 }, '1B 1D 78 53 33 05', `§${PDF417}`],
      pdf417Data: [{ data: abc }, '1B 1D 78 44 03 00 61 62 63', '§\x1b\x1dxP'],
      pdf417Print: [{}, '1B 1D 78 50', `${PDF417}§`],
      pdf417Info: [{}, '1B 1D 78 49'],
      qrModel: [{ model: 2 }, '1B 1D 79 53 30 02'],
      qrCorrection: [{ level: 3 }, '1B 1D 79 53 31 03', `§${QR}`],
      qrModule: [{ dots: 8 }, '1B 1D 79 53 32 08', `§${QR}`],
      qrData: [{ data: abc }, '1B 1D 79 44 31 00 03 00 61 62 63', '§\x1b\x1dyP'],
      qrBlocks: [
        {
          blocks: [
            { type: 1, data: latin1('12') },
            { type: 3, data: abc },
          ],
        },
        '1B 1D 79 44 32 02 01 02 00 31 32 03 03 00 61 62 63',
        '§\x1b\x1dyP',
      ],
      qrPrint: [{}, '1B 1D 79 50', `${QR}§`],
      qrInfo: [{}, '1B 1D 79 49'],

      autoStatus: [{ mode: 1 }, '1B 1E 61 01', '§\x17'],
      statusFrame: [{}, '1B 06 01'],
      shortStatus: [{}, '05'],
      paperStatus: [{}, '04'],
      checkpoint: [{}, '17', '\x1b\x1ea\x01§'],
      clearCheckpoints: [{ reserved: 0 }, '1B 1E 45 00', '\x1b\x1ea\x01\x17§\x17'],

      initialize: [{}, '1B 40', '\x1bE§a\n'],
      cancel: [{}, '18', 'a§b\n'],
      restart: [{}, '1B 3F 0A 00'],
      memorySwitch: [{ action: 44, number: 10, value: 0xbeef }, '1B 1D 23 2C 41 42 45 45 46 0A 00'],
      pulseWidth: [{ on: 20, off: 20 }, '1B 07 14 14'],
      drawer1: [{}, '07'],
      drawer1Alternative: [{}, '1C'],
      drawer2: [{}, '1A'],
      drawer2Alternative: [{}, '19'],
      buzzer: [{ terminal: 1, on: 5, off: 6 }, '1B 1D 07 01 05 06'],
      density: [{ level: 6 }, '1B 1E 64 06'],
      speed: [{ level: 2 }, '1B 1E 72 02'],
      startPrinting: [{ reserved: 0 }, '1B 1D 67 30 00 00', 'a§'],
      startTimer: [{ time: 9 }, '1B 1D 67 31 00 09'],
      retract: [{ reserved: 0 }, '1B 16 30 00'],
      retractTime: [{ time: 60 }, '1B 16 31 3C'],
      presenterMode: [{ mode: 4 }, '1B 16 32 04'],
      presenterCounter: [{ counter: 1 }, '1B 16 33 01'],
      resetPresenterCounters: [{ reserved: 0 }, '1B 16 34 00', '\x1b\x160\x00§\x1b\x163\x01'],
      saveAutoLogo: [{}, '1B 1D 2F 57', `${LOGO}${AUTO_LOGO}§\x1bd\x03`],
      resetAutoLogo: [{}, '1B 1D 2F 43', `${LOGO}${AUTO_LOGO}\x1b\x1d/W§\x1bd\x03`],
      autoLogo: [{ mode: 2 }, '1B 1D 2F 31 02', `${LOGO}§\x1b\x1d/W\x1bd\x03`],
      autoLogoCharacter: [{ code: 64 }, '1B 1D 2F 32 40'],
      autoLogoMacro1: [{ data: abc }, '1B 1D 2F 33 03 00 61 62 63'],
      autoLogoMacro2: [{ data: abc }, '1B 1D 2F 34 03 00 61 62 63'],
      autoLogoSwitching: [{ mode: 1 }, '1B 1D 2F 35 01'],
      autoLogoCut: [{ mode: 1 }, '1B 1D 2F 36 01'],
      emulatorWidth: [{ millimetres: 48 }, '1B 1F 41 30', '§\x1b\x1da\x02a\n'],
      emulatorCountry: [{ country: 2 }, '1B 1F 66 02', '§\xd6\xd0\n'],
      emulatorDelimiter: [{ delimiter: 3 }, '1B 1F 70 03'],

      // Not in the manual: StarPRNT, and what other libraries send.
      nothing: [{}, '00', null],
      smoothing: [{ on: true }, '1B 1D 62 01'],
      rasterImage: [{ stride: 1, height: 2, color: 0, data: ff(2) }, '1B 1D 53 01 01 00 02 00 00 FF FF'],
      version: [{}, '1B 23 2A 0A 00'],
      documentControl: [{ action: 1, high: 0, low: 0 }, '1B 1D 03 01 00 00'],
      pageMode: [{}, '1B 1D 50 30'],
      standardMode: [{}, '1B 1D 50 31', PAGE],
      pageDirection: [{ direction: 1 }, '1B 1D 50 32 01', PAGE],
      pageArea: [{ x: 8, y: 0, width: 300, height: 200 }, '1B 1D 50 33 08 00 00 00 2C 01 C8 00', PAGE],
      verticalPosition: [{ dots: 100 }, '1B 1D 50 34 64 00', PAGE],
      verticalMove: [{ dots: 40 }, '1B 1D 50 35 28 00', PAGE],
      printPage: [{}, '1B 1D 50 36', PAGE],
      finishPage: [{}, '1B 1D 50 37', '\x1b\x1dP0a§'],
      clearArea: [{}, '1B 1D 50 38', '\x1b\x1dP0a\n§b\n\x1b\x1dP7'],
    },
  ));

test('a value out of range is refused', () => {
  expect(() => star.size({ width: 6, height: 0 })).toThrow('size.width must be 0 to 5, not 6.');
  expect(() => star.rasterEndMode({ mode: 4 })).toThrow('rasterEndMode.mode');
  expect(() => star.barcode({ system: 6, layout: 1, mode: 1, height: 8, data: Uint8Array.of(0x1e) })).toThrow(
    'byte 30',
  );
});
