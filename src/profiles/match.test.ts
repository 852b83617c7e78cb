import { expect, test } from 'vitest';
import { matchModel, regionalModel } from './match.js';

test.each([
  ['TM-m30', 'epson-tm-m30', 576],
  ['TM-m30II-NT', 'epson-tm-m30ii', 576],
  ['TM-m10', 'epson-tm-m10', 420],
  ['TM-m50', 'epson-tm-m50', 512],
  ['TM-T20X', 'epson-tm-t20x', 576],
  ['TM-T20IIIL', 'epson-tm-t20iiil', 576],
  ['TM-T82III', 'epson-tm-t82iii', 576],
  ['TM-T90', 'epson-tm-t90', 512],
  ['TM-L90', 'epson-tm-l90', 576],
  ['TM-P20', 'epson-tm-p20', 384],
  ['TM-P20II', 'epson-tm-p20ii', 384],
  ['TM-T70II', 'epson-tm-t70ii', 512],
  ['TM-U220', 'epson-tm-u220', 400],
  ['TM-U220B', 'epson-tm-u220', 400],
  ['TM-U220D', 'epson-tm-u220d', 400],
  ['Star SP742 (STR-001)', 'star-sp700', 420],
])('%s is %s', (name, id, width) => expect(matchModel([name])).toMatchObject({ id, width }));

test('a Chinese font shows the finer head of a TM-T70II, and of no other model', () => {
  const widthOf = (name, font) => regionalModel(matchModel([name]), font).width;
  expect([widthOf('TM-T70II', 'gbk'), widthOf('TM-T70II'), widthOf('TM-T88V', 'gbk')]).toEqual([576, 512, 512]);
});
