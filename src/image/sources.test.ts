import * as canvas from '@napi-rs/canvas';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { inkOf, print } from '../testing/paper.fixture.js';

const square = canvas.createCanvas(8, 8);
square.getContext('2d').fillRect(0, 0, 8, 8);
const png = square.toBuffer('image/png');
const svg = '\ufeff <svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8"/></svg>';
const folder = mkdtempSync(join(tmpdir(), 'thermal-receipt-'));
const file = join(folder, 'café #1.png');
writeFileSync(file, png);
afterAll(() => rmSync(folder, { recursive: true }));

const printOf = (src) => print({ type: 'image', src }, 'epson-tm-t20', { canvas });

test.each([
  ['a Buffer', png],
  ['an ArrayBuffer', new Uint8Array(png).buffer],
  ['the bytes of a JPEG', square.toBuffer('image/jpeg')],
  ['the bytes of an SVG', Buffer.from(svg)],
  ['a path', file],
  ['a file: URL', pathToFileURL(file)],
  ['a file: URL as a string', pathToFileURL(file).href],
])('src can be %s', async (_, src) => expect(inkOf((await printOf(src)).paper.image).count).toBe(64));

test('bytes are read during the call', async () => {
  const bytes = Buffer.from(png);
  const printed = printOf(bytes);
  bytes.fill(0);
  expect(inkOf((await printed).paper.image).count).toBe(64);
});

test('bytes that are no picture fail, and a missing file is named', async () => {
  await expect(printOf(Buffer.from('no picture'))).rejects.toMatchObject({ code: 'image-failed' });
  await expect(printOf(pathToFileURL(join(folder, 'gone.png')))).rejects.toThrow(/file:.*gone\.png/);
});
