import { languages } from '../languages/language.js';
import type { Profile } from '../profiles/types.js';
import { ignore } from '../support/errors.js';
import { lazy } from '../support/lazy.js';

export const loadCompiler = lazy('the layout code', async () => (await import('./compile.js')).compile);
export const loadLogoTools = lazy('the code for logos', () => import('./logos.js'));

/** Requests the code for encoding, so that it loads while the content is read. A failure is reported later, by encoding. */
export function prefetchEncoder({ language }: Profile): void {
  loadCompiler().catch(ignore);
  languages[language]().catch(ignore);
}
