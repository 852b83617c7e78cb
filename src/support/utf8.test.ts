import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { toUtf8 } from './utf8.js';

test('without a TextEncoder, it gives the bytes that one would', () => {
  const encoder = new TextEncoder();
  vi.stubGlobal('TextEncoder', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => void expect(toUtf8(text)).toEqual(encoder.encode(text))),
    { seed: 1, examples: [['100%41 €😀'], ['a\ud83d'], ['\ude00\n']] },
  );
});
