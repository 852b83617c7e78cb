import { lazy } from '../support/lazy.js';

export const loadSymbolWriter = lazy(
  "the barcode writer (a Content Security Policy must allow 'wasm-unsafe-eval')",
  async () => (await import('./writer.js')).createSymbolWriter(),
);
