import { expect, test } from 'vitest';
import { findAmounts, isFigure } from './amounts.js';

const amountsIn = (text) => findAmounts(text).map(([start, end]) => text.slice(start, end));

test.each([
  '1 249,00',
  '1\u202f249,00\xa0€',
  'Rs. 1,25,000.00',
  'Rp. 90.000',
  '- $ 4.50',
  'R$ -4,50',
  '(CHF 1’200.50)',
  '12 500 FCFA',
  '199,- Kč',
  '4,50-',
  'S/. 18.00',
  '27.50 ر.س',
  '٢٧٫٥٠ ريال',
  '1,200円',
  '7,5 %',
])('%s is one amount, alone and in a sentence', (amount) => {
  expect(isFigure(amount)).toBe(true);
  expect(amountsIn(`You saved ${amount} today`)).toEqual([amount]);
});

test.each([
  ['2 $ 5.00', ['$ 5.00']],
  ['1,50 € 3,00 €', ['1,50 €', '3,00 €']],
  ['2 Rolls 1 2400', ['2', '1', '2400']],
  ['TEA 2.00', ['2.00']],
  ['Paper A4', []],
])('in "%s", the words and numbers beside an amount are no part of it', (text, amounts) => {
  expect(amountsIn(text)).toEqual(amounts);
});

test('a cell with a word in it is no figure', () => {
  expect(['2 × 3.50', '0.75 kg', 'Table 4', 'Qty', ''].map(isFigure)).toEqual([true, true, false, false, false]);
});
