import * as canvas from '@napi-rs/canvas';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dotsOf, inkOf, picture, print, scan, SEEDED } from '../../testing/paper.fixture.js';
import { modulesOf, readingOf, runsAcross, SAMPLES } from './symbols.fixture.js';

const MARGIN = 4;

/** A picture with `size` pixels to a module, turned by quarters. */
function pictureOf(rows, { size = 1, ink = 0, quarters = 0 } = {}) {
  for (let i = 0; i < quarters; i++) rows = [...rows[0]].map((_, x) => rows.map((row) => row[x]).reverse());
  return picture((rows[0].length + 2 * MARGIN) * size, (rows.length + 2 * MARGIN) * size, (x, y) =>
    rows[Math.floor(y / size) - MARGIN]?.[Math.floor(x / size) - MARGIN] === '1' ? ink : 255,
  );
}

function pngOf({ width, height, data }) {
  const context = canvas.createCanvas(width, height).getContext('2d');
  context.putImageData(new canvas.ImageData(data, width, height), 0, 0);
  return context.canvas.toBuffer('image/png');
}

test.each(Object.keys(SAMPLES))('a picture of a %s scans at any size, turned or not', async (symbology) => {
  const rows = await modulesOf(symbology);
  const look = fc.record({
    size: fc.integer({ min: 1, max: 4 }),
    ink: fc.constantFrom(0, 48),
    quarters: fc.nat(3),
    tenths: fc.integer({ min: 20, max: 39 }),
    smooth: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(look, async ({ tenths, smooth, ...options }) => {
      const pixels = pictureOf(rows, options);
      const width = Math.round(((pixels.width / options.size) * tenths) / 10);
      const source = smooth ? { src: pngOf(pixels) } : { pixels };
      const { paper, job } = await print({ type: 'image', ...source, width }, 'star-tsp100', { canvas });
      expect([await scan(paper.image), job.warnings]).toEqual([[readingOf(symbology)], []]);
      if (options.quarters % 2 || tenths >= 30) return;
      const runs = runsAcross(dotsOf(paper.image));
      expect([2, 3].some((module) => runs.every((run) => run % module === 0))).toBe(true);
    }),
    { ...SEEDED, numRuns: 3, endOnFailure: true },
  );
});

test.each([384, 512, 576])('a PDF417 of 18 columns on %i dots gets whole dots, and a warning', async (width) => {
  const value = 'TED 76543210-K '.repeat(20);
  const pixels = pictureOf(await modulesOf('pdf417', value, { columns: 18 }), { size: 2 });
  const { paper, job } = await print({ type: 'image', pixels, width: '100%' }, { extends: 'generic-80', width });
  expect(await scan(paper.image)).toEqual([value]);
  expect(runsAcross(dotsOf(paper.image)).slice(0, 8)).toEqual([8, 1, 1, 1, 1, 1, 1, 3]);
  expect(job.warnings).toMatchObject([{ message: expect.stringMatching(/picture of 766×.*750 dots.*wider paper/) }]);
});

test('bars that are too fine grow into the blank paper beside their picture', async () => {
  const pixels = pictureOf(await modulesOf('ean13'), { size: 3 });
  const { paper, job } = await print({ type: 'image', pixels, width: 140, align: 'right' });
  expect([await scan(paper.image), job.warnings]).toEqual([[SAMPLES.ean13], []]);
  expect(inkOf(paper.image)).toMatchObject({ left: 576 - 190, right: 576 });
});

test('a Code 39 whose wide bars are 2.5 modules keeps its value', async () => {
  const [row] = await modulesOf('code39');
  const stretched = row.replace(/1+|0+/g, (run) => run[0].repeat(run.length > 1 ? 5 : 2));
  const pixels = pictureOf(Array(60).fill(stretched));
  const { paper } = await print({ type: 'image', pixels, width: Math.round(pixels.width * 1.15) });
  expect(await scan(paper.image)).toEqual([SAMPLES.code39]);
  expect(new Set(runsAcross(dotsOf(paper.image)))).toEqual(new Set([2, 6]));
});

const scatter = (x, y) => (Math.imul(x * 7919 + y * 104_729, x + 31 * y + 17) >> 9) & 1;

test.each([
  ['pixel art', picture(42, 42, (x, y) => scatter(x >> 1, y >> 1) * 255), 53],
  ['hatching', picture(200, 40, (x) => (x % 8 < 4 ? 0 : 255)), 130],
])('%s is no symbol, and is only scaled', async (_, pixels, width) => {
  const { paper, job } = await print({ type: 'image', pixels, width, dither: 'threshold' });
  const { left, right } = inkOf(paper.image);
  expect([left, job.warnings]).toEqual([0, []]);
  expect(width - right).toBeLessThanOrEqual(3);
  expect(new Set(runsAcross(dotsOf(paper.image)))).toContain(3);
  expect(new Set(runsAcross(dotsOf(paper.image)))).toContain(2);
});

test('bars that lie on no grid are not drawn again, and get a warning if they are fine', async () => {
  const row = Array.from({ length: 60 }, (_, i) => String(1 - (i % 2)).repeat(4 + ((i * i * 7 + i) % 17))).join('');
  const pixels = pictureOf(Array(120).fill(row));
  const width = Math.round(pixels.width / 4);
  const { paper, job } = await print({ type: 'image', pixels, width, dither: 'threshold' });
  expect(runsAcross(dotsOf(paper.image))).toHaveLength(59);
  expect(inkOf(paper.image).right).toBeLessThanOrEqual(width);
  expect(job.warnings).toMatchObject([{ message: expect.stringContaining('too fine') }]);
});
