import type { Bitmap } from '../image/bitmap.js';
import type { Symbology } from '../receipt/types.js';
import { BAR_WIDTHS } from './bars.js';
import { code128Bars, shortestElements } from './code128.js';
import { rowOfBars } from './draw-bars.js';
import { loadSymbolWriter } from './load.js';
import { qrModules } from './qr/qr.js';
import type { SymbolOptions } from './writer.js';

// Layout and the ESC/POS encoder reach these through `loadBarcodes`.
export { code128Bars, shortestElements };
export { drawBars } from './draw-bars.js';
export { completeValue, expandUpcE } from './values.js';

/**
 * Makes a symbol with one dot to a module and no quiet zone. A linear symbol takes the text from `completeValue`, and a
 * QR code takes bytes. Throws `Invalid` with the reason, and `NotLoaded` until the wasm for a rarer symbol is there.
 */
export function writeSymbol(symbology: Symbology, data: string | Uint8Array, options: SymbolOptions = {}): Bitmap {
  if (typeof data === 'string') {
    if (symbology === 'code128') return code128Bars(shortestElements(data))?.modules as Bitmap;
    if (symbology in BAR_WIDTHS) return rowOfBars(BAR_WIDTHS[symbology as keyof typeof BAR_WIDTHS](data));
  } else if (symbology === 'qrcode')
    return qrModules(data, Math.max(0, 'LMQH'.indexOf(options.correction ?? 'M')), options.version);
  return loadSymbolWriter.now()(symbology, data, options);
}
