import { loadSymbolWriter, loadWriterCode } from './barcode/load.js';
import { loadCompiler, loadLogoTools } from './job/load.js';
import { languages } from './languages/language.js';
import { loadDetect } from './printer/connection.js';
import { ignore } from './support/errors.js';
import { loadBidi, loadPen } from './text/load.js';
import { loadEmulation } from './virtual/emulations.js';
import { loadRender } from './virtual/load.js';

/** Loads every part that otherwise loads on first use, so that printing and previews go on when the network does not. */
export async function preload(): Promise<void> {
  const parts = [
    loadCompiler,
    loadLogoTools,
    loadDetect,
    loadPen,
    loadBidi,
    loadWriterCode,
    loadRender,
    ...Object.values(languages),
  ];
  const loads = [
    ...parts.map((load) => load()),
    // A page whose policy forbids wasm still prints the common symbols.
    loadSymbolWriter().catch(ignore),
    loadEmulation({ language: 'escpos' }),
    loadEmulation({ language: 'star-line' }),
  ];
  // One that fails must not hide that the others are still on their way.
  await Promise.allSettled(loads);
  await Promise.all(loads);
}
