import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { inkOf, LANGUAGE_PROFILES, print, scanSymbols, text, toHex } from '../testing/paper.fixture.js';

const symbol = (symbology, value, settings) => ({ type: 'barcode', symbology, value, ...settings });
const scanned = async (block, profile) => (await scanSymbols((await print(block, profile)).paper.image))[0];
const messagesOf = async (...given) => (await print(...given)).job.warnings.map(({ message }) => message);

const SQUARES = ['qrcode', 'pdf417', 'datamatrix', 'aztec'];
const ALL_NATIVE = { extends: 'epson-tm-t20', symbologies: [...SQUARES, 'code128'] };

describe('charset', () => {
  const MIXED = Uint8Array.of(0, 0xff, 0x10, 4, 1, 0x1b, 6, 1, 0x80, 0x41);
  test.each([...LANGUAGE_PROFILES, ALL_NATIVE])('gives exact bytes with no ECI marker on %j', async (profile) => {
    for (const symbology of [...SQUARES, 'code128'])
      for (const [charset, value, bytes] of [
        ['latin1', 'Café ñ', Buffer.from('Café ñ', 'latin1')],
        ['hex', toHex(MIXED), MIXED],
      ]) {
        const found = await scanned(symbol(symbology, value, { charset }), profile);
        expect([symbology, toHex(found.bytes), found.hasECI]).toEqual([symbology, toHex(bytes), false]);
      }
  });

  test.each([
    ['epson-tm-t20', 'pdf417', '1d 28 6b 05 00 30 50 30 61 e9'],
    ['epson-tm-t20', 'code128', '1d 6b 49 06 7b 42 61 7b 34 69'],
    ['volcora-80', 'qrcode', '1b 5a 00 4d 06 02 00 61 e9'],
    ['star-mc-print3', 'pdf417', '1b 1d 78 44 02 00 61 e9'],
  ])('%s makes a %s of Latin-1 itself', async (profile, symbology, bytes) =>
    expect((await print(symbol(symbology, 'aé', { charset: 'latin1' }), profile)).hex).toContain(bytes),
  );

  test('without it, text beyond ASCII is marked as UTF-8', async () =>
    expect(await scanned(symbol('pdf417', 'Café'), 'epson-tm-t20')).toMatchObject({ text: 'Café', hasECI: true }));

  test.each([
    [symbol('qrcode', '5 €', { charset: 'latin1' }), /qrcode value "5 €" has "€", which the charset latin1 lacks/],
    [symbol('qrcode', 'abc', { charset: 'hex' }), /pairs of hexadecimal digits/],
    [symbol('code93', 'é', { charset: 'latin1' }), /only ASCII/],
    [symbol('qrcode', 'a', { correction: 5 }), /only PDF417/],
  ])('%j is refused', (block, message) => expect(print(block)).rejects.toThrow(message));
});

describe('correction', () => {
  const value = 'The quick brown fox jumps over the lazy dog';
  test.each(['generic-80', 'volcora-80', 'star-mc-print3', ALL_NATIVE])('rises from l to h on %j', async (profile) => {
    for (const symbology of ['pdf417', 'aztec']) {
      const shares = [];
      for (const correction of 'lmqh')
        shares.push(parseInt((await scanned(symbol(symbology, value, { correction }), profile)).ecLevel));
      expect(shares).toEqual(shares.toSorted((a, b) => a - b));
      expect(shares[3]).toBeGreaterThan(shares[0] + 15);
    }
  });

  test.each([
    [ALL_NATIVE, 'pdf417', 5, '1d 28 6b 04 00 30 45 30 35'],
    [ALL_NATIVE, 'pdf417', 'h', '1d 28 6b 04 00 30 45 30 34'],
    [ALL_NATIVE, 'aztec', 'h', '1d 28 6b 03 00 35 45 32'],
    ['star-mc-print3', 'pdf417', '0', '1b 1d 78 53 31 00'],
  ])('%j gets its command for %s at %s', async (profile, symbology, correction, bytes) =>
    expect((await print(symbol(symbology, value, { correction }), profile)).hex).toContain(bytes),
  );
});

describe('a setting that cannot be applied', () => {
  test.each([
    [symbol('datamatrix', 'a', { correction: 'h' }), 'pos-58', {}, /datamatrix symbol has no "correction"/],
    [symbol('code128', 'a', { correction: 'h' }), 'pos-58', {}, /"correction"/],
    [symbol('qrcode', 'a', { height: 50 }), 'pos-58', {}, /"height"/],
    [symbol('pdf417', 'a', { caption: true }), 'pos-58', {}, /"caption"/],
    [symbol('code128', 'ABCDEFGH', { module: 6 }), 'pos-58', {}, /module size of 6 dots here, so it has 2/],
    [text('a'), 'pos-58', { cut: 'full' }, /no full cut, so the cut is partial/],
    [text('a'), { extends: 'pos-58', cutter: 'full' }, { cut: 'partial' }, /no partial cut/],
    [[text('a'), { type: 'cut', mode: 'full' }], 'generic-58', {}, /no full cut, so the paper is only fed/],
    [text('a', { underline: true, rotate: true }), 'pos-58', {}, /underline for rotated text/],
    [text('a'), 'pos-58', { density: 2 }, /no density setting.*"\+DC2 #"/],
  ])('gets a warning: %j on %j with %j', async (content, profile, settings, message) =>
    expect(await messagesOf(content, profile, settings)).toEqual([expect.stringMatching(message)]),
  );

  test('defaults, and settings that are applied, get none', async () => {
    const content = [symbol('code128', 'ABCDEFGHIJ'), symbol('qrcode', 'a', { caption: false }), { type: 'cut' }];
    expect(await messagesOf(content, 'generic-58')).toEqual([]);
    expect(await messagesOf(text('a'), 'volcora-80', { cut: 'full' })).toEqual([]);
  });
});

test.each([
  ['+DC2 #', 3, '12 23 50'],
  ['+DC2 #', 0, '12 23 4a'],
  ['+ESC 7', 0, '1b 37 07 50 02'],
  ['+ESC 7', -3, '1b 37 07 2c 02'],
])('a clone whose profile has %s gets a density of %i', async (command, density, bytes) => {
  const { hex, job, paper } = await print(text('a'), { extends: 'generic-58', commands: [command] }, { density });
  expect(hex).toContain(bytes);
  expect([job.warnings, paper.text, paper.unknown]).toEqual([[], 'a', []]);
});

test.each(
  ['epson-tm-t20', 'volcora-80', 'star-tsp650ii', 'star-mc-print3', 'star-tsp100'].flatMap((id) =>
    [384, 406, 280].map((width) => [id, width]),
  ),
)('%s keeps symbols in the middle of %i dots of paper', async (id, width) => {
  const before = [[], [text('.', { font: 'b', scaleX: 2, align: 'center' })], [{ type: 'raw', hex: '1b 40' }]];
  for (const block of [symbol('code128', 'AB12'), symbol('qrcode', 'x'.repeat(40)), symbol('pdf417', 'abc')])
    for (const others of before) {
      const { job } = await print([...others, block], { extends: id, width });
      const { left, right } = inkOf((await render(job.bytes, { profile: id })).image);
      expect(Math.abs(left + right - width)).toBeLessThanOrEqual(2);
    }
});
