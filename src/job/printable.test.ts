import { runInNewContext } from 'node:vm';
import { encode, Printer } from 'thermal-receipt';
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { afterAll, expect, test } from 'vitest';
import { toStored } from '../spool/content.js';

const profile = 'volcora-80';
const device = await VirtualPrinter.create({ profile });
const printer = await Printer.connect(virtualTransport(device), { profile });
afterAll(() => printer.close());

const bytes = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));

test.each([
  ['HTML', '<p>Tea</p>', /fromHtml\(\)/],
  ['JSON text', '{"version":1}', /JSON\.parse/],
  ['a PDF in base64', 'JVBERi0xLjcK', /fromPdf/],
  ['a PDF', bytes('%PDF-1.7\n'), /fromPdf/],
  ['a PDF in an ArrayBuffer', bytes('%PDF-1.4\n').buffer, /fromPdf/],
  ['a PNG', bytes('\x89PNG\r\n\x1a\n'), /type: "image"/],
  ['a JPEG', bytes('\xff\xd8\xff\xe0'), /type: "image"/],
  ['an HTML file', bytes('\xef\xbb\xbf\n<!DOCTYPE html><p>'), /fromHtml\(\)/],
  ['a Blob', new Blob(['x']), /arrayBuffer\(\)/],
  ['a Response', new Response('x'), /response\.json\(\)/],
])('print(), encode() and the spool say what to do instead of %s', async (_, content, remedy) => {
  for (const attempt of [printer.print(content), encode(content, { profile }), toStored(content)].map((promise) =>
    promise.catch((error) => error),
  ))
    expect(await attempt).toMatchObject({
      code: 'invalid-receipt',
      delivery: 'none',
      message: expect.stringMatching(remedy),
    });
});

test('a job that went through JSON is refused', async () => {
  const job = JSON.parse(JSON.stringify(await encode({ version: 1, content: [{ type: 'rule' }] }, { profile })));
  await expect(printer.print(job)).rejects.toThrow(/does not survive JSON/);
  await expect(toStored(job)).rejects.toThrow(/does not survive JSON/);
});

test('commands print, also from another realm or where they start like a tag', async () => {
  await printer.print(runInNewContext('new Uint8Array([65, 10]).buffer'));
  await printer.print(runInNewContext('new Uint8Array([66, 10])'));
  await printer.print(bytes('<paid>\n'));
  expect(device.paper.text).toBe('A\nB\n<paid>');
});
