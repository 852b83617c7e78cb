import { createCanvas, GlobalFonts, loadImage } from '@napi-rs/canvas';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { inkOf, picture, print } from '../testing/paper.fixture.js';

GlobalFonts.registerFromPath(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), 'Logo');

function drawing(draw) {
  const context = createCanvas(360, 100).getContext('2d');
  draw(context);
  return context.getImageData(0, 0, 360, 100);
}

/** Drawn in black and then coloured, since Skia makes light letters bolder. */
const lettering = (color, size) => (context) => {
  const layer = createCanvas(360, 100).getContext('2d');
  Object.assign(layer, { font: `${size}px Logo` }).fillText('Corner Café', 100, 60);
  Object.assign(layer, { fillStyle: color, globalCompositeOperation: 'source-in' }).fillRect(0, 0, 360, 100);
  context.drawImage(layer.canvas, 0, 0);
};
const box =
  (color, ...place) =>
  (context) =>
    Object.assign(context, { fillStyle: color }).fillRect(...place);
const all = (...parts) => drawing((context) => parts.forEach((part) => part(context)));

const paperOf = async (pixels, dither) => (await print({ type: 'image', pixels, dither }, 'star-tsp100')).paper.image;

/** The dots that differ, as a share of the dots of the second. */
async function difference(pixels, wanted) {
  const [a, b] = [await paperOf(pixels), await paperOf(wanted, 'threshold')];
  return a.data.filter((value, i) => i % 4 === 1 && value !== b.data[i]).length / inkOf(b).count;
}

test.each(
  ['#bbb', 'yellow', '#ddd', 'skyblue', 'rgb(0 0 0 / 0.3)'].flatMap((ink) => [16, 24, 44].map((s) => [ink, s])),
)('lettering in %s at %i px prints as in black', async (ink, size) =>
  expect(await difference(all(lettering(ink, size)), all(lettering('#000', size)))).toBeLessThan(0.3),
);

test('a pale logo that was saved as a JPEG prints as in black', async () => {
  const context = createCanvas(360, 100).getContext('2d');
  for (const part of [box('#fff', 0, 0, 360, 100), box('#bbb', 10, 20, 60, 60), lettering('#bbb', 40)]) part(context);
  const jpeg = await loadImage(context.canvas.toBuffer('image/jpeg', 80));
  const black = all(box('#000', 10, 20, 60, 60), lettering('#000', 40));
  expect(
    await difference(
      drawing((to) => to.drawImage(jpeg, 0, 0)),
      black,
    ),
  ).toBeLessThan(0.1);
});

test.each(['#bbb', 'yellow'])('lettering in %s beside a black emblem prints as in black', async (ink) => {
  const emblem = box('#000', 10, 30, 40, 40);
  expect(await difference(all(emblem, lettering(ink, 40)), all(emblem, lettering('#000', 40)))).toBeLessThan(0.1);
});

const wave = (x, y) => Math.sin(x / 23) * Math.cos(y / 17);

test.each([
  ['a pale photo', picture(300, 200, (x, y) => 205 + 50 * wave(x, y))],
  ['a pale photo in a white frame', picture(300, 200, (x, y) => (x < 30 ? 255 : 200 + 25 * wave(x, y)))],
  ['a pale gradient', picture(256, 40, (x) => 128 + x / 2)],
  ['a wedge of greys', picture(256, 40, (x) => Math.min(255, (x >> 5) * 37))],
  ['an even tint', picture(64, 64, () => 187)],
  ['black lettering on a pale ground', all(box('yellow', 90, 10, 265, 80), lettering('#000', 40))],
  ['a black speck on a pale card', all(box('yellow', 10, 10, 340, 80), box('#000', 50, 50, 10, 10))],
  ['a broad tint beside black lettering', all(box('#bbb', 10, 20, 60, 60), lettering('#000', 40))],
])('%s keeps its tones', async (_, pixels) => {
  const [auto, plain] = [await paperOf(pixels), await paperOf(pixels, 'floyd-steinberg')];
  expect(Buffer.compare(Buffer.from(auto.data), Buffer.from(plain.data))).toBe(0);
});

test('grey lettering on a yellow card stays apart from it', async () => {
  const { data } = await paperOf(all(box('yellow', 10, 10, 340, 80), lettering('#999', 16)));
  const card = inkOf({ width: 576, height: 20, data: data.subarray(576 * 4 * 12) });
  expect(card.count / (340 * 20)).toBeLessThan(0.4);
});

test('a method that is asked for takes pale ink as it is', async () => {
  expect(inkOf(await paperOf(all(box('#000', 0, 0, 2, 2), lettering('#bbb', 40)), 'threshold')).count).toBe(4);
});
