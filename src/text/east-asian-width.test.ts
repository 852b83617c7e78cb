import { eastAsianWidth } from 'get-east-asian-width';
import { expect, test } from 'vitest';
import { isEastAsianWide } from './east-asian-width.js';

test('every character has the width that the source of the table gives it', () => {
  const wrong = [];
  for (let code = 0; code <= 0x10ffff; code++)
    if (isEastAsianWide(code) !== (eastAsianWidth(code) === 2)) wrong.push(code);
  expect(wrong).toEqual([]);
});
