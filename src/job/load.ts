import { languages } from '../languages/language.js';
import type { Profile } from '../profiles/types.js';
import { ignore } from '../support/errors.js';
import { lazy } from '../support/lazy.js';

export const loadCompiler = lazy('the layout code', async () => (await import('./compile.js')).compile);
export const loadLogoTools = lazy('the code for logos', () => import('./logos.js'));

/** Asks for what encoding needs, so that it is on its way while the content is read. Encoding reports a failure. */
export function prefetchEncoder({ language }: Profile): void {
  loadCompiler().catch(ignore);
  languages[language]().catch(ignore);
}
