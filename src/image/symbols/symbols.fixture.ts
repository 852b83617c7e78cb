// Symbols for tests, as rows of modules.
import { loadSymbolWriter } from '../../barcode/load.js';

export const SAMPLES = {
  code128: 'INV-10421',
  ean13: '4006381333931',
  code39: 'A77',
  itf: '12345678',
  databar: '00012345678905',
  qrcode: 'https://shop.example/r/10421',
  datamatrix: 'INV-10421-A',
  aztec: 'INV-10421-A',
  pdf417: 'A receipt of the corner shop, number 10421',
};

/** What a scanner says for a sample. */
export const readingOf = (symbology) => (symbology === 'databar' ? '(01)' : '') + SAMPLES[symbology];

/** Rows of "0" and "1", one for each module of height. A linear symbol is 24 modules high. */
export async function modulesOf(symbology, value = SAMPLES[symbology], options = { columns: 2 }) {
  const bitmap = (await loadSymbolWriter())(symbology, value, symbology === 'pdf417' ? options : {});
  const repeat = bitmap.height === 1 ? 24 : symbology === 'pdf417' ? 3 : 1;
  return Array.from({ length: bitmap.height * repeat }, (_, y) =>
    Array.from({ length: bitmap.width }, (_, x) => +bitmap.get(x, Math.floor(y / repeat))).join(''),
  );
}

/** The lengths of the runs of black and white along the middle row of some ink, without the margins. */
export function runsAcross(rows) {
  const inked = rows.filter((row) => row.includes('#'));
  return inked[inked.length >> 1]
    .replace(/^\.+|\.+$/g, '')
    .match(/#+|\.+/g)
    .map((run) => run.length);
}
