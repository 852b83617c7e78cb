import { encode, resolveProfile } from 'thermal-receipt';
import { expect, test } from 'vitest';
import { profileForJob } from './job-language.js';

const receipt = {
  version: 1,
  content: [
    { type: 'text', text: 'Table 4', bold: true, scaleX: 2, align: 'center' },
    { type: 'image', pixels: { width: 1, height: 1, data: [0, 0, 0, 255] }, width: 64 },
  ],
};
const fit = async (bytes, inUse) => profileForJob(Uint8Array.from(bytes), resolveProfile(inUse));

test.each([
  ['pos-58', 'star-tsp650', 'escpos'],
  ['epson-tm-t88v', 'star-tsp100', 'escpos'],
  ['star-tsp650', 'epson-tm-t20', 'star-line'],
  ['star-tsp650', 'star-tsp100', 'star-line'],
  ['star-mpop', 'pos-58', 'star-prnt'],
  ['star-mpop', 'star-tsp650', 'star-prnt'],
  ['star-tsp100', 'epson-tm-t20', 'star-raster'],
])('a job for %s, opened beside a %s, reads as %s', async (profile, inUse, language) => {
  expect((await fit((await encode(receipt, { profile })).bytes, inUse)).language).toBe(language);
});

test('the profile in use stays if its language fits, even where the model lacks commands', async () => {
  const { bytes } = await encode(receipt, { profile: 'epson-tm-t20' });
  expect((await fit(bytes, 'pos-58')).id).toBe('pos-58');
  expect((await fit(Buffer.from('\x1b@Plain\n'), 'star-tsp650')).id).toBe('star-tsp650');
});
