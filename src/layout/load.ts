import { lazy } from '../support/lazy.js';

export const loadPictureLayout = lazy('the code for pictures', () => import('./blocks/pictures.js'));
export const loadPageLayout = lazy('the code for pages', () => import('./blocks/page.js'));
