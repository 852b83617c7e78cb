import { lazy } from '../support/lazy.js';

export const loadRender = lazy('the virtual printer', async () => (await import('./render.js')).render);
