import { lazy } from '../support/lazy.js';

export const loadRasterizer = lazy(
  'the code that draws text',
  async () => (await import('./raster/rasterizer.js')).TextRasterizer,
);
export const loadBidi = lazy('the code for right-to-left text', () => import('./bidi.js'));
