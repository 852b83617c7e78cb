import { expect, test } from 'vitest';
import { profiles } from './catalogue.js';
import { matchModel, regionalModel } from './match.js';

const idOf = (...names) => matchModel(names)?.id;

test('every name and USB id of a profile leads to that profile, so none hides another', () => {
  for (const { id, language, deviceNames, usbIds } of profiles) {
    for (const name of deviceNames) expect(matchModel([name.replace('*', '')], 0, 0, [language]).id, name).toBe(id);
    for (const usbId of usbIds) expect(matchModel([], ...usbId.split(':').map((n) => parseInt(n, 16)))?.id).toBe(id);
  }
});

test.each([
  ['case and punctuation do not count', 'epson tm_M30', 'epson-tm-m30'],
  ['a suffix after a hyphen is a variant', 'TM-m30II-NT', 'epson-tm-m30ii'],
  ['a Bluetooth name ends in a serial number', 'TM-m30III_055889', 'epson-tm-m30iii'],
  ['a pattern with * takes any ending', 'TM-U220B', 'epson-tm-u220'],
  ['the longest pattern wins', 'Star TSP143IV (STR-001)', 'star-tsp100iv'],
  ['a pattern without * must end the word', 'TM-T2000', undefined],
  ['a pattern must start a word', 'ATM-T20', undefined],
])('%s', (_, name, id) => expect(idOf(name)).toBe(id));

test('a name outranks a USB id', () => {
  expect(matchModel(['mPOP'], 0x0519, 0x0047).id).toBe('star-mpop');
});

test('a Chinese font shows the finer head of a TM-T70II, and of no other model', () => {
  const widthOf = (name, font) => regionalModel(matchModel([name]), font).width;
  expect([widthOf('TM-T70II', 'gbk'), widthOf('TM-T70II'), widthOf('TM-T88V', 'gbk')]).toEqual([576, 512, 512]);
});
