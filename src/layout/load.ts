import { lazy } from '../support/lazy.js';

export const loadPictureLayout = lazy('the code for pictures', () => import('./blocks/pictures.js'), 'common');
export const loadPageLayout = lazy('the code for pages', () => import('./blocks/page.js'), 'common');
export const loadUpsideDownLayout = lazy(
  'the code for turned sections',
  () => import('./blocks/upside-down.js'),
  'common',
);
export const loadSizeChecks = lazy('the checks for large receipts', () => import('./size-checks.js'), 'common');
