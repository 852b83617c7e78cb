import { lazy } from '../support/lazy.js';

export const loadQrDrawing = lazy(
  'the code that draws QR codes',
  async () => (await import('./qr/matrix.js')).drawMatrix,
);

export const loadWriterCode = lazy('the writer of rarer barcodes', () => import('./writer.js'));

export const loadSymbolWriter = lazy(
  "the writer of rarer barcodes (a Content Security Policy must allow 'wasm-unsafe-eval')",
  async () => (await loadWriterCode()).createSymbolWriter(),
);

/** A QR code needs none of this code. */
export const loadBarcodes = lazy('the code for barcodes', () => import('./symbols.js'), 'common');
