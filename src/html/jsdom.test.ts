// @vitest-environment jsdom
import { encode } from 'thermal-receipt';
import { fromHtml } from 'thermal-receipt/html';
import { expect, test } from 'vitest';

test('without a real browser, fromHtml says so at once', () =>
  expect(fromHtml('<p>Tea</p>')).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringMatching(/jsdom/),
  }));

test('a plain element is pointed to fromHtml', () =>
  expect(encode(document.createElement('div'), { profile: 'pos-58' })).rejects.toThrow(/<div>.*fromHtml\(element\)/));
