import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { encode, profiles, resolveProfile } from 'thermal-receipt';
import { disassemble } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { picture, print, SEEDED, text } from '../testing/paper.fixture.js';

const stored = (name) => JSON.parse(readFileSync(new URL(name, import.meta.url), 'utf8'));
const everything = stored('receipt-v1.fixture.json');

describe.each(profiles.map(({ id }) => id))('%s', (profile) => {
  test('gets only commands that it has, in segments that end between them', async () => {
    const { content, ...settings } = everything;
    // The fixture's raw block means nothing to a label printer.
    const isForReceipts = !['tspl', 'zpl'].includes(resolveProfile(profile).language);
    const blocks = content.filter(({ type }) => isForReceipts || type !== 'raw');
    const { job, paper } = await print(blocks, profile, settings);
    expect([...paper.unknown, ...paper.unsupported]).toEqual([]);
    const listing = await disassemble(job.bytes, job);
    expect(listing.filter(({ problem }) => problem)).toEqual([]);
    const ends = listing.map(({ offset, length }) => offset + length);
    expect(job.segments.filter(({ end }) => !ends.includes(end))).toEqual([]);
    expect(job.segments.at(-1).end).toBe(job.bytes.length);
    if (isForReceipts && job.profile.language !== 'star-raster') expect(paper.text).toMatch(/2 Flat white +7.00/);
  });
});

test('segments fit the buffer, whatever its size', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 512, max: 20_000 }),
      fc.constantFrom('volcora-80', 'epson-tm-t20', 'star-mc-print3', 'star-tsp100'),
      async (bufferSize, id) => {
        const content = [
          text('word '.repeat(600)),
          { type: 'image', pixels: picture(576, 60, (x, y) => (x * y) % 256) },
        ];
        const { segments } = await encode({ version: 1, content }, { profile: { extends: id, bufferSize } });
        expect(Math.max(...segments.map(({ end }, i) => end - (segments[i - 1]?.end ?? 0)))).toBeLessThanOrEqual(
          bufferSize / 4,
        );
      },
    ),
    { ...SEEDED, numRuns: 20 },
  );
});

test('a mode that is set already is not sent again', async () => {
  const { hex } = await print(Array(5).fill(text('é', { bold: true, scaleX: 2 })));
  expect(hex).toMatch(/1d 21 10 1b 45 01 1b 74 00( 82 0a){5} 1d 56 42 00$/);
});

test('a TSP100 gets raster mode, framed as it needs it', async () => {
  const { hex } = await print({ type: 'image', pixels: picture(10, 1, () => 0) }, 'star-tsp100');
  const R = '1b 2a 72';
  expect(hex).toBe(
    `${R} 52 ${R} 41 ${R} 43 ${R} 50 30 00 ${R} 45 31 00 ${R} 46 31 33 00 62 02 00 ff c0 1b 0c 00 ${R} 42`,
  );
});

test('the content is fixed during the call', async () => {
  const pixels = picture(8, 1, () => 0);
  const receipt = { version: 1, content: [text('first'), { type: 'image', pixels }] };
  const expected = await encode(receipt, { profile: 'pos-58' });
  const pending = encode(receipt, { profile: 'pos-58' });
  receipt.content[0].text = 'second';
  pixels.data.fill(255);
  expect((await pending).bytes).toEqual(expected.bytes);
});

