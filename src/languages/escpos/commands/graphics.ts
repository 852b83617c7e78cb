import { command, type Traits } from '../../table/command.js';
import { bytes, choice, counted, key, records, rest, u16, u8, until, where } from '../../table/fields.js';

const enlargement = choice([0, 3]);
const dots = u16([1, 8192]);
const graphicsKey = { key1: u8([32, 126]), key2: u8([32, 126]) };
const plane = { color: u8([49, 52]), data: bytes(({ width, height }) => Math.ceil(width / 8) * height) };
const columnPlane = { color: plane.color, data: bytes(({ width, height }) => width * Math.ceil(height / 8)) };
const placement = { tone: u8(48, 52), scaleX: u8(1, 2), scaleY: u8(1, 2) };

const buffered = { ...placement, color: plane.color, width: dots, height: dots, data: plane.data };
const bufferedColumns = { ...buffered, data: columnPlane.data };
const kept = {
  tone: u8(48),
  ...graphicsKey,
  colors: u8([1, 4]),
  width: dots,
  height: dots,
  planes: records(plane, ({ colors }) => colors),
};
const printing = { ...graphicsKey, scaleX: placement.scaleX, scaleY: placement.scaleY };

const short = (...selector: number[]): Traits => ({ frame: 2, selector: [48, ...selector] });
const long = (...selector: number[]): Traits => ({ frame: 4, selector: [48, ...selector] });

/** Pictures and logos. */
export const imageCommands = {
  columnImage: command('ESC *', 'Picture in columns of 8 or 24 dots', {
    mode: key(u8(0, 1, 32, 33)),
    width: u16([0, 1023]),
    data: bytes(({ mode, width }) => width * (mode > 1 ? 3 : 1)),
  }),
  rasterImage: command('GS v 0', 'Picture in rows', {
    mode: enlargement,
    stride: u16([1, 65535]),
    height: u16([1, 65535]),
    data: bytes(({ stride, height }) => stride * height),
  }),
  defineImage: command('GS *', 'Define the downloaded picture, in units of 8 dots', {
    width: u8([1, 255]),
    height: where(u8([1, 48]), 'times width at most 1536', (height, { width }) => width * height <= 1536),
    data: bytes(({ width, height }) => width * height * 8),
  }),
  printImage: command('GS /', 'Print the downloaded picture', { mode: enlargement }),
  defineLogos: command('FS q', 'Replace all logos in flash, in units of 8 dots', {
    logos: records({
      width: u16([1, 1023]),
      height: u16([1, 288]),
      data: bytes(({ width, height }) => width * height * 8),
    }),
  }),
  printLogo: command('FS p', 'Print a logo', { number: u8([1, 255]), mode: enlargement }),
  printVendorLogo: command('FS P', "Print a logo stored by the vendor's tool", { number: u8([0, 7]) }),

  storeGraphics: command('GS ( L', 'Put rows in the graphics buffer', buffered, short(112)),
  storeLargeGraphics: command('GS 8 L', 'Put many rows in the graphics buffer', buffered, long(112)),
  storeColumnGraphics: command('GS ( L', 'Put columns in the graphics buffer', bufferedColumns, short(113)),
  printGraphics: command('GS ( L', 'Print the graphics buffer', {}, short(50)),
  printGraphicsOld: command('GS ( L', 'Print the graphics buffer (function 2)', {}, short(2)),
  graphicsDensity: command('GS ( L', 'Dot density of graphics', { x: u8(50, 51), y: u8(50, 51) }, short(49)),
  graphicsCapacity: command('GS ( L', 'Ask for the size of the graphics flash', {}, short(48)),
  graphicsRoom: command('GS ( L', 'Ask for the free graphics flash', {}, short(51)),
  deleteAllFlashGraphics: command('GS ( L', 'Delete all graphics in flash', {}, short(65, 67, 76, 82)),
  deleteFlashGraphics: command('GS ( L', 'Delete graphics in flash', graphicsKey, short(66)),
  defineFlashGraphics: command('GS ( L', 'Define graphics in flash', kept, short(67)),
  defineLargeFlashGraphics: command('GS 8 L', 'Define large graphics in flash', kept, long(67)),
  printFlashGraphics: command('GS ( L', 'Print graphics from flash', printing, short(69)),
  defineMemoryGraphics: command('GS ( L', 'Define graphics in memory', kept, short(83)),
  printMemoryGraphics: command('GS ( L', 'Print graphics from memory', printing, short(85)),
};

