import { lazy } from '../support/lazy.js';

export const loadPen = lazy('the code that draws text', async () => (await import('./pen.js')).Pen);
export const loadBidi = lazy('the code for right-to-left text', () => import('./bidi.js'));
