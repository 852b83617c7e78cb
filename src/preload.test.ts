import { preload } from 'thermal-receipt';
import 'thermal-receipt/html';
import { expect, test } from 'vitest';
import { lazy } from './support/lazy.js';

test('it loads the parts of whatever is imported, and their own parts', async () => {
  let inner;
  lazy('outer', async () => (inner = lazy('inner', async () => 'here')));
  await preload();
  expect(inner.now()).toBe('here');
  const { loadRasterizer: loadPen, loadBidi } = await import('./text/load.js');
  const { loadHtml } = await import('./html/load.js');
  for (const part of [loadPen, loadBidi, loadHtml]) expect(part.now()).toBeDefined();
});

test('it fails where a part does, and the next call tries again', async () => {
  let online = false;
  lazy('a part', async () => online || Promise.reject(new Error('offline')));
  await expect(preload()).rejects.toMatchObject({ code: 'load-failed' });
  online = true;
  await preload();
});
