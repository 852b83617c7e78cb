import type { LanguageName } from '../profiles/types.js';
import { type Lazy, lazy } from '../support/lazy.js';
import type { Language } from './contract.js';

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
