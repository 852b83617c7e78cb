import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SYMBOLOGIES } from '../receipt/types.js';
import { inkOf, LANGUAGE_PROFILES, print, scan, SEEDED, toHex } from '../testing/paper.fixture.js';

const barcode = (symbology, value, more) => ({ type: 'barcode', symbology, value, ...more });

/** The value, and what the scanner makes of it. It reports UPC codes as EAN-13. */
const SAMPLES = {
  upca: ['03600029145', '0036000291452'],
  upce: ['0425261', '0042100005264'],
  ean8: ['9638507', '96385074'],
  ean13: ['400638133393', '4006381333931'],
  code39: ['TABLE-7'],
  code93: ['Order-42'],
  code128: ['No.{123456'],
  'gs1-128': ['(10)A1(21)7'],
  itf: ['12345678'],
  codabar: ['A40156B'],
  databar: ['0950110153000', '(01)09501101530003'],
  'databar-limited': ['0950110153000', '(01)09501101530003'],
  'databar-expanded': ['(10)AB1'],
  qrcode: ['https://shop.example/é/中'],
  pdf417: ['Boarding 1042'],
  datamatrix: ['LOT-20931'],
  aztec: ['Café 1042'],
};

describe.each(LANGUAGE_PROFILES)('off the paper of %s', (profile) => {
  test.each(SYMBOLOGIES)('%s scans', async (symbology) => {
    const [value, scanned = value] = SAMPLES[symbology];
    const { paper } = await print(barcode(symbology, value), profile);
    expect(await scan(paper.image)).toEqual([scanned]);
    expect([...paper.unknown, ...paper.unsupported]).toEqual([]);
  });

  test.each(['ean13', 'code39', 'itf', 'qrcode', 'pdf417'])(
    "the printer's own %s lies where the drawn one would",
    async (symbology) => {
      for (const align of ['left', 'center', 'right']) {
        const block = barcode(symbology, SAMPLES[symbology][0], { align, caption: false });
        const [native, drawn] = [
          await print(block, profile),
          await print(block, { extends: profile, symbologies: [] }),
        ];
        expect(inkOf(native.paper.image)).toEqual(inkOf(drawn.paper.image));
      }
    },
  );
});

test('any ASCII in Code 128 scans, natively and drawn', async () => {
  const unit = fc.oneof(fc.stringMatching(/^[ -~]$/), fc.stringMatching(/^\d\d$/), fc.constant('\t'));
  await fc.assert(
    fc.asyncProperty(
      fc.string({ unit, minLength: 2, maxLength: 8 }),
      fc.constantFrom('volcora-80', 'generic-80'),
      async (value, profile) => {
        expect(
          await scan((await print(barcode('code128', value, { height: 20, caption: false }), profile)).paper.image),
        ).toEqual([value]);
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
});

test('every pair of digits has its Code 128 pattern', async () => {
  for (let tens = 0; tens < 10; tens++) {
    const value = Array.from({ length: 10 }, (_, ones) => `${tens}${ones}`).join('');
    expect(await scan((await print(barcode('code128', value), 'generic-80')).paper.image)).toEqual([value]);
  }
});

test.each([
  ['1234', '04 7b 43 0c 22'],
  ['No.123456', '0a 7b 42 4e 6f 2e 7b 43 0c 22 38'],
  ['a12', '05 7b 42 61 31 32'],
  ['a\tb', '07 7b 42 61 7b 53 09 62'],
])('Code 128 takes the shortest sets for %j', async (value, bytes) =>
  expect((await print(barcode('code128', value))).hex).toContain(`1d 6b 49 ${bytes} `),
);

test('a clone that garbles Code 128 has it drawn', async () => {
  const { hex, paper } = await print(barcode('code128', 'Ab12'), 'pos-5890');
  expect(hex).not.toContain('1d 6b');
  expect(await scan(paper.image)).toEqual(['Ab12']);
});

test('both length bytes of a long QR code are right', async () => {
  const block = barcode('qrcode', 'a'.repeat(300));
  expect((await print(block)).hex).toContain('1d 5a 02 1b 5a 00 4d 06 2c 01 61');
  expect((await print(block, 'epson-tm-t20')).hex).toContain('1d 28 6b 2f 01 31 50 30 61');
  expect((await print(block, 'star-mc-print3')).hex).toContain('1b 1d 79 44 31 00 2c 01 61');
});

test.each([
  ['code128', '160401'],
  ['qrcode', '7'.repeat(0x0410)],
  ['qrcode', 'a\x10\x14\x01\x01\x01'],
])('a %s whose bytes would be a real-time command is drawn: %#', async (symbology, value) => {
  const { hex, job, paper } = await print(barcode(symbology, value));
  expect(hex).not.toMatch(/10 (04|05|14)/);
  expect(toHex(job.bytes)).toContain('1d 76 30');
  expect(paper.events.filter(({ type }) => type === 'drawer')).toEqual([]);
  expect(await scan(paper.image)).toHaveLength(1);
});

test('a symbol that is too wide gets a narrower module', async () => {
  const { hex, paper } = await print(barcode('code128', 'ABCDEFGHIJKL'), 'pos-58');
  expect(hex).toContain('1d 77 02');
  expect(await scan(paper.image)).toEqual(['ABCDEFGHIJKL']);
});

test.each([
  ['ean13', '4006381333930', 'check digit 0, which should be 1'],
  ['upca', '123', '11 digits, or 12'],
  ['upce', '01234567890', 'no UPC-E form'],
  ['code39', 'abc', 'capital letters'],
  ['itf', '123', 'even number'],
  ['code128', 'é', 'only ASCII'],
  ['gs1-128', '0109501101530003', 'in brackets'],
  ['gs1-128', '(01)09501101530004', 'should be 3'],
  ['qrcode', '', 'is empty'],
  ['qrcode', 'x'.repeat(4000), 'cannot be encoded'],
  ['code39', 'A'.repeat(30), 'too wide to fit'],
])('%s is refused with the reason: %#', async (symbology, value, reason) => {
  await expect(print(barcode(symbology, value))).rejects.toThrow(new RegExp(`${symbology}.*${reason}`));
});
