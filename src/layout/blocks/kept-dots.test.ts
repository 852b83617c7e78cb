import { encode } from 'thermal-receipt';
import * as canvas from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { Bitmap } from '../../image/bitmap.js';
import { keepDots, keptDots } from './kept-dots.js';

const gray = (light, length = 8) => ({ width: length, height: 1, data: new Uint8Array(length).fill(light) });

test('only the last four small pictures are kept', () => {
  const dots = new Bitmap(8, 1);
  for (const light of [1, 2, 3, 4, 5]) keepDots('a', gray(light), dots);
  keepDots('a', gray(6, 250_001), dots);
  expect([1, 2, 5].map((light) => keptDots('a', gray(light)))).toEqual([undefined, dots, dots]);
  expect(keptDots('a', gray(6, 250_001))).toBeUndefined();
  expect(keptDots('b', gray(5))).toBeUndefined();
});

test('another picture at the same address prints as it is now', async () => {
  const picture = canvas.createCanvas(16, 2);
  const module = { createCanvas: canvas.createCanvas, loadImage: async () => picture };
  const receipt = { version: 1, content: [{ type: 'image', src: 'https://shop.example/logo.png' }] };
  const print = async () => [...(await encode(receipt, { profile: 'epson-tm-t20', canvas: module })).bytes];
  picture.getContext('2d').fillRect(0, 0, 8, 2);
  const first = await print();
  expect(await print()).toEqual(first);
  picture.getContext('2d').fillRect(8, 0, 4, 2);
  expect(await print()).not.toEqual(first);
});
