import { lazy } from '../support/lazy.js';

export const loadCompiler = lazy('the layout code', async () => (await import('./compile.js')).compile);
export const loadLogoTools = lazy('the code for logos', () => import('./logos.js'));
