import * as canvas from '@napi-rs/canvas';
import fc from 'fast-check';
import { encode } from 'thermal-receipt';
import { expect, test, vi } from 'vitest';
import { writeSymbol } from '../barcode/symbols.js';
import { dither } from '../image/dither.js';
import { picture, print, SEEDED, text } from '../testing/paper.fixture.js';
import { compose, graphemes, segment } from '../text/characters.js';
import { checkShapingLimit } from '../text/shaping-limit.js';
import { Typesetter } from '../text/typesetter.js';

vi.mock('../barcode/symbols.js', { spy: true });
vi.mock('../image/dither.js', { spy: true });

const encoded = (content, settings) => encode({ version: 1, content, ...settings }, { profile: 'volcora-80' });
const tall = (height) => ({ type: 'image', pixels: picture(8, 8, () => 0), width: 500, height });
const refusal = (words) => ({ code: 'limit-exceeded', message: expect.stringContaining(words) });

test.each([
  ['line feeds', [text('\n'.repeat(70_000))]],
  ['carriage returns', [text('\r'.repeat(70_000))]],
  ['line ends in spans', [text(Array(7000).fill('\n'.repeat(20)))]],
  ['one long word', [text('a'.repeat(70_000), { scaleX: 8, scaleY: 8 })]],
  ['rows', [{ type: 'table', rows: Array(70_000).fill(['a']) }]],
])('too many %s are refused before any text is measured', async (_, content) => {
  const measure = vi.spyOn(Typesetter.prototype, 'measure');
  await expect(encoded(content)).rejects.toMatchObject(refusal("The receipt's length"));
  expect(measure).not.toHaveBeenCalled();
  measure.mockRestore();
});

test.each([
  ['Thai', [text('ผัดไทยกุ้งสด'.repeat(90_000))]],
  ['Thai with spaces', [text('ผัดไทย กุ้งสด '.repeat(90_000))]],
  ['Arabic in rows', [{ type: 'table', rows: Array(20_000).fill(['مرحبا'.repeat(11), '1']) }]],
  ['emoji', [text('👨‍👩‍👧'.repeat(130_000))]],
  ['letters with 30 marks each', [text(`a${'\u0316'.repeat(30)}`.repeat(34_000))]],
])('too much %s is refused before any text is measured', async (_, content) => {
  const measure = vi.spyOn(Typesetter.prototype, 'measure');
  await expect(encoded(content)).rejects.toMatchObject(refusal('characters that need shaping'));
  expect(measure).not.toHaveBeenCalled();
  measure.mockRestore();
});

test('only characters that need shaping count towards their limit', () => {
  expect(() => checkShapingLimit(['ก'.repeat(1_000_000), 'aé中 '.repeat(500_000)])).not.toThrow();
  expect(() => checkShapingLimit(['ก'.repeat(1_000_000), 'ก'])).toThrow('1,000,000 characters');
});

test.each([
  ['code128', 26_000],
  ['pdf417', 80_000],
])('too many %s symbols are refused before any is made', async (symbology, count) => {
  writeSymbol.mockClear();
  const block = { type: 'barcode', symbology, value: 'a' };
  await expect(encoded(Array(count).fill(block))).rejects.toMatchObject(refusal("The receipt's length"));
  expect(writeSymbol).not.toHaveBeenCalled();
  await encoded([block]);
  expect(writeSymbol).toHaveBeenCalled();
});

test('an emoji stays whole wherever the segmenter gets its next chunk', () => {
  for (let start = 185; start < 205; start++) expect(graphemes(`${'a'.repeat(start)}👨‍👩‍👧b`)[start]).toBe('👨‍👩‍👧');
});

test('text that just fits the paper limit is not refused', async () => {
  await expect(encoded([text('\r\n'.repeat(665))], { copies: 100 })).resolves.toBeDefined();
  await expect(encoded([text('\r\n'.repeat(666))], { copies: 100 })).rejects.toMatchObject(refusal('100 copies'));
});

let cases = 0;

test.each([
  ['one below the other', Array(30).fill(tall(100_000)), {}, "The receipt's length"],
  ['in rows', Array(30).fill({ type: 'table', rows: [['a', { content: [tall(100_000)] }]] }), {}, 'length'],
  ['upside down', Array(30).fill({ type: 'group', upsideDown: true, content: [tall(100_000)] }), {}, 'length'],
  ['in copies', [tall(100_000)], { copies: 30 }, '30 copies'],
  ['on one another', [{ type: 'page', height: 8000, areas: Array(400).fill({ content: [tall(8000)] }) }], {}, 'areas'],
  ['of too many dots', [tall(400_000)], {}, 'printed size of 500×400000 dots'],
])('tall pictures %s are refused before any is drawn', async (_, content, settings, words) => {
  dither.mockClear();
  await expect(encoded(content, settings)).rejects.toMatchObject(refusal(words));
  expect(dither).not.toHaveBeenCalled();
  // The dots of a small picture are kept, so each case draws one of its own height.
  await encoded([tall(++cases)]);
  expect(dither).toHaveBeenCalled();
});

test('steps that take no paper count with their copies', async () => {
  await expect(encoded(Array(10_001).fill({ type: 'cut' }), { copies: 100 })).rejects.toMatchObject(refusal('copies'));
});

test('a character keeps 30 marks, and a warning tells of the rest', async () => {
  const marks = (count) => `x${'\u0316\u0301'.repeat(count / 2)}`;
  expect(compose(`${marks(100)}${marks(30)}y`)).toBe(`${marks(30)}${marks(30)}y`.normalize());
  const warningsOf = async (count) => (await print(text(marks(count)), 'pos-58', { canvas })).job.warnings;
  const warning = { code: 'unsupported', message: expect.stringContaining('30 combining marks') };
  expect(await warningsOf(100_000)).toContainEqual(warning);
  expect(await warningsOf(30)).not.toContainEqual(warning);
});

test('one endless word of accented letters and no-break spaces is laid out', async () => {
  // In quadratic time this would outlast the test's deadline many times over.
  const { bytes } = await encoded([text('é-1\xa0'.repeat(100_000))]);
  expect(bytes.length).toBeGreaterThan(380_000);
});

test('a text too long to keep in pieces wraps like a short one', async () => {
  const line = `Some well-known words,\tsoft\xadly wrapped ${'and more '.repeat(9)}end`;
  const [whole, apart] = [[text(Array(900).fill(line).join('\n'))], Array(900).fill(text(line))];
  expect(Buffer.from((await encoded(whole)).bytes).equals((await encoded(apart)).bytes)).toBe(true);
});

test('the short way to graphemes agrees with the segmenter', () => {
  const unit = fc
    .integer({ min: 0, max: 0xffff })
    .filter((code) => code < 0xd800 || code > 0xdfff)
    .map((code) => String.fromCharCode(code));
  fc.assert(
    fc.property(unit, fc.constantFrom('a', '가', 'か'), (one, other) => {
      const sample = other + one + one + other;
      expect(graphemes(sample)).toEqual(segment(sample, 'grapheme'));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});
