import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { isDark, isRed } from './colors.js';

test('a colour name counts as its value does', () => {
  const context = createCanvas(1, 1).getContext('2d');
  const names = `black navy midnightblue darkslategray darkolivegreen rebeccapurple teal saddlebrown mediumvioletred maroon
    red tomato orangered indianred white gray dimgray darkgray darkorange darkseagreen lightblue slateblue olive violet
    green darkgreen darkmagenta darkviolet darkred darkslateblue blue indigo purple crimson`;
  for (const name of names.split(/\s+/)) {
    context.fillStyle = name;
    context.fillRect(0, 0, 1, 1);
    const value = `rgb(${context.getImageData(0, 0, 1, 1).data.slice(0, 3)})`;
    expect([name, isDark(name), isRed(name)]).toEqual([name, isDark(value), isRed(value)]);
  }
});

test.each([
  [' Navy', true],
  ['#000080', true],
  ['#000f', true],
  ['#00000010', false],
  ['rgb(0 0 0 / 5%)', false],
  ['rgb(90%, 90%, 90%)', false],
  ['rgba(0, 0, 0, 0.8)', true],
  ['#636363', true],
  ['red', false],
  ['#008000', false],
  ['#eee', false],
  ['transparent', false],
])('whether %s is dark', (color, expected) => expect(isDark(color)).toBe(expected));
