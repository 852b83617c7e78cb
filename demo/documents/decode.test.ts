import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText, isPrintJob } from './decode.js';

const TEXT = '<p>Café €7</p>\n<p>ok</p>';

test.each(
  ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'].flatMap((encoding) => [
    [encoding, true],
    [encoding, false],
  ]),
)('%s, byte order mark %s, CRLF', (encoding, addBOM) => {
  expect(decodeText(iconv.encode(TEXT.replace('\n', '\r\n'), encoding, { addBOM }), 'a.html')).toBe(TEXT);
});

test.each([
  ['<meta charset="windows-1251"><p>Чай', 'win1251'],
  ['<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=Shift_JIS"><p>茶', 'shift_jis'],
  ['<?xml version="1.0" encoding="ISO-8859-2"?><p>Żurek', 'iso-8859-2'],
  ['<meta charset="iso-8859-1"><p>Café, saved again as UTF-8', 'utf-8'],
])('%s', (text, encoding) => expect(decodeText(iconv.encode(text, encoding), 'a.html')).toBe(text));

test('an undeclared code page is not guessed', () => {
  expect(() => decodeText(iconv.encode('<p>a</p>\n<p>Café</p>', 'win1252'), 'a.html')).toThrow(
    'a.html is not UTF-8 (see line 2)',
  );
});

test('print jobs are told from text', () => {
  expect([
    isPrintJob(Uint8Array.of(0x1b), 'job'),
    isPrintJob(Uint8Array.of(0x41), 'JOB.BIN'),
    isPrintJob(Uint8Array.of(0x3c), 'receipt'),
  ]).toEqual([true, true, false]);
});

test.each(['// exported\n{"version":1}', '```json\n{"version":1}\n```', ''])(
  '%j in a .json file is not taken for markup',
  (text) => expect(() => decodeText(Buffer.from(text), 'order.json')).toThrow('order.json is not receipt JSON'),
);
