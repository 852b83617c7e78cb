import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { avoidRealTimeCommands as defuseEscPos } from '../languages/escpos/real-time.js';
import { avoidRealTimeCommands as defuseStar } from '../languages/star/real-time.js';
import { dotsOf, inkOf, LANGUAGE_PROFILES, picture, print, SEEDED } from '../testing/paper.fixture.js';
import { disassemble } from 'thermal-receipt/virtual';

const image = (pixels, more) => ({ type: 'image', pixels, ...more });
const REAL_TIME = /10 (04 0[1-4]|05 0[12]|14 0[128])/;
const COLUMNS = { extends: 'pos-58', imageMode: 'column' };

describe.each([...LANGUAGE_PROFILES, 'codesoft-tp-290xiii', COLUMNS])('on %j', (profile) => {
  test('the paper is dot for dot the picture, whatever is trimmed or fed over', async () => {
    const box = fc.record({
      x: fc.nat(300),
      y: fc.nat(300),
      width: fc.integer({ min: 2, max: 120 }),
      height: fc.integer({ min: 2, max: 120 }),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(box, { minLength: 1, maxLength: 5 }), async (boxes) => {
        const pixels = picture(381, 420, (x, y) =>
          boxes.some((b) => x >= b.x && x < b.x + b.width && y >= b.y && y < b.y + b.height) ? 0 : 255,
        );
        const { paper } = await print(image(pixels), profile);
        expect(
          dotsOf(paper.slice(0, 420))
            .map((row) => row.slice(0, 381))
            .join('\n'),
        ).toBe(dotsOf(pixels).join('\n'));
      }),
      { ...SEEDED, numRuns: 8 },
    );
  });
});

test('ten black dots are FF C0', async () => {
  expect((await print(image(picture(10, 1, () => 0)))).hex).toContain('1d 76 30 00 02 00 01 00 ff c0');
});

test('transparent is white, not a black box', async () => {
  const { paper } = await print(image({ width: 3, height: 1, data: [0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 10] }));
  expect(inkOf(paper.image)).toMatchObject({ left: 1, count: 1 });
});

test.each([48, 96, 240, 256, 600])('a bar of %i rows goes in bands that every clone takes', async (height) => {
  const { job, paper } = await print(image(picture(8, height, () => 0)), 'pos-58', { cut: 'none' });
  const heights = (await disassemble(job.bytes, job))
    .flatMap(({ description }) => /height (\d+)/.exec(description)?.[1] ?? [])
    .map(Number);
  expect(heights.reduce((a, b) => a + b)).toBe(height);
  expect(heights.filter((rows) => rows > 255 || rows % 48 === 0)).toEqual([]);
  expect(inkOf(paper.image)).toMatchObject({ top: 0, bottom: height, count: 8 * height });
});

test.each(['volcora-80', 'epson-tm-t20', COLUMNS])(
  'dots that spell a real-time command are moved, not lost, on %j',
  async (profile) => {
    const bytes = [0x10, 0x04, 0x01, 0x10, 0x14, 0x01, 0x10, 0x05, 0x02];
    const isBlack = (at) => bytes[(at >> 3) % 9] & (128 >> (at & 7));
    const pixels = picture(72, 72, (x, y) => (isBlack(profile === COLUMNS ? y : x) ? 0 : 255));
    const { hex, paper } = await print(image(pixels), profile);
    expect(hex).not.toMatch(REAL_TIME);
    expect(inkOf(paper.image).count).toBe(inkOf(pixels).count);
  },
);

test.each([
  ['ESC/POS', defuseEscPos, [0x10, 0x04, 0x01], [0x20, 0x04, 0x01]],
  ['Star', defuseStar, [0x1b, 0x06, 0x01], [0x1b, 0x06, 0x02]],
])('a dot is moved for %s in a copy, since a stored logo is sent again', (_, defuse, query, moved) => {
  const dots = Uint8Array.of(0xff, ...query, ...query);
  expect([...defuse(dots)]).toEqual([0xff, ...moved, ...moved]);
  expect([...dots]).toEqual([0xff, ...query, ...query]);
});

test("the TP-290XIII's uncertain feed is not used inside a picture", async () => {
  const { job } = await print(image(picture(8, 200, (_, y) => (y < 5 || y > 190 ? 0 : 255))), 'codesoft-tp-290xiii');
  expect((await disassemble(job.bytes, job)).map(({ command }) => command)).not.toContain('ESC J');
});

test.each(['floyd-steinberg', 'atkinson', 'ordered', 'auto'])('%s keeps the tone of a grey', async (dither) => {
  const { paper } = await print(
    image(
      picture(128, 128, () => 120),
      { dither },
    ),
    'star-tsp100',
  );
  expect(inkOf(paper.image).count / 128 ** 2).toBeCloseTo(0.53, 1);
});

test('by default a smooth-edged logo is not speckled', async () => {
  const disc = picture(100, 100, (x, y) => Math.max(0, Math.min(255, (Math.hypot(x - 50, y - 50) - 40) * 255)));
  expect((await print(image(disc))).hex).toBe((await print(image(disc, { dither: 'threshold' }))).hex);
});

test('a picture that is too wide is scaled in proportion, and its fine lines become a tone', async () => {
  const { paper } = await print(image(picture(1536, 400, (x) => (x % 4 ? 255 : 0))), 'pos-58');
  expect(paper.length).toBe(100);
  expect(inkOf(paper.image).count / (384 * 100)).toBeCloseTo(0.25, 1);
});

test.each([
  [{ width: '50%' }, { right: 288, bottom: 144 }],
  [
    { height: 40, align: 'right' },
    { left: 496, bottom: 40 },
  ],
  [
    { width: '10mm', height: 8, align: 'center' },
    { left: 248, right: 328, bottom: 8 },
  ],
  [{ maxWidth: 10 }, { right: 10, bottom: 5 }],
])('size and place: %j', async (more, box) =>
  expect(
    inkOf(
      (
        await print(
          image(
            picture(20, 10, () => 0),
            more,
          ),
        )
      ).paper.image,
    ),
  ).toMatchObject(box),
);
