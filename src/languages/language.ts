import type { LanguageName } from '../profiles/types.js';
import { type Lazy, lazy } from '../support/lazy.js';
import type { Encoding, Language } from './contract.js';

export type { Language };

const escpos = lazy('ESC/POS', async () => (await import('./escpos/language.js')).escpos);
const star = lazy('the Star languages', async () => (await import('./star/language.js')).star);

export const languages: Record<LanguageName, Lazy<Language>> = {
  escpos,
  'star-line': star,
  'star-prnt': star,
  'star-raster': star,
  tspl: lazy('TSPL', async () => (await import('./tspl/language.js')).tspl),
  zpl: lazy('ZPL', async () => (await import('./zpl/language.js')).zpl),
};

/** What `encode()` loads. A language may offer its encoding apart, so that an app with no connection fetches less. */
export const encodings: Record<LanguageName, Lazy<Encoding>> = {
  ...languages,
  escpos: lazy('the ESC/POS encoder', async () => (await import('./escpos/encoding.js')).encoding),
};
