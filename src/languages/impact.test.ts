// The bytes are those of Epson's TM-U220 and TM-U230 specifications, and of Star's Dot Impact command specifications.
import * as canvas from '@napi-rs/canvas';
import fc from 'fast-check';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { dotsOf, inkOf, latin1, picture, print, scan, SEEDED, text } from '../testing/paper.fixture.js';

const U220 = 'epson-tm-u220';
const SP700 = 'star-sp700';
const image = (width, height, isBlack) => ({
  type: 'image',
  pixels: picture(width, height, (x, y) => (isBlack(x, y) ? 0 : 255)),
});
const mixed = text([{ text: 'Café ' }, { text: 'NO crème', red: true }, { text: ' süß' }]);
const reds = ({ width, data }) => [
  ...new Set(
    [...Array(data.length / 4).keys()].filter((i) => data[i * 4] > 128 && data[i * 4 + 1] < 128).map((i) => i % width),
  ),
];

describe.each([
  [U220, 33, 40],
  [SP700, 35, 42],
])('%s', (id, columnsA, columnsB) => {
  test('has its own columns', async () => {
    const { lines } = await print([text('a'.repeat(50)), text('b'.repeat(50), { font: 'b' })], id);
    expect(lines.map((line) => line.length)).toEqual([columnsA, 50 - columnsA, columnsB, 50 - columnsB]);
  });

  test('text stands where it does on a printer that has positions', async () => {
    const thermal = { extends: 'volcora-80', width: columnsB * 10, fontB: { width: 10, height: 24 }, lineSpacing: 24 };
    const style = fc.record({
      font: fc.constantFrom('a', 'b'),
      bold: fc.boolean(),
      underline: fc.boolean(),
      scaleX: fc.constantFrom(1, 2),
      scaleY: fc.constantFrom(1, 2),
      align: fc.constantFrom('left', 'center', 'right'),
      text: fc.stringMatching(/^[a-z]{1,4}( [a-z]{1,4}){0,2}$/),
    });
    await fc.assert(
      fc.asyncProperty(style, style, style, async (first, second, third) => {
        const content = [
          { type: 'table', rows: [[first, second]] },
          { type: 'text', ...third },
        ];
        const [own, other] = [await print(content, id), await print(content, thermal)];
        expect(dotsOf(own.paper.image)).toEqual(dotsOf(other.paper.image));
      }),
      { ...SEEDED, numRuns: 25 },
    );
  });

  test('a line can have both colours', async () => {
    const { paper, job } = await print(mixed, id);
    expect([paper.text, job.warnings]).toEqual(['Café NO crème süß', []]);
    const columns = reds(paper.image);
    expect([Math.floor(Math.min(...columns) / 12), Math.floor(Math.max(...columns) / 12)]).toEqual([5, 12]);
  });

  test('a picture after red text is black, solid and as large as on thermal paper', async () => {
    const { paper } = await print([text(' ', { red: true }), image(100, 50, () => true)], id);
    expect([inkOf(paper.image), reds(paper.image)]).toEqual([
      { left: 0, right: 100, top: 24, bottom: 74, count: 5000 },
      [],
    ]);
  });

  test.each([3, 4, 5, 6])('a thin stroke in row %i survives, black on white and white on black', async (row) => {
    for (const black of [true, false]) {
      const block = { ...image(8, 12, (x, y) => (y === row) === black), dither: 'threshold' };
      expect(inkOf((await print(block, id)).paper.image).count).toBe(black ? 16 : 80);
    }
  });

  test('grey stays grey', async () => {
    const { paper } = await print({ type: 'image', dither: 'ordered', pixels: picture(200, 64, () => 128) }, id);
    expect(inkOf(paper.image).count / (200 * 64)).toBeCloseTo(0.5, 1);
  });

  test('what the head lacks is drawn', async () => {
    for (const block of [text('3', { scaleX: 3 }), text('on black', { invert: true }), text('مرحبا')]) {
      const { paper } = await print(block, id, { canvas });
      expect([paper.text, paper.unsupported, inkOf(paper.image).count > 100]).toEqual(['', [], true]);
    }
  });

  test.each([
    ['qrcode', 'https://shop.example/r/1042', 5],
    ['code128', 'A-1042'],
    ['code39', '1042'],
    ['ean13', '4006381333931'],
  ])('a %s scans', async (symbology, value, module) => {
    expect(await scan((await print({ type: 'barcode', symbology, value, module }, id)).paper.image)).toEqual([value]);
  });
});

test('TM-U220: size and font go by ESC !, colour by ESC r at the start of a line, and the cut by GS V 66', async () => {
  const { hex } = await print([text('A', { scaleX: 2, scaleY: 2, red: true }), text('b', { font: 'b' })], U220);
  expect(hex).toBe(
    '1b 40 1c 2e 1b 52 00 1b 33 18 1b 72 01 1b 21 30 41 1b 4a 30 1b 72 00 1b 21 01 62 0a 1d 56 42 00 1b 4a 0c',
  );
});

test('TM-U220: a mixed line is two passes with CR between them', async () => {
  const { hex } = await print(text([{ text: 'a' }, { text: 'b', red: true }]), U220);
  expect(hex).toContain('1b 72 01 1b 21 00 20 62 0d 1b 72 00 61 20 0a');
});

test('TM-U220: a picture is stripes of 8 needles, in one direction, with no two strikes side by side', async () => {
  const { hex } = await print(
    image(6, 20, () => true),
    U220,
  );
  expect(hex).toContain('1b 55 01 1b 2a 01 05 00 ff 00 ff 00 ff 1b 4a 10 1b 2a 01 05 00 c0 00 c0 00 c0 1b 4a 04');
});

test('TM-U220: a double-byte character is spaced to two cells', async () => {
  const profile = { extends: U220, doubleByte: 'gbk' };
  const { hex, paper } = await print(text('中x', { scaleY: 2 }), profile, { canvas });
  expect(hex).toContain('1c 21 08 1c 53 04 04');
  expect(paper.text).toBe('中x');
});

test('SP700: fonts go by ESC P and ESC M, size by ESC W and ESC h, red by ESC 4, and pictures by ESC L', async () => {
  const { hex } = await print(
    [text('A', { scaleX: 2, red: true }), text('b', { font: 'b' }), image(4, 16, () => true)],
    SP700,
  );
  expect(hex).toContain(
    '1b 50 1b 57 01 1b 68 00 1b 34 41 0a 1b 4d 1b 57 00 1b 35 62 0a 1b 4c 03 00 ff 00 ff 1b 49 10 1b 64 03',
  );
});

test("the virtual head does what another program's job would get", async () => {
  const printed = (job) => render(latin1(job), { profile: U220 });
  // It wakes in its small font, keeps its colour within a line, and skips the second of two strikes side by side.
  expect((await printed(`${'x'.repeat(41)}\n`)).text).toBe(`${'x'.repeat(40)}\nx`);
  expect(reds((await printed('a\x1br\x01b\n')).image)).toEqual([]);
  expect(inkOf((await printed('\x1b*\x01\x02\x00\xff\xff\n')).image)).toMatchObject({ right: 2, count: 32 });
  expect(inkOf((await printed('\x1b*\x00\x02\x00\xff\xff\n')).image)).toMatchObject({ right: 4, count: 64 });
});
