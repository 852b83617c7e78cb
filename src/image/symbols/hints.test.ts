import { expect, test } from 'vitest';
import { runInSlices } from '../../support/slices.js';
import { findSymbolRows } from './hints.js';
import { modulesOf } from './symbols.fixture.js';

const grain = (x, y) => (Math.imul(x * 7919 + y * 104_729, x + 31 * y + 17) >>> 9) % 24;
const PHOTOS = {
  'separate shapes': (x, y) => 128 + 90 * Math.sin(x / 47) * Math.cos(y / 71) + grain(x, y),
  'an even texture': (x, y) => 132 + grain(x, y),
};

function rowsOf(lightAt) {
  const [width, height] = [576, 400];
  const data = Uint8Array.from({ length: width * height }, (_, i) => lightAt(i % width, Math.floor(i / width)));
  return runInSlices(findSymbolRows({ width, height, data }));
}

test.each(Object.entries(PHOTOS))('a photo of %s is searched only if it has a symbol', async (_, photo) => {
  expect(await rowsOf(photo)).toEqual([]);
  const modules = await modulesOf('qrcode');
  const withSymbol = (x, y) => {
    if (Math.min(x, y) < 100 || Math.max(x, y) >= 200) return photo(x, y);
    return modules[(y - 120) >> 1]?.[(x - 120) >> 1] === '1' ? 0 : 255;
  };
  expect(await rowsOf(withSymbol)).toContain(120);
});
