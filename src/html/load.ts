import { lazy } from '../support/lazy.js';

export const loadHtml = lazy('the code for HTML with style sheets', () => import('./lay-out.js'));
