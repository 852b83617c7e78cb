import { lazy } from '../support/lazy.js';

export const loadPictureLayout = lazy('the code for pictures', () => import('./blocks/pictures.js'));
export const loadPageLayout = lazy('the code for pages', () => import('./blocks/page.js'));
export const loadUpsideDownLayout = lazy('the code for turned sections', () => import('./blocks/upside-down.js'));
export const loadSizeChecks = lazy('the checks for large receipts', () => import('./size-checks.js'));
