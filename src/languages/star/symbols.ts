// Barcodes and 2D codes as Star commands.
import { PDF417_ROW, wideBar } from '../../barcode/geometry.js';
import { expandUpcE } from '../../barcode/values.js';
import type { BarcodeItem } from '../../layout/items.js';
import type { Profile } from '../../profiles/types.js';
import type { Symbology } from '../../receipt/types.js';
import { concat, fromLatin1 } from '../../support/bytes.js';
import { longestSymbol } from '../job-writer.js';
import { build } from '../table/command.js';
import { commands as c } from './table.js';

/** The systems of `ESC b`. The manual ends with Codabar. */
export const SYSTEMS: Symbology[] = [
  'upce',
  'upca',
  'ean8',
  'ean13',
  'code39',
  'itf',
  'code128',
  'code93',
  'codabar',
  'gs1-128',
  'databar',
  'databar',
  'databar-limited',
  'databar-expanded',
];

const ESC = 0x1b;

type Widths = [narrow: number, wide: number];

const TWO_WIDTHS: Widths[] = [
  [2, 6],
  [3, 9],
  [4, 12],
  [2, 5],
  [3, 8],
  [4, 10],
  [2, 4],
  [3, 6],
  [4, 8],
];
const ITF_WIDTHS: Widths[] = [
  [2, 5],
  [4, 10],
  [6, 15],
  [2, 4],
  [4, 8],
  [6, 12],
  [2, 6],
  [3, 9],
  [4, 12],
];
const ONE_WIDTH: Widths[] = [
  [2, 5],
  [3, 8],
  [4, 10],
];

/** The bars of each mode of `ESC b`, from 1 on. */
export function barModes(symbology: Symbology): Widths[] {
  return symbology === 'itf' ? ITF_WIDTHS : symbology === 'code39' || symbology === 'codabar' ? TWO_WIDTHS : ONE_WIDTH;
}

function linear({ symbology, value, module, bitmap, centered }: BarcodeItem, profile: Profile): Uint8Array | undefined {
  const system = SYSTEMS.indexOf(symbology);
  const mode = 1 + barModes(symbology).findIndex(([narrow, wide]) => narrow === module && wide === wideBar(module));
  // The manual does not say which Code 128 sets the printer picks, so the longest form must fit. The printer may also
  // read "%" as an escape, so such values are drawn.
  const uncertain = symbology === 'code128' && (!centered || (value.length * 11 + 35) * module > profile.width);
  if (
    system > 8 ||
    !mode ||
    uncertain ||
    bitmap.height > 255 ||
    /[^ -$&-~]/.test(value) ||
    (symbology === 'upce' && value[0] !== '0')
  )
    return undefined;
  const data = fromLatin1(symbology === 'upce' ? expandUpcE(value) + value[7] : value);
  return concat(
    build(c.barcode, { system, layout: 3, mode, height: bitmap.height, data }),
    build(c.feed, { dots: bitmap.height }),
  );
}

/** The commands that print a symbol natively, or undefined if the model has none for it. */
export function symbolCommands(item: BarcodeItem, profile: Profile): Uint8Array | undefined {
  const { symbology, data, module, correction, columns } = item;
  if (!profile.symbologies.includes(symbology)) return undefined;
  if (SYSTEMS.includes(symbology)) return linear(item, profile);
  if (!data || data.includes(ESC) || data.length > Math.min(1024, longestSymbol(profile))) return undefined;
  if (symbology === 'qrcode' && module <= 8 && profile.commands.includes(c.qrPrint.feature))
    return concat(
      build(c.qrModel, { model: 2 }),
      build(c.qrCorrection, { level: correction }),
      build(c.qrModule, { dots: module }),
      build(c.qrData, { data }),
      build(c.qrPrint),
    );
  if (symbology !== 'pdf417' || module > 10 || !profile.commands.includes(c.pdf417Print.feature)) return undefined;
  return concat(
    build(c.pdf417Size, { by: 1, rows: 0, columns }),
    build(c.pdf417Correction, { level: correction }),
    build(c.pdf417Module, { dots: module }),
    build(c.pdf417RowHeight, { modules: PDF417_ROW }),
    build(c.pdf417Data, { data }),
    build(c.pdf417Print),
  );
}
