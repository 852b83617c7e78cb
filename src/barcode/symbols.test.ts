// The symbols that need no wasm, against those of Zint, which shares no code with them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latin1, SEEDED } from '../testing/paper.fixture.js';
import { drawBars } from './draw-bars.js';
import { loadQrDrawing } from './load.js';
import { dataWords } from './qr/capacity.js';
import { writeSymbol } from './symbols.js';
import { completeValue } from './values.js';
import { createSymbolWriter } from './writer.js';

const [zint] = await Promise.all([createSymbolWriter(), loadQrDrawing()]);
const dots = ({ width, data }) => `${width}: ${Buffer.from(data).toString('hex')}`;

test.each([
  ['ean13', /^\d{12}$/],
  ['ean8', /^\d{7}$/],
  ['upca', /^\d{11}$/],
  ['upce', /^[01]\d\d[3-9][1-9]{2}\d$/],
  ['code39', /^[\dA-Z $%+./-]{1,20}$/],
  ['itf', /^(\d\d){1,10}$/],
])('%s has the bars of Zint', (symbology, pattern) =>
  fc.assert(
    fc.property(fc.stringMatching(pattern), (given) => {
      const value = completeValue(symbology, given);
      const [ours, theirs] = [writeSymbol, zint].map((write) => drawBars(symbology, write(symbology, value), 2, 1));
      expect(dots(ours)).toBe(dots(theirs));
    }),
    { ...SEEDED, numRuns: 200 },
  ),
);

test('UPC-E digits are refused where Zint refuses them', () => {
  const fails = (make) => {
    try {
      return !make();
    } catch {
      return true;
    }
  };
  for (let n = 0; n < 10_000; n += 7) {
    const value = `012${String(n).padStart(4, '0')}`;
    expect([value, fails(() => completeValue('upce', value))]).toEqual([value, fails(() => zint('upce', value))]);
  }
});

test.each([...'LMQH'])('a full QR code of each version at level %s has the dots of Zint', (correction) => {
  for (let version = 1; version <= 40; version++) {
    const length = dataWords(version, 'LMQH'.indexOf(correction)) - (version < 10 ? 2 : 3);
    const data = Uint8Array.from({ length }, (_, i) => 128 + ((i * i + version) % 127));
    const ours = writeSymbol('qrcode', data, { correction });
    expect(ours.width).toBe(17 + 4 * version);
    expect(dots(ours)).toBe(dots(zint('qrcode', data, { correction })));
  }
});

const run = fc.oneof(...[/^\d{1,30}$/, /^[A-Z $%*+./:-]{1,20}$/, /^[a-z?=&é]{1,12}$/].map((p) => fc.stringMatching(p)));
const mixed = fc.array(run, { minLength: 1, maxLength: 30, size: 'max' }).map((runs) => latin1(runs.join('')));

test('a QR code of digits, capitals and other bytes is as small as that of Zint', () =>
  fc.assert(
    fc.property(mixed, fc.constantFrom(...'LMQH'), (data, correction) => {
      expect(writeSymbol('qrcode', data, { correction }).width).toBe(zint('qrcode', data, { correction }).width);
    }),
    { ...SEEDED, numRuns: 300 },
  ));

test('a QR code of a given version has that size, or is refused', () => {
  expect(writeSymbol('qrcode', latin1('1'), { version: 5 }).width).toBe(37);
  expect(() => writeSymbol('qrcode', latin1('a'.repeat(15)), { version: 1 })).toThrow('too many');
  expect(() => writeSymbol('qrcode', latin1('a'), { version: 41 })).toThrow('cannot be encoded');
});
