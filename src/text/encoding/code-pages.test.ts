import CodepageEncoder from '@point-of-sale/codepage-encoder';
import { expect, test } from 'vitest';
import { reliableUpperHalf, upperHalf } from './code-pages.js';

test('each built-in table holds what its source does', () => {
  for (const name of CodepageEncoder.getEncodings()) {
    const codes = CodepageEncoder.getCodepoints(name, true);
    const wanted = Array.from({ length: 128 }, (_, i) => Math.min(codes[128 + i] || 0xfffd, 0xfffd));
    expect([name, upperHalf(name)]).toEqual([name, String.fromCharCode(...wanted)]);
  }
});

test('a disputed byte is shown but not sent', () => {
  const [all, reliable] = [upperHalf('cp1125'), reliableUpperHalf('cp1125')];
  expect([...all].flatMap((character, i) => (character === reliable[i] ? [] : 128 + i))).toEqual([0xfa, 0xfb]);
});

test('an unknown page is refused with the names that are known', () =>
  expect(() => upperHalf('cp9')).toThrow(/"cp9".*cp437/));
