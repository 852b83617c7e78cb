// The bytes are those of the four manuals. The commands that they lack are marked.
import { escpos } from 'thermal-receipt/escpos';
import { describe, expect, test } from 'vitest';
import { latin1 } from '../../testing/paper.fixture.js';
import { ff, FF, testCommands } from '../commands.fixture.js';
import { commands } from './table.js';

const GLYPH = '\x1b&\x03AA\x01\xff\xff\xff';
const HANZI = '\xd6\xd0';
const WIDE_GLYPH = `\x1c2\xfe\xa1${'\xff'.repeat(72)}`;
const BARS = '\x1dkE\x03ABC';
const PAGE = '\x1bLa§b\n\x0cc\n';
const STORE = '\x1d(L\x0b\x000p0\x01\x011\x08\x00\x01\x00\xff';
const PRINT = '\x1d(L\x02\x0002';
const KEPT = (fn) => `\x1d(L\x0c\x000${fn}0AB\x01\x08\x00\x01\x001\xff`;
const PRINT_KEPT = (fn) => `\x1d(L\x06\x000${fn}AB\x01\x01`;
const symbol = (kind) => `\x1d(k\x08\x00${kind}P0hello\x1d(k\x03\x00${kind}Q0`;
const row = { tone: 48, scaleX: 1, scaleY: 1, color: 49, width: 8, height: 1, data: ff(1) };
const key = { key1: 65, key2: 66 };
const kept = { tone: 48, ...key, colors: 1, width: 8, height: 1, planes: [{ color: 49, data: ff(1) }] };
const abc = latin1('abc');