const symbol = (...selector: number[]): Traits => ({ frame: 2, selector });
const symbolKind = key(u8(48, 49, 53, 54));
const symbolData = counted(2, 1, 65535);

/** Barcodes and 2D codes. In `GS ( k` the symbol is 48 for PDF417, 49 for QR, 53 for Aztec and 54 for Data Matrix. */
export const symbolCommands = {
  captionPosition: command('GS H', 'Caption: none, above, below or both', { position: choice([0, 3]) }),
  captionFont: command('GS f', 'Font of the caption', { font: choice([0, 1]) }),
  barHeight: command('GS h', 'Height of bars', { dots: u8([1, 255]) }),
  barWidth: command('GS w', 'Width of the narrowest bar', { dots: u8([2, 6]) }),
  terminatedBarcode: command('GS k', 'Barcode, ended by NUL', { system: key(u8([0, 6])), data: until(0, 1, 255) }),
  barcode: command('GS k', 'Barcode', { system: key(u8([65, 73])), data: counted(1, 1, 255) }),
  gs1Barcode: command(
    'GS k',
    'GS1-128, DataBar or automatic Code 128',
    { system: key(u8([74, 79])), data: counted(1, 2, 255) },
    { feature: 'GS k 74' },
  ),
  terminatedSymbol: command(
    'GS k',
    'QR (32), Data Matrix (33) or PDF417 (34), ended by NUL',
    { system: key(u8([32, 34])), size: u8([0, 144]), level: u8([0, 144]), data: until(0, 1, 7089) },
    { feature: 'GS k 97' },
  ),
  countedSymbol: command(
    'GS k',
    'QR (97), Data Matrix (98) or PDF417 (99)',
    { system: key(u8([97, 99])), size: u8([0, 144]), level: u8([0, 144]), data: symbolData },
    { feature: 'GS k 97' },
  ),
  symbolType: command('GS Z', 'Select PDF417 (0), Data Matrix (1) or QR (2)', { type: u8([0, 2]) }),
  symbol: command('ESC Z', 'Print the selected 2D code', {
    size: u8([0, 144]),
    level: u8([0, 144]),
    module: u8([1, 6]),
    data: symbolData,
  }),

  qrModel: command('GS ( k', 'QR model', { model: u8([49, 51]), reserved: u8(0) }, symbol(49, 65)),
  qrCorrection: command('GS ( k', 'QR error correction', { level: u8([48, 51]) }, symbol(49, 69)),
  pdf417Columns: command('GS ( k', 'PDF417 columns', { columns: u8([0, 30]) }, symbol(48, 65)),
  pdf417Rows: command('GS ( k', 'PDF417 rows', { rows: u8(0, [3, 90]) }, symbol(48, 66)),
  pdf417RowHeight: command('GS ( k', 'PDF417 row height, in modules', { modules: u8([2, 8]) }, symbol(48, 68)),
  pdf417Correction: command(
    'GS ( k',
    'PDF417 error correction, by level (48) or ratio (49)',
    { by: u8(48, 49), amount: u8([1, 56]) },
    symbol(48, 69),
  ),
  pdf417Options: command('GS ( k', 'Standard or truncated PDF417', { truncated: u8(0, 1) }, symbol(48, 70)),
  aztecMode: command(
    'GS ( k',
    'Aztec mode and layers',
    { compact: choice([0, 1]), layers: u8([0, 32]) },
    symbol(53, 66),
  ),
  aztecCorrection: command('GS ( k', 'Aztec error correction', { percent: u8([5, 95]) }, symbol(53, 69)),
  dataMatrixShape: command(
    'GS ( k',
    'Data Matrix shape',
    { rectangle: choice([0, 1]), columns: u8(), rows: u8() },
    symbol(54, 66),
  ),
  symbolModule: command(
    'GS ( k',
    'Module of a 2D code',
    { symbol: symbolKind, function: key(u8(67)), dots: u8([1, 16]) },
    symbol(),
  ),
  storeSymbol: command(
    'GS ( k',
    'Data of a 2D code',
    { symbol: symbolKind, function: key(u8(80)), mode: u8(48), data: rest(1, 7089) },
    symbol(),
  ),
  printSymbol: command(
    'GS ( k',
    'Print a 2D code',
    { symbol: symbolKind, function: key(u8(81)), mode: u8(48) },
    symbol(),
  ),
};
