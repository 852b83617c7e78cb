import { disassemble, render } from 'thermal-receipt/virtual';
import { expect, test } from 'vitest';
import { fromHex } from '../testing/paper.fixture.js';

const between = (hex) => fromHex(`41 ${hex} 42 0a`);

test.each([
  ['epson-tm-t20', '1d 28 43 03 00 00 33 00', 'GS ( C', 'Edit user memory'],
  ['epson-tm-t20', '1d 28 45 03 00 01 49 4e', 'GS ( E', 'User set-up'],
  ['epson-tm-t20', '1d 28 48 03 00 31 30 02', 'GS ( H', 'response or status'],
  ['epson-tm-t20', '1d 28 4b 02 00 61 01', 'GS ( K', 'Print control'],
  ['epson-tm-t20', '1d 28 4c 04 00 30 40 4b 43', 'GS ( L', 'Graphics'],
  ['epson-tm-t20', '1d 28 4d 02 00 31 31', 'GS ( M', 'Save or load'],
  ['epson-tm-t20', '1d 28 4e 02 00 31 30', 'GS ( N', 'Character effects'],
  ['epson-tm-t20', '1d 28 50 08 00 30 ff ff 00 01 00 00 01', 'GS ( P', 'Page mode control'],
  ['epson-tm-t20', '1d 28 51 0c 00 30 00 00 00 00 40 00 00 00 01 01 30', 'GS ( Q', 'Draw a line'],
  ['epson-tm-t20', '1d 28 6b 03 00 31 52 30', 'GS ( k', '2D code'],
  ['pos-58', '1d 28 6b 03 00 32 41 32', 'GS ( k', '2D code'],
  ['epson-tm-t20', '1c 28 45 03 00 41 02 30', 'FS ( E', 'logos'],
  ['star-mc-print3', '1b 1d 28 4c 06 00 30 45 41 31 01 01', 'ESC GS ( L', 'Graphics in flash'],
  ['star-mc-print3', '1b 1d 38 4c 05 00 00 00 30 41 43 4c 52', 'ESC GS 8 L', 'Large graphics'],
  ['star-mc-print3', '1b 1d 28 53 05 02 49 44', 'ESC GS ( S', 'Store information'],
  ['star-mc-print3', '1b 1d 29 49 01 00 31', 'ESC GS ) I', 'Ask for information'],
  ['star-mc-print3', '1b 1d 29 55 02 00 30 01', 'ESC GS ) U', 'UTF-8'],
])('%s: %s is named, and skipped whole', async (profile, hex, command, title) => {
  const { text, unknown, events } = await render(between(hex), { profile });
  expect([text, unknown, events.map(({ type }) => type)]).toEqual(['AB', [], ['setting']]);
  expect((await disassemble(between(hex), { profile }))[1]).toMatchObject({
    command,
    description: expect.stringMatching(new RegExp(`${title}.*not emulated`)),
  });
});

test('a family that has no name is still skipped, and reported', async () => {
  const { text, unknown } = await render(between('1d 28 7e 02 00 58 59'), { profile: 'epson-tm-t20' });
  expect([text, unknown.length]).toEqual(['AB', 1]);
});
