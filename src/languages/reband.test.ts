import fc from 'fast-check';
import { encode, resolveProfile } from 'thermal-receipt';
import { disassemble, render } from 'thermal-receipt/virtual';
import { expect, test } from 'vitest';
import { fromHex, LANGUAGE_PROFILES, picture, SEEDED, text, toHex } from '../testing/paper.fixture.js';
import { languages } from './language.js';

const reband = async (job, backPressure, profile = job.profile) =>
  (await languages[profile.language]()).reband(job, profile, backPressure);
const jobOf = (content, profile) => encode({ version: 1, content }, { profile });
const dots = async ({ bytes }, profile) => Buffer.from((await render(bytes, { profile })).image.data);
const image = (width, height, isBlack, more) => ({
  type: 'image',
  dither: 'threshold',
  pixels: picture(width, height, (x, y) => (isBlack(x, y) ? 0 : 255)),
  ...more,
});
const disc = (size, more) => image(size, size, (x, y) => Math.hypot(x - size / 2, y - size / 2) < size / 2, more);
const ofBytes = (rows) => image(rows[0].length * 8, rows.length, (x, y) => rows[y][x >> 3] & (128 >> (x & 7)));

const block = fc.oneof(
  fc.constantFrom(text('plain'), text('drawn', { strike: true }), { type: 'cut' }),
  fc.record({ type: fc.constant('feed'), length: fc.integer({ min: 1, max: 300 }) }),
  fc
    .tuple(fc.integer({ min: 1, max: 300 }), fc.constantFrom('left', 'center', 'right'))
    .map(([size, align]) => disc(size, { align })),
);

test.each(LANGUAGE_PROFILES)('%s: both forms give the same paper, within their longest command', async (id) => {
  await fc.assert(
    fc.asyncProperty(fc.array(block, { maxLength: 5 }), async (content) => {
      const job = await jobOf(content, id);
      const small = resolveProfile({ extends: id, bufferSize: 1280 });
      const expected = await dots(job, id);
      for (const [backPressure, profile] of [
        [true, job.profile],
        [false, small],
      ]) {
        const rebanded = await reband(job, backPressure, profile);
        const listing = await disassemble(rebanded.bytes, job);
        expect((await dots(rebanded, id)).equals(expected)).toBe(true);
        expect(listing.map(({ offset, length }) => offset + length)).toEqual(
          expect.arrayContaining(rebanded.segments.map(({ end }) => end)),
        );
        expect(rebanded.segments.at(-1)).toMatchObject({ end: rebanded.bytes.length });
        // The command's first bytes have arrived before padding is of any use.
        expect(Math.max(...listing.map(({ length }) => length)) - 5).toBeLessThanOrEqual(
          (await languages[profile.language]()).connect(profile, {}).longestCommand(backPressure),
        );
      }
    }),
    { ...SEEDED, numRuns: 12 },
  );
});

test.each([
  ['volcora-80', ['GS v 0', 'GS v 0', 'GS v 0']],
  ['epson-tm-t20iii', ['GS ( L', 'GS ( L', 'GS ( L', 'GS ( L']],
  ['star-mc-print3', ['ESC GS S', 'ESC GS S']],
])('%s: with back-pressure, nothing stands between the bands', async (id, expected) => {
  const job = await jobOf([disc(280, { align: 'center' }), text('drawn', { strike: true }), disc(280)], id);
  const tall = await reband(job, true);
  const names = (await disassemble(tall.bytes, job)).map(({ command }) => command);
  expect(names.slice(names.indexOf(expected[0]), names.lastIndexOf(expected[0]) + 1)).toEqual(expected);
  expect(tall.segments.filter(({ inPicture }) => inPicture)).toHaveLength(expected[0] === 'GS v 0' ? 2 : 1);
  expect(await reband(job, false)).toBe(job);
});

test.each([
  ['volcora-80', '10', '04 01'],
  ['volcora-80', '10 14', '01'],
  ['star-mc-print3', '1b', '06 01'],
  ['star-mc-print3', '1b 06', '01'],
])('%s: rows that end in %s and start with %s are never joined', async (id, end, start) => {
  const row = (from, at) =>
    Object.assign(Array(48).fill(0xff), ...[...fromHex(from)].map((byte, i) => ({ [at + i]: byte })));
  const rows = Array.from({ length: 8 }, (_, y) => (y % 2 ? row(start, 0) : row(end, 48 - fromHex(end).length)));
  const job = await jobOf([ofBytes([rows[0]]), ofBytes([rows[1]]), ofBytes(rows)], id);
  const tall = await reband(job, true);
  expect(toHex(tall.bytes)).not.toContain(`${end} ${start}`);
  expect((await dots(tall, id)).equals(await dots(job, id))).toBe(true);
});

test.each(LANGUAGE_PROFILES)('%s: a picture is found in raw bytes too, and they stay as they are', async (id) => {
  const own = await jobOf([disc(300), { type: 'cut' }, disc(300)], id);
  const raw = (await languages[own.profile.language]()).split(own.bytes, own.profile);
  for (const { segments } of [own, raw]) {
    expect(segments.filter(({ inPicture }) => inPicture).length).toBeGreaterThan(10);
    expect(segments.at(-1).inPicture).toBeUndefined();
  }
  expect(await reband(raw, true, own.profile)).toBe(raw);
});
