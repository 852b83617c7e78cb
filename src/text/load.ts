import { lazy } from '../support/lazy.js';

export const loadRasterizer = lazy(
  'the code that draws text',
  async () => (await import('./raster/rasterizer.js')).TextRasterizer,
);
export const loadBidi = lazy('the code for right-to-left text', () => import('./bidi.js'));
export const loadCodePages = lazy('the code pages', () => import('./encoding/code-pages.js'), 'common');