describe('bytes, listing and effect', () =>
  testCommands(
    escpos,
    commands,
    { extends: 'epson-tm-t20', doubleByte: 'gbk', cutter: 'both' },
    {
      tab: [{}, '09'],
      tabStops: [{ columns: Uint8Array.of(10, 20) }, '1B 44 0A 14 00'],
      characterSpacing: [{ units: 3 }, '1B 20 03'],
      printMode: [{ bits: 0x38 }, '1B 21 38'],
      underline: [{ dots: 2 }, '1B 2D 02'],
      bold: [{ on: true }, '1B 45 01'],
      doubleStrike: [{ on: true }, '1B 47 01'],
      font: [{ font: 1 }, '1B 4D 01'],
      fontSize: [{ kind: 0, size: 2 }, '1B 7E 66 00 02'],
      country: [{ country: 3 }, '1B 52 03'],
      codePage: [{ page: 17 }, '1B 74 11', '\x1c.§\x9b\n'],
      rotate: [{ mode: 1 }, '1B 56 01'],
      upsideDown: [{ on: true }, '1B 7B 01'],
      size: [{ size: 0x71 }, '1D 21 71'],
      invert: [{ on: true }, '1D 42 01'],
      reducedHeight: [{ on: true }, '1D 4D 01'],
      smoothing: [{ on: true }, '1D 62 01'],
      useOwnGlyphs: [{ on: true }, '1B 25 01', `${GLYPH}§A\n`],
      defineGlyphs: [
        { depth: 3, first: 65, last: 65, glyphs: [{ width: 1, data: Uint8Array.of(0x0f, 3, 0) }] },
        '1B 26 03 41 41 01 0F 03 00',
        '\x1b%\x01§A\n',
      ],
      deleteGlyph: [{ code: 65 }, '1B 3F 41', `${GLYPH}\x1b%\x01§A\n`],
      defineBlankPage: [
        { depth: 3, width: 12, first: 128, last: 128, data: ff(36) },
        `1B 28 03 0C 80 80 ${FF(36)}`,
        '\x1c.§\x1bt\xff\x80\n',
      ],
      doubleByteOn: [{}, '1C 26', `\x1c.§${HANZI}\n`],
      doubleByteOff: [{}, '1C 2E', `§${HANZI}\n`],
      doubleBytePrintMode: [{ bits: 0x0c }, '1C 21 0C', `§${HANZI}\n`],
      doubleByteUnderline: [{ dots: 1 }, '1C 2D 01', `§${HANZI}\n`],
      doubleByteSystem: [{ system: 1 }, '1C 43 01', `§${HANZI}\n`],
      doubleByteSpacing: [{ left: 4, right: 5 }, '1C 53 04 05', `§${HANZI}\n`],
      doubleByteQuadruple: [{ on: true }, '1C 57 01', `§${HANZI}\n`],
      defineDoubleByteGlyph: [{ lead: 0xfe, trail: 0xa1, data: ff(72) }, `1C 32 FE A1 ${FF(72)}`, '§\xfe\xa1\n'],
      position: [{ units: 300 }, '1B 24 2C 01'],
      move: [{ units: -12 }, '1B 5C F4 FF', 'a §b\n'],
      align: [{ align: 2 }, '1B 61 02'],
      leftMargin: [{ units: 64 }, '1D 4C 40 00'],
      printWidth: [{ units: 432 }, '1D 57 B0 01', '§\x1ba\x02a\n'],
      motionUnits: [{ x: 100, y: 100 }, '1D 50 64 64', '§\x1bJ\x20'],

      lineFeed: [{}, '0A'],
      carriageReturn: [{}, '0D', null],
      feed: [{ units: 24 }, '1B 4A 18'],
      feedLines: [{ lines: 3 }, '1B 64 03'],
      defaultLineSpacing: [{}, '1B 32', '\x1b3\x50§a\nb\n'],
      lineSpacing: [{ units: 0x22 }, '1B 33 22'],
      cut: [{ mode: 1 }, '1D 56 01'],
      feedAndCut: [{ mode: 66, units: 5 }, '1D 56 42 05'],
      fullCut: [{}, '1B 69'],
      partialCut: [{}, '1B 6D'],
      pageMode: [{}, '1B 4C'],
      standardMode: [{}, '1B 53', PAGE],
      formFeed: [{}, '0C', '\x1bLa§'],
      printPage: [{}, '1B 0C', PAGE],
      clearArea: [{}, '18', PAGE],
      pageDirection: [{ direction: 1 }, '1B 54 01', PAGE],
      pageArea: [{ x: 0, y: 0, width: 432, height: 938 }, '1B 57 00 00 00 00 B0 01 AA 03', PAGE],
      verticalPosition: [{ units: 100 }, '1D 24 64 00', PAGE],
      verticalMove: [{ units: 40 }, '1D 5C 28 00', PAGE],
      journalTab: [{}, '1E', 'a§b\n'],
      station: [{ stations: 1 }, '1B 63 30 01'],
      settingStation: [{ stations: 2 }, '1B 63 31 02'],
      sameOnBoth: [{ on: true }, '1B 7A 01'],

      columnImage: [{ mode: 33, width: 1, data: ff(3) }, '1B 2A 21 01 00 FF FF FF'],
      rasterImage: [
        { mode: 0, stride: 2, height: 1, data: Uint8Array.of(0xff, 0xc0) },
        '1D 76 30 00 02 00 01 00 FF C0',
      ],
      defineImage: [{ width: 1, height: 1, data: ff(8) }, `1D 2A 01 01 ${FF(8)}`, '§\x1d/\x00'],
      printImage: [{ mode: 3 }, '1D 2F 03', `\x1d*\x01\x01${'\xff'.repeat(8)}§`],
      defineLogos: [
        { logos: [{ width: 1, height: 1, data: ff(8) }] },
        `1C 71 01 01 00 01 00 ${FF(8)}`,
        '§\x1cp\x01\x00',
      ],
      printLogo: [{ number: 1, mode: 0 }, '1C 70 01 00', `\x1cq\x01\x01\x00\x01\x00${'\xff'.repeat(8)}§`],
      printVendorLogo: [{ number: 1 }, '1C 50 01', `\x1cq\x01\x01\x00\x01\x00${'\xff'.repeat(8)}§`],

      captionPosition: [{ position: 2 }, '1D 48 02', `§${BARS}`],
      captionFont: [{ font: 1 }, '1D 66 01', `\x1dH\x02§${BARS}`],
      barHeight: [{ dots: 80 }, '1D 68 50', `§${BARS}`],
      barWidth: [{ dots: 2 }, '1D 77 02', `§${BARS}`],
      terminatedBarcode: [{ system: 4, data: latin1('AB') }, '1D 6B 04 41 42 00'],
      // The Volcora manual's own example: "No.123456".
      barcode: [
        { system: 73, data: Uint8Array.of(123, 66, 78, 111, 46, 123, 67, 12, 34, 56) },
        '1D 6B 49 0A 7B 42 4E 6F 2E 7B 43 0C 22 38',
      ],
      terminatedSymbol: [{ system: 32, size: 0, level: 2, data: abc }, '1D 6B 20 00 02 61 62 63 00'],
      countedSymbol: [{ system: 97, size: 0, level: 1, data: abc }, '1D 6B 61 00 01 03 00 61 62 63'],
      symbolType: [{ type: 1 }, '1D 5A 01', '§\x1bZ\x00\x08\x03\x03\x00abc'],
      symbol: [{ size: 0, level: 77, module: 4, data: abc }, '1B 5A 00 4D 04 03 00 61 62 63', '\x1dZ\x02§'],

      realTimeStatus: [{ kind: 4 }, '10 04 04'],
      recover: [{ mode: 1 }, '10 05 01', 'a\n§', { error: 'cutter' }],
      realTimePulse: [{ pin: 0, time: 2 }, '10 14 01 00 02'],
      allowRealTime: [
        { pairs: Uint8Array.of(1, 0) },
        '1D 28 44 03 00 14 01 00',
        `§${'\0'.repeat(4096)}\x10\x14\x01\x00\x01`,
      ],
      autoStatus: [{ bits: 15 }, '1D 61 0F'],
      status: [{ kind: 1 }, '1D 72 01'],
      drawerStatus: [{ pin: 0 }, '1B 75 00'],
      paperStatus: [{}, '1B 76'],
      identify: [{ kind: 67 }, '1D 49 43'],
      resetCounter: [{ counter: 50 }, '1D 67 30 00 32 00'],
      readCounter: [{ counter: 198 }, '1D 67 32 00 C6 00'],
      writeMemory: [{ address: 258, data: abc }, '1C 67 31 00 02 01 00 00 03 00 61 62 63'],
      readMemory: [{ address: 258, length: 80 }, '1C 67 32 00 02 01 00 00 50 00'],

      nothing: [{}, '00', null],
      initialize: [{}, '1B 40', '\x1bE\x01§a\n'],
      select: [{ devices: 2 }, '1B 3D 02'],
      pulse: [{ pin: 1, on: 25, off: 250 }, '1B 70 01 19 FA'],
      paperEndSignal: [{ sensors: 15 }, '1B 63 33 0F'],
      paperEndStop: [{ sensors: 3 }, '1B 63 34 03'],
      lockButtons: [{ on: true }, '1B 63 35 01'],
      headMode: [{ bits: 3 }, '1B 73 03'],
      density: [{ level: 6 }, '1C 49 06'],
      stationDensity: [{ station: 1, percent: 110 }, '1B 7E 01 6E'],
      menuSetting: [{ item: 3, value: 1 }, '1B 7F 03 01'],
      selfTest: [{ paper: 0, pattern: 2 }, '1D 28 41 02 00 00 02'],
      macro: [{}, '1D 3A', '\x1d:a\n§\x1d^\x02\x00\x00'],
      runMacro: [{ times: 2, wait: 0, mode: 0 }, '1D 5E 02 00 00', '\x1d:a\n\x1d:§'],

      // Not in the four manuals: Epson's and the clones' later commands.
      color: [{ color: 1 }, '1B 72 01'],
      characterColor: [{ color: 50 }, '1D 28 4E 02 00 30 32'],
      doubleByteFont: [{ font: 0 }, '1C 28 41 02 00 30 00'],
      deleteDoubleByteGlyph: [{ lead: 0xfe, trail: 0xa1 }, '1C 3F FE A1', `${WIDE_GLYPH}§\xfe\xa1\n`],
      encoding: [{ encoding: 2 }, '1C 28 43 02 00 30 02', '§\xc3\xa9\n'],
      fontPriority: [{ data: Uint8Array.of(0, 11) }, '1C 28 43 03 00 3C 00 0B'],
      lineStart: [{ print: 0 }, '1D 54 00', 'a§b\n'],
      reverseLines: [{ lines: 1 }, '1B 65 01', 'a\n§b\n'],
      feedToMark: [{}, '1D 0C'],
      storeGraphics: [row, '1D 28 4C 0B 00 30 70 30 01 01 31 08 00 01 00 FF', `§${PRINT}`],
      storeLargeGraphics: [row, '1D 38 4C 0B 00 00 00 30 70 30 01 01 31 08 00 01 00 FF', `§${PRINT}`],
      storeColumnGraphics: [
        { ...row, width: 1, height: 8 },
        '1D 28 4C 0B 00 30 71 30 01 01 31 01 00 08 00 FF',
        `§${PRINT}`,
      ],
      printGraphics: [{}, '1D 28 4C 02 00 30 32', `${STORE}§`],
      printGraphicsOld: [{}, '1D 28 4C 02 00 30 02', `${STORE}§`],
      graphicsDensity: [{ x: 50, y: 50 }, '1D 28 4C 04 00 30 31 32 32'],
      graphicsCapacity: [{}, '1D 28 4C 02 00 30 30'],
      graphicsRoom: [{}, '1D 28 4C 02 00 30 33'],
      deleteAllFlashGraphics: [{}, '1D 28 4C 05 00 30 41 43 4C 52', `${KEPT('C')}§${PRINT_KEPT('E')}`],
      deleteFlashGraphics: [key, '1D 28 4C 04 00 30 42 41 42', `${KEPT('C')}§${PRINT_KEPT('E')}`],
      defineFlashGraphics: [kept, '1D 28 4C 0C 00 30 43 30 41 42 01 08 00 01 00 31 FF', `§${PRINT_KEPT('E')}`],
      defineLargeFlashGraphics: [
        kept,
        '1D 38 4C 0C 00 00 00 30 43 30 41 42 01 08 00 01 00 31 FF',
        `§${PRINT_KEPT('E')}`,
      ],
      printFlashGraphics: [{ ...key, scaleX: 1, scaleY: 2 }, '1D 28 4C 06 00 30 45 41 42 01 02', `${KEPT('C')}§`],
      defineMemoryGraphics: [kept, '1D 28 4C 0C 00 30 53 30 41 42 01 08 00 01 00 31 FF', `§${PRINT_KEPT('U')}`],
      printMemoryGraphics: [{ ...key, scaleX: 1, scaleY: 1 }, '1D 28 4C 06 00 30 55 41 42 01 01', `${KEPT('S')}§`],
      gs1Barcode: [{ system: 75, data: latin1('0950110153000') }, '1D 6B 4B 0D 30 39 35 30 31 31 30 31 35 33 30 30 30'],
      qrModel: [{ model: 50, reserved: 0 }, '1D 28 6B 04 00 31 41 32 00'],
      qrCorrection: [{ level: 51 }, '1D 28 6B 03 00 31 45 33', `§${symbol(1)}`],
      pdf417Columns: [{ columns: 4 }, '1D 28 6B 03 00 30 41 04', `§${symbol(0)}`],
      pdf417Rows: [{ rows: 20 }, '1D 28 6B 03 00 30 42 14', `§${symbol(0)}`],
      pdf417RowHeight: [{ modules: 5 }, '1D 28 6B 03 00 30 44 05', `§${symbol(0)}`],
      pdf417Correction: [{ by: 48, amount: 52 }, '1D 28 6B 04 00 30 45 30 34', `§${symbol(0)}`],
      pdf417Options: [{ truncated: 0 }, '1D 28 6B 03 00 30 46 00'],
      aztecMode: [{ compact: 0, layers: 0 }, '1D 28 6B 04 00 35 42 00 00'],
      aztecCorrection: [
        { percent: 50 },
        '1D 28 6B 03 00 35 45 32',
        `§\x1d(k\x2b\x005P0${'hello'.repeat(8)}\x1d(k\x03\x005Q0`,
      ],
      dataMatrixShape: [{ rectangle: 0, columns: 0, rows: 0 }, '1D 28 6B 05 00 36 42 00 00 00'],
      symbolModule: [{ symbol: 49, function: 67, dots: 4 }, '1D 28 6B 03 00 31 43 04', `§${symbol(1)}`],
      storeSymbol: [
        { symbol: 49, function: 80, mode: 48, data: abc },
        '1D 28 6B 06 00 31 50 30 61 62 63',
        '§\x1d(k\x03\x001Q0',
      ],
      printSymbol: [{ symbol: 49, function: 81, mode: 48 }, '1D 28 6B 03 00 31 51 30', `${symbol(1)}§`],
      powerOff: [{}, '10 14 02 01 08'],
      clearBuffers: [{}, '10 14 08 01 03 14 01 06 02 08'],
      processId: [{ id: latin1('0042') }, '1D 28 48 06 00 30 30 30 30 34 32'],
      buzzer: [{ times: 2, time: 3 }, '1B 42 02 03'],
      beep: [{ data: Uint8Array.of(48, 49, 2, 3) }, '1B 28 41 04 00 30 31 02 03'],
      unidirectional: [{ on: true }, '1B 55 01'],
      panelDensity: [{ bits: 0x4a }, '12 23 4A'],
      heating: [{ dots: 7, time: 80, interval: 2 }, '1B 37 07 50 02'],
      headDensity: [{ level: 250 }, '1D 28 4B 02 00 31 FA'],
      speed: [{ level: 1 }, '1D 28 4B 02 00 32 01'],
    },
  ));

test.each([
  [() => escpos.barWidth({ dots: 7 }), 'barWidth.dots must be 2 to 6, not 7.'],
  [() => escpos.feed({ units: 1.5 }), 'feed.units must be 0 to 255, not 1.5.'],
  [() => escpos.size({ size: 0x08 }), 'each half at most 7'],
  [() => escpos.bold({}), 'bold.on is missing'],
  [
    () => escpos.rasterImage({ mode: 0, stride: 2, height: 2, data: ff(3) }),
    'rasterImage.data must have 4 bytes, not 3.',
  ],
  [() => escpos.terminatedBarcode({ system: 4, data: Uint8Array.of(65, 0, 66) }), 'must not hold the byte 0'],
  [() => escpos.writeMemory({ address: 1023, data: abc }), 'within 1,024 bytes'],
  [() => escpos.storeGraphics({ ...row, width: 576, height: 1000, data: ff(72_000) }), 'too many for its length field'],
])('a value out of range is refused: %#', (build, message) => {
  expect(build).toThrow(message);
  expect(build).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
});
