// Barcodes and 2D codes as ESC/POS commands.
import type { Code128Element } from '../../barcode/code128.js';
import { PDF417_ROW } from '../../barcode/geometry.js';
import { loadBarcodes } from '../../barcode/load.js';
import type { BarcodeItem } from '../../layout/items.js';
import type { Profile } from '../../profiles/types.js';
import type { Symbology } from '../../receipt/types.js';
import { concat, fromLatin1 } from '../../support/bytes.js';
import { build } from '../table/command.js';
import { commands as c } from './table.js';

/** The systems of `GS k`, from 65 on. */
export const SYSTEMS: Symbology[] = [
  'upca',
  'upce',
  'ean13',
  'ean8',
  'code39',
  'itf',
  'codabar',
  'code93',
  'code128',
  'gs1-128',
  'databar',
  'databar',
  'databar-limited',
  'databar-expanded',
  'code128',
];

/** The types of `GS Z`, and the QR levels of `ESC Z`. */
export const SELECTABLE: Symbology[] = ['pdf417', 'datamatrix', 'qrcode'];
export const QR_LEVELS = 'LMQH';

const ESC = 0x1b;

export const EPSON_SYMBOLS: Partial<Record<Symbology, number>> = { pdf417: 48, qrcode: 49, aztec: 53, datamatrix: 54 };

/** What follows "{" in Code 128 data. */
export const ESCAPES: Record<Exclude<Code128Element, number>, string> = {
  A: 'A',
  B: 'B',
  C: 'C',
  shift: 'S',
  fnc1: '1',
  fnc2: '2',
  fnc3: '3',
  fnc4: '4',
};

function linearData({ symbology, value }: BarcodeItem): string {
  const { expandUpcE, shortestElements } = loadBarcodes.now();
  if (symbology === 'upce') return expandUpcE(value) + value[7];
  if (symbology.startsWith('databar')) return symbology === 'databar-expanded' ? value : value.slice(0, 13);
  if (symbology !== 'code128' && symbology !== 'gs1-128') return value;
  return shortestElements(value, symbology === 'gs1-128')
    .map((element) =>
      typeof element === 'string' ? `{${ESCAPES[element]}` : element === 0x7b ? '{{' : String.fromCharCode(element),
    )
    .join('');
}

export function linearCommand(item: BarcodeItem, { commands }: Profile): Uint8Array | undefined {
  // The manuals have no GS1-128 of their own: it is Code 128 that starts with FNC1.
  const system = 65 + SYSTEMS.indexOf(item.symbology === 'gs1-128' ? 'code128' : item.symbology);
  const command = system > 73 ? c.gs1Barcode : c.barcode;
  const data = fromLatin1(linearData(item));
  const inRange = item.module >= 2 && item.module <= 6 && item.bitmap.height <= 255 && data.length <= 255;
  // Printers know only number system 0 of UPC-E.
  if (!inRange || !commands.includes(command.feature) || (item.symbology === 'upce' && item.value[0] !== '0'))
    return undefined;
  return build(command, { system, data });
}

export function squareCommands(
  { symbology, data, module, correction, columns }: BarcodeItem,
  { commands }: Profile,
): Uint8Array | undefined {
  // Printers may take an ESC in Data Matrix or Aztec data for the start of a function character.
  if (!data || (data.includes(ESC) && (symbology === 'datamatrix' || symbology === 'aztec'))) return undefined;
  const symbol = EPSON_SYMBOLS[symbology];
  if (
    symbol &&
    commands.includes(c.printSymbol.feature) &&
    module >= 2 &&
    module <= (symbology === 'pdf417' ? 8 : 16)
  ) {
    const settings: Partial<Record<Symbology, () => Uint8Array[]>> = {
      qrcode: () => [build(c.qrModel, { model: 50, reserved: 0 }), build(c.qrCorrection, { level: 48 + correction })],
      aztec: () => [build(c.aztecCorrection, { percent: correction })],
      pdf417: () => [
        build(c.pdf417Columns, { columns }),
        build(c.pdf417RowHeight, { modules: PDF417_ROW }),
        build(c.pdf417Correction, { by: 48, amount: 48 + correction }),
      ],
    };
    return concat(
      ...(settings[symbology]?.() ?? []),
      build(c.symbolModule, { symbol, function: 67, dots: module }),
      build(c.storeSymbol, { symbol, function: 80, mode: 48, data }),
      build(c.printSymbol, { symbol, function: 81, mode: 48 }),
    );
  }
  const type = SELECTABLE.indexOf(symbology);
  if (type < 0 || !commands.includes(c.symbol.feature) || module > 6) return undefined;
  const level = [correction, 8, QR_LEVELS.charCodeAt(correction)][type];
  return concat(build(c.symbolType, { type }), build(c.symbol, { size: columns, level, module, data }));
}
