// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { formatNumber, itemCounter } from './list-numbering.js';

test.each([
  [1994, 'upper-roman', 'MCMXCIV'],
  [4000, 'lower-roman', '4000'],
  [0, 'lower-roman', '0'],
  [27, 'lower-alpha inside', 'aa'],
  [702, 'upper-latin', 'ZZ'],
  [-2, 'lower-alpha', '-2'],
  [7, 'decimal-leading-zero', '07'],
  [7, 'georgian', '7'],
])('%i in %s is %s', (number, style, text) => expect(formatNumber(number, style)).toBe(text));

test.each([
  ['<ol><li><li value=7><li>', [1, 7, 8]],
  ['<ol reversed><li><li><li>', [3, 2, 1]],
  ['<ol reversed start=1><li><li><li>', [1, 0, -1]],
])('%s counts %j', (html, numbers) => {
  document.body.innerHTML = html;
  const list = document.querySelector('ol');
  const next = itemCounter(list, 3, (element, name) => element.attributes[name] && Number(element.getAttribute(name)));
  expect([...list.children].map(next)).toEqual(numbers);
});
