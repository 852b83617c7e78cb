import { expect, test } from 'vitest';
import { readFiles } from './open.js';

const file = (name, content) => new File([Buffer.from(content, 'latin1')], name);
const png = (name) => file(name, '\x89PNG\r\n\x1a\n');
const open = (files, wanted = []) => readFiles(files, (name) => wanted.includes(name));

test('a page takes the files that come with it, and its styles choose the look', async () => {
  const parts = [file('shop.css', 'p {}'), png('logo.png')];
  const { sources } = await open([...parts, file('bill.html', '<link rel=stylesheet href=shop.css>')]);
  expect(sources).toMatchObject([
    { name: 'bill.html', look: 'exact', files: [{ name: 'shop.css' }, { name: 'logo.png' }] },
  ]);
  expect((await open([file('plain.html', '<p style="margin: 0">')])).sources[0].look).toBe('none');
});

test('a picture is a document of its own, unless the one in the editor names it', async () => {
  expect((await open([png('a "b" #1')])).sources[0].text).toContain('<img src="a%20%22b%22%20%231"');
  expect(await open([png('logo.png')], ['logo.png'])).toMatchObject({ sources: [], loose: [{ name: 'logo.png' }] });
});

test.each(['\x1b@Hi\n', 'Hi\n\x1dV\x01', '\0\0\0\0\x1b*rA'])('%j is a print job under any name', async (content) => {
  expect((await open([file('capture', content)])).sources[0].job).toHaveLength(content.length);
});

test('a PDF is known by its content', async () => {
  expect((await open([file('bill.bin', '%PDF-1.7')])).sources[0].pdf).toHaveLength(8);
});

test('an empty file is refused', () => expect(open([file('job.bin', '')])).rejects.toThrow('job.bin is empty'));
