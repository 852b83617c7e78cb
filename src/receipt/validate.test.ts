import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { print, text } from '../testing/paper.fixture.js';
import { validateReceipt } from './validate.js';

const receipt = (...content) => ({ version: 1, content });

test('null stands for a field that is left out, and for an empty cell', () => {
  const table = { type: 'table', rows: [['a', null, { text: null, align: null }]], widths: [null, 24], border: null };
  const image = { type: 'image', src: 'a.png', pixels: null };
  expect(validateReceipt({ ...receipt(text('a', { bold: null }), table, image), cut: null })).toEqual(
    receipt(
      text('a'),
      { type: 'table', rows: [['a', '', { text: '' }]], widths: ['auto', 24] },
      { type: 'image', src: 'a.png' },
    ),
  );
});

test('a number may stand for text', async () => {
  const { lines } = await print([
    text(12.5),
    text(['No. ', 7, { text: -0 }]),
    { type: 'table', rows: [[2, { text: 0 }]], fit: true },
    { type: 'barcode', symbology: 'ean13', value: 400638133393 },
  ]);
  expect(lines.map((line) => line.trim())).toEqual(expect.arrayContaining(['12.5', 'No. 70', '2 0', '4006381333931']));
});

test('digits in quotes may stand for a number', () => {
  const content = [text('a', { scaleX: '2' }), { type: 'feed', length: '40.0' }, { type: 'drawer', number: '2' }];
  expect(validateReceipt({ version: '1', content, density: '-1' })).toEqual({
    ...receipt(text('a', { scaleX: 2 }), { type: 'feed', length: 40 }, { type: 'drawer', number: 2 }),
    density: -1,
  });
});

test.each([
  [text(null), 'content[0].text must be a string, not null'],
  [text(NaN), 'text must be a string'],
  [text(2 ** 60), 'can be written out exactly'],
  [text(1e-7), 'can be written out exactly'],
  [text('a', { scaleX: '' }), 'scaleX must be a whole number'],
  [text('a', { scaleX: '2.5' }), 'scaleX must be a whole number'],
  [text('a', { blod: null }), 'blod is not known'],
  [null, 'content[0] must be a block'],
  [{ type: 'raw', hex: '1b 4 0' }, 'pairs of hexadecimal digits'],
  [{ type: 'page', height: '50%', areas: [] }, 'a roll has no height'],
  [{ type: 'image', pixels: { width: 1, height: 1, data: new Float32Array(4) } }, 'a Uint8ClampedArray'],
])('%j is refused', (block, message) => {
  expect(() => validateReceipt(receipt(block))).toThrow(message);
});

test.each(['Uint8Array', 'Uint8ClampedArray'])('pixels in a %s of another realm print', async (kind) => {
  const pixels = runInNewContext(`Object.create({ width: 1, height: 1, data: new ${kind}([0, 0, 0, 255]) })`);
  const own = { width: 1, height: 1, data: [0, 0, 0, 255] };
  expect((await print({ type: 'image', pixels })).hex).toBe((await print({ type: 'image', pixels: own })).hex);
});
