import fc from 'fast-check';
import { encode, profiles, resolveProfile } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { CLONE_QUIRKS, QUIRKS } from '../../profiles/quirks.js';
import { inkOf, latin1, picture, print, SEEDED, text } from '../../testing/paper.fixture.js';
import { escpos } from './language.js';

const paperOf = async (bytes, profile) => {
  const { text, image, events } = await render(bytes, { profile });
  return { text, events, height: image.height, dots: Buffer.from(image.data).toString('latin1') };
};

const align = fc.constantFrom('left', 'center', 'right');
const styled = fc.record(
  {
    text: fc.stringMatching(/^([a-zé]{1,4}[ \n]){0,3}$/),
    align,
    font: fc.constantFrom('a', 'b'),
    scaleX: fc.constantFrom(1, 2),
    scaleY: fc.constantFrom(1, 2, 8),
    underline: fc.boolean(),
    strike: fc.boolean(),
    lineHeight: fc.integer({ min: 1, max: 255 }),
  },
  { requiredKeys: ['text'] },
);
const disc = (size) => picture(size, size, (x, y) => (Math.hypot(x - size / 2, y - size / 2) < size / 2 ? 0 : 255));
const plain = fc.oneof(
  styled.map((style) => ({ type: 'text', ...style })),
  fc.constantFrom(text(''), { type: 'rule' }),
  fc.record({ type: fc.constant('table'), rows: fc.array(fc.tuple(styled, styled), { minLength: 1, maxLength: 2 }) }),
  fc.record({ type: fc.constant('feed'), length: fc.integer({ min: 1, max: 1100 }) }),
  fc.record({ type: fc.constant('image'), align, pixels: fc.integer({ min: 4, max: 150 }).map(disc) }),
  fc.record({
    type: fc.constant('barcode'),
    align,
    symbology: fc.constantFrom('qrcode', 'code39'),
    value: fc.constant('A1'),
  }),
);
const block = fc.oneof(
  { weight: 8, arbitrary: plain },
  fc.constantFrom({ type: 'cut' }, { type: 'drawer' }),
  fc.record({
    type: fc.constant('group'),
    upsideDown: fc.boolean(),
    marginLeft: fc.nat(40),
    content: fc.array(plain, { maxLength: 2 }),
  }),
);
const receipts = fc.array(block, { minLength: 1, maxLength: 5 }).map((content) => ({ version: 1, content }));

test.each([
  ['generic-58', {}],
  ['generic-80', {}],
  ['pos-58', {}],
  ['netum-nt-5890k', {}],
  ['pos-5890', { imageMode: 'column' }],
])(
  '%s %j: any receipt gives the same paper with and without the quirks',
  async (id, changes) => {
    const profile = resolveProfile({ extends: id, ...changes });
    await fc.assert(
      fc.asyncProperty(receipts, fc.boolean(), async (receipt, backPressure) => {
        const { bytes } = escpos.reband(await encode(receipt, { profile }), profile, backPressure);
        const withQuirks = await paperOf(bytes, { ...profile, quirks: CLONE_QUIRKS });
        const without = await paperOf(bytes, { ...profile, quirks: [] });
        expect({ ...withQuirks, dots: withQuirks.dots === without.dots }).toEqual({ ...without, dots: true });
      }),
      { ...SEEDED, numRuns: 30 },
    );
  },
  30_000,
);

test('working around any of the quirks changes no dot', async () => {
  await fc.assert(
    fc.asyncProperty(receipts, fc.subarray(QUIRKS), async (receipt, quirks) => {
      const [quirky, sound] = await Promise.all(
        [quirks, []].map(async (quirks) => {
          const job = await encode(receipt, { profile: { extends: 'volcora-80', quirks } });
          return paperOf(job.bytes, job.profile);
        }),
      );
      expect([quirky.height, quirky.dots === sound.dots]).toEqual([sound.height, true]);
    }),
    { ...SEEDED, numRuns: 40 },
  );
}, 30_000);

describe('the virtual printer acts out', () => {
  const BAR = '\x1dv0\0\x01\0\x02\0\xff\xff';
  test.each([
    ['ignores-position-in-line', 'a\x1b$\x60\0b\n', ({ text }) => text, 'a       b', 'ab'],
    ['ignores-move-left', '\x1b\\\x30\0a\x1b\\\xe8\xffb\n', ({ text }) => text, 'ba', 'ab'],
    ['ignores-feed', 'a\x1bJ\x40b\n', ({ text }) => text, 'a\nb', 'ab'],
    ['ignores-feed-and-cut', '\x1dVB\x10\x1dVA\x10', ({ length }) => length, 272, 136],
    ['swallows-line-feed', `${BAR}\n\n`, ({ length }) => length, 62, 32],
    ['flat-8-dot-pictures', '\x1b*\x01\x01\0\xff\n', ({ image }) => inkOf(image).count, 24, 8],
    ['forgets-barcode-settings', '\x1dh\x0a\x1dk\x041\0\x1dkE\x011', ({ length }) => length, 20, 172],
    ['ignores-picture-margin', `\x1dL\x40\0${BAR}`, ({ image }) => inkOf(image).left, 64, 0],
    ['half-dot-feeds', '\x1bJ\x40\x1dP\xcb\xcb\x1bJ\x40', ({ length }) => length, 128, 96],
  ])('%s', async (quirk, job, measure, usual, quirky) => {
    const measured = async (quirks) =>
      measure(await render(latin1(job), { profile: { extends: 'generic-58', quirks } }));
    expect([await measured([]), await measured([quirk])]).toEqual([usual, quirky]);
  });
});

test('a clone gets a relative move, lines that end with LF, and a feed before its cut', async () => {
  const row = { type: 'table', rows: [['Tea', { text: '3.50', align: 'right' }]] };
  const { hex } = await print([text('A', { scaleY: 2 }), row], 'pos-58');
  expect(hex).toMatch(
    /41 1b 33 36 0a 1d 21 00 54 65 61 1b 5c 2c 01 33 2e 35 30 1b 33 1e 0a 1d 76 30 00 01 00 78 00( 00){120} 1d 56 01$/,
  );
});

test('named makers keep their short jobs', () => {
  const careful = profiles.filter(({ possibleQuirks }) => possibleQuirks.length).map(({ id }) => id);
  expect(careful).toEqual(
    expect.arrayContaining(['generic-58', 'generic-80', 'pos-58', 'pos-5890', 'xprinter-xp-t80q']),
  );
  expect(careful.filter((id) => /epson|star|citizen|bixolon|fujitsu|volcora/.test(id))).toEqual([]);
});

test.each([
  ['pos-58', {}, true],
  ['generic-80', { id: 'till' }, true],
  ['generic-80', { id: 'till', possibleQuirks: [] }, false],
  ['bixolon-srp-350', {}, false],
  ['epson-tm-t20', { id: 'till' }, false],
])('a whole copy of %s %j that was saved without quirks is taken for a clone: %s', (id, changes, clone) => {
  const saved = {
    ...resolveProfile(id),
    quirks: undefined,
    possibleQuirks: undefined,
    bandHeight: undefined,
    ...changes,
  };
  const stored = JSON.parse(JSON.stringify(saved));
  expect(resolveProfile(stored)).toEqual({ ...stored, possibleQuirks: clone ? CLONE_QUIRKS : [] });
});
