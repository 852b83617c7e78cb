// Each test gets the library anew, with none of its parts loaded.
import { beforeEach, expect, test, vi } from 'vitest';

beforeEach(() => vi.resetModules());

async function library() {
  const { encode } = await import('./encode.js');
  return async (content) => [...(await encode({ version: 1, content }, { profile: 'epson-tm-t20' })).bytes];
}

const text = (words) => ({ type: 'text', text: words });

test('Western text has the same bytes before and after the other code pages have loaded', async () => {
  const bytesOf = await library();
  // The Portuguese and Baltic pages would serve parts of this text too.
  const western = [text('ã ½ ╬ ø € ’ ╬ õ')];
  const before = await bytesOf(western);
  await bytesOf([text('Чай')]);
  expect(await bytesOf(western)).toEqual(before);
});

test('receipts that need different parts can be encoded at the same moment', async () => {
  const receipts = [
    [text('é Чай')],
    [text('№ 5')],
    [{ type: 'barcode', symbology: 'code128', value: 'A1' }],
    [{ type: 'page', height: 40, areas: [{ content: [text('ł')] }] }],
    [text('a'), { type: 'raw', hex: '1b 45 01' }],
  ];
  const bytesOf = await library();
  const cold = await Promise.all(receipts.map(bytesOf));
  for (const [index, content] of receipts.entries()) expect(cold[index]).toEqual(await bytesOf(content));
  // ESC t 17 selects CP866, in which "Ч" is 97.
  expect(Buffer.from(cold[0]).toString('hex')).toContain('1b741197');
});

test('an unknown code page is refused although the text does not need it', async () => {
  const { encode } = await import('./encode.js');
  const profile = { extends: 'pos-58', codePages: { cp437: 0, cp9: 1 } };
  await expect(encode({ version: 1, content: [text('a')] }, { profile })).rejects.toThrow(/"cp9"/);
});
