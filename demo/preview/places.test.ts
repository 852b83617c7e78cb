import { expect, test } from 'vitest';
import { markPlaces, placeOfPath, placeOfQuote, placeOfSyntaxError } from './places.js';

const textAt = (text, place) => place && text.slice(place.from, place.to);

test('each start tag is marked with its own place', () => {
  const html = '<p title="a > b">x<br><svg/></p>';
  const places = [...markPlaces(html).matchAll(/data-source-place="(\d+)-(\d+)"/g)];
  expect(places.map(([, from, to]) => html.slice(from, to))).toEqual(['<p title="a > b">', '<br>', '<svg/>']);
});

test.each(['<!-- <b> -->', '1 < 2, a <3 b, x < y > z', '&lt;b&gt;', 'to <ann@shop.example>'])(
  '%s is no tag, and stays as it is',
  (html) => expect(markPlaces(html)).toBe(html),
);

test.each(['style', 'script', 'textarea', 'xmp', 'title'])('the content of <%s> stays as it is', (tag) => {
  expect(markPlaces(`<${tag}>"<b>"</${tag}>`)).toContain('>"<b>"<');
});

const JSON_TEXT = '{"version":1,"content":[{"type":"rule"},\n{"type":"table","rows":[["a",{"text":true}]]}]}';

test.each([
  ['receipt.content[1].rows[0][1].text must be a string', '"text":true'],
  ['receipt.content[0].style is missing', '{"type":"rule"}'],
  ['receipt.version must be one of 1', '"version":1'],
  ['The receipt is too long.', undefined],
])('"%s" is about %s', (message, found) => expect(textAt(JSON_TEXT, placeOfPath(JSON_TEXT, message))).toBe(found));

test('a quoted value is placed only where it cannot be mistaken', () => {
  expect(placeOfQuote('120 <a b="12">', 'The value "12" is short')).toEqual({ from: 9, to: 13 });
  expect(placeOfQuote('<a b="12"><a b="12">', 'The value "12" is short')).toBeUndefined();
});

test('a syntax error is placed on its line', () => {
  const json = '{\n"a": 1,\n"b": [1 2]\n}';
  expect(json.slice(0, placeOfSyntaxError(json).from).split('\n')).toHaveLength(3);
});
