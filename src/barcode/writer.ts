import wasm from 'embedded:symbol-writer';
import { defaultWriterOptions, prepareZXingModule, type ZXingWriterModule } from 'zxing-wasm/writer';
import { Bitmap } from '../image/bitmap.js';
import type { Symbology } from '../receipt/types.js';
import { fromBase64 } from '../support/bytes.js';
import { CheckError } from '../support/checks.js';
import { isLinear, PDF417_ROW } from './geometry.js';

export interface SymbolOptions {
  /** A QR level such as `M`, a PDF417 level such as `2`, or an Aztec percentage such as `23%`. */
  correction?: string;
  /** PDF417 columns and rows, and the QR version. 0 leaves them to the writer. */
  columns?: number;
  rows?: number;
  version?: number;
}

/**
 * Makes a symbol with one dot to a module and no quiet zone. Bytes go in as they are, as a printer does it; text that
 * is not ASCII gets a mark for its character set. Throws `Invalid` with the reason.
 */
export type SymbolWriter = (symbology: Symbology, data: string | Uint8Array, options?: SymbolOptions) => Bitmap;

const FORMATS: Record<Symbology, string> = {
  upca: 'UPCA',
  upce: 'UPCE',
  ean8: 'EAN8',
  ean13: 'EAN13',
  code39: 'Code39',
  code93: 'Code93',
  code128: 'Code128',
  'gs1-128': 'Code128',
  itf: 'ITF',
  codabar: 'Codabar',
  databar: 'DataBarOmni',
  'databar-limited': 'DataBarLtd',
  'databar-expanded': 'DataBarExp',
  qrcode: 'QRCode',
  pdf417: 'PDF417',
  datamatrix: 'DataMatrix',
  aztec: 'Aztec',
};

function optionList(
  symbology: Symbology,
  data: string | Uint8Array,
  { correction, columns, rows, version }: SymbolOptions,
): string {
  return [
    correction && `ecLevel=${correction}`,
    columns && `columns=${columns}`,
    rows && `rows=${rows}`,
    version && `version=${version}`,
    symbology === 'gs1-128' && 'gs1',
    symbology === 'datamatrix' && 'forceSquare',
    typeof data === 'string' ? /[^\0-\x7f]/.test(data) && 'eci=26' : 'eci=0',
  ]
    .filter(Boolean)
    .join();
}

function write(
  zxing: ZXingWriterModule,
  symbology: Symbology,
  data: string | Uint8Array,
  options: SymbolOptions,
): Bitmap {
  const settings = {
    ...defaultWriterOptions,
    format: FORMATS[symbology],
    options: optionList(symbology, data, options),
    addQuietZones: false,
  };
  let result;
  if (typeof data === 'string') result = zxing.writeBarcodeFromText(data, settings);
  else {
    const pointer = zxing._malloc(data.length);
    zxing.HEAPU8.set(data, pointer);
    result = zxing.writeBarcodeFromBytes(pointer, data.length, settings);
    zxing._free(pointer);
  }
  if (result.error) throw new CheckError(`cannot be encoded: ${result.error.replace(/ \(retval.*/, '')}`);
  const { width, height, data: light } = result.symbol;
  const step = symbology === 'pdf417' ? PDF417_ROW : 1;
  return Bitmap.from(width, isLinear(symbology) ? 1 : height / step, (x, y) => light[y * step * width + x] < 128);
}

/** The module's own functions are synchronous, which lets layout and the virtual printer be so too. */
export async function createSymbolWriter(): Promise<SymbolWriter> {
  const zxing = await prepareZXingModule({ overrides: { wasmBinary: fromBase64(wasm).buffer }, fireImmediately: true });
  return (symbology, data, options = {}) => write(zxing, symbology, data, options);
}
