import { command, type Traits } from '../../table/command.js';
import { bytes, choice, counted, digits, records, u16, u8, until } from '../../table/fields.js';

const columns = { data: counted(2, 1, 65535) };
const marks: Traits = { feature: 'ESC GS *' };

/** Pictures, logos and lottery marks. */
export const imageCommands = {
  coarseImage: command('ESC K', 'Picture in columns of 8, each dot 3×3', columns),
  mediumImage: command('ESC L', 'Picture in columns of 8, each dot 1×3', columns),
  fineImage: command('ESC k', 'Picture of 24 rows', {
    stride: u16([1, 255]),
    data: bytes(({ stride }) => stride * 24),
  }),
  columnImage: command('ESC X', 'Picture in columns of 24', {
    width: u16([1, 65535]),
    data: bytes(({ width }) => width * 3),
  }),
  rasterImage: command(
    'ESC GS S',
    'Picture in rows (StarPRNT)',
    {
      stride: u16([1, 128]),
      height: u16([1, 65535]),
      color: choice([0, 1]),
      data: bytes(({ stride, height }) => stride * height),
    },
    { selector: [1] },
  ),
  defineLogos: command('ESC FS q', 'Replace all logos in flash, in units of 8 dots', {
    logos: records({
      width: u16([1, 1023]),
      height: u16([1, 288]),
      data: bytes(({ width, height }) => width * height * 8),
    }),
  }),
  printLogo: command('ESC FS p', 'Print a logo', { number: u8([1, 255]), mode: choice([0, 3]) }),
  printMarks: command(
    'ESC GS * 0',
    'Print marks, given as digits',
    { count: digits(3, 1, 255), marks: bytes(({ count }) => count || 0) },
    marks,
  ),
  markHeight: command(
    'ESC GS * 1',
    'Height and line feed of marks',
    { height: digits(3, 1, 255), feed: digits(3, 1, 255) },
    marks,
  ),
  markFormat: command(
    'ESC GS * 2',
    'Colour and width of a mark',
    { mark: digits(1, 0, 9), black: digits(1, 0, 1), width: digits(3, 1, 999) },
    marks,
  ),
  saveMarks: command('ESC GS * W', 'Save the mark formats', {}, marks),
  resetMarks: command('ESC GS * C', 'Reset the saved mark formats', {}, marks),
};

const pdf417: Traits = { feature: 'ESC GS x' };
const qr: Traits = { feature: 'ESC GS y' };

/** Barcodes and 2D codes. */
export const symbolCommands = {
  barcode: command('ESC b', 'Barcode', {
    system: choice([0, 13]),
    layout: choice([1, 4]),
    mode: choice([1, 9]),
    height: u8([1, 255]),
    data: until(0x1e, 1, 255),
  }),
  pdf417Size: command(
    'ESC GS x S 0',
    'PDF417 shape, as a ratio (0) or as rows and columns (1)',
    { by: u8(0, 1), rows: u8([0, 99]), columns: u8([0, 99]) },
    pdf417,
  ),
  pdf417Correction: command('ESC GS x S 1', 'PDF417 error correction', { level: u8([0, 8]) }, pdf417),
  pdf417Module: command('ESC GS x S 2', 'PDF417 module', { dots: u8([1, 10]) }, pdf417),
  pdf417RowHeight: command('ESC GS x S 3', 'PDF417 row height, in modules', { modules: u8([1, 10]) }, pdf417),
  pdf417Data: command('ESC GS x D', 'PDF417 data', { data: counted(2, 1, 1024) }, pdf417),
  pdf417Print: command('ESC GS x P', 'Print the PDF417 code', {}, pdf417),
  pdf417Info: command('ESC GS x I', 'Ask whether the PDF417 code can be printed', {}, pdf417),
  qrModel: command('ESC GS y S 0', 'QR model', { model: u8([1, 2]) }, qr),
  qrCorrection: command('ESC GS y S 1', 'QR error correction', { level: u8([0, 3]) }, qr),
  qrModule: command('ESC GS y S 2', 'QR module', { dots: u8([1, 8]) }, qr),
  qrData: command('ESC GS y D 1', 'QR data', { data: counted(2, 1, 7089) }, { ...qr, selector: [0] }),
  qrBlocks: command(
    'ESC GS y D 2',
    'QR data as numbers (1), letters (2), bytes (3) or Kanji (4)',
    { blocks: records({ type: u8([1, 4]), data: counted(2, 1, 7089) }) },
    qr,
  ),
  qrPrint: command('ESC GS y P', 'Print the QR code', {}, qr),
  qrInfo: command('ESC GS y I', 'Ask for the size of the QR code', {}, qr),
};