describe('bad receipts', () => {
  test.each([
    [{ content: [] }, 'receipt.version is missing'],
    [{ version: 2, content: [] }, 'receipt.version must be one of 1, not 2.'],
    [
      { version: 1, content: [text('a', { scaleX: 9 })] },
      'receipt.content[0].scaleX must be a whole number from 1 to 8, not 9.',
    ],
    [{ version: 1, content: [text('a', { blod: true })] }, 'receipt.content[0].blod is not known'],
    [{ version: 1, content: [{ type: 'constructor' }] }, 'type is one of text'],
    [
      { version: 1, content: [{ type: 'table', rows: [['a', true]] }] },
      'receipt.content[0].rows[0][1] must be a string, not true.',
    ],
    [{ version: 1, content: [{ type: 'image', pixels: { width: 2, height: 1, data: [0] } }] }, 'four values'],
    ['<p>markup</p>', 'receipt must be an object'],
  ])('%j', async (receipt, message) => {
    await expect(encode(receipt, { profile: 'pos-58' })).rejects.toMatchObject({
      code: 'invalid-receipt',
      delivery: 'none',
      message: expect.stringContaining(message),
    });
  });

  const loop = { type: 'group', content: [] };
  loop.content.push(loop);

  test.each([
    ['levels of nesting', [loop]],
    ['nodes', Array(1_000_001).fill({ type: 'cut' })],
    ['characters', [text('a'.repeat(10_000_001))]],
    ['pixels', [{ type: 'image', pixels: { width: 20_000, height: 20_000, data: [] } }]],
    ['dots of paper', Array(7).fill({ type: 'feed', lines: 10_000 })],
  ])('past the limit on %s', async (limit, content) => {
    await expect(encode({ version: 1, content }, { profile: 'pos-58' })).rejects.toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining(limit),
    });
  });
});

describe('raw blocks with copies', () => {
  const copiesOf = (hex, copies, profile) =>
    encode({ version: 1, copies, cut: 'none', content: [{ type: 'raw', hex }] }, { profile });

  test.each(['volcora-80', 'star-tsp650', 'star-tsp100'])('%s gets each copy whole, or none', async (profile) => {
    const { bytes, segments } = await copiesOf('1b40410a'.repeat(500), 3, profile);
    expect(Buffer.from(bytes).toString('hex').split('1b40410a'.repeat(500))).toHaveLength(4);
    expect(segments.filter(({ effect }) => effect === 'resets').length).toBeGreaterThanOrEqual(1500);
    await expect(copiesOf('1b40'.repeat(20_000), 99, profile)).rejects.toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining('raw blocks'),
    });
  });
});

test('10,000 rows are within the limits', async () => {
  const { lines } = await print({
    type: 'table',
    rows: Array.from({ length: 10_000 }, (_, i) => [`Item ${i}`, '€1.00']),
  });
  expect([lines.length, lines.at(-1)]).toEqual([10_000, expect.stringMatching(/^Item 9999 +€1.00$/)]);
});

describe('profiles', () => {
  test('there are at least 40, each whole and with a source', () => {
    expect(new Set(profiles.map(({ id }) => id)).size).toBeGreaterThanOrEqual(40);
    for (const profile of profiles)
      expect(resolveProfile(JSON.parse(JSON.stringify(profile)))).toEqual({
        ...profile,
        source: expect.stringMatching(/\w/),
      });
  });

  test('an extension changes only what it names', () => {
    const { commands, width, speed } = resolveProfile({
      extends: 'generic-58',
      width: 432,
      cutter: 'full',
      commands: ['-GS I', '+GS ( k'],
    });
    expect([width, speed, commands.includes('GS I'), commands.slice(-2)]).toEqual([432, 50, false, ['GS V', 'GS ( k']]);
  });

  test('profiles stored in format 1 still open', async () => {
    for (const profile of stored('profiles-v1.fixture.json'))
      expect((await print(text('Привет 中'), profile)).lines).toEqual(['Привет 中']);
  });

  test.each([
    ['epson-tm-t99', 'no profile "epson-tm-t99"'],
    [undefined, 'A profile is needed'],
    [{ extends: 'pos-58', width: 5 }, 'profile.width must be a whole number from 96'],
    [{ extends: 'pos-58', codePages: { klingon: 3 } }, '"klingon"'],
  ])('%j is refused', async (profile, message) => {
    await expect(encode({ version: 1, content: [] }, { profile })).rejects.toMatchObject({
      code: 'invalid-profile',
      message: expect.stringContaining(message),
    });
  });
});
