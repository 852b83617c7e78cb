import * as canvas from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { dotsOf, inkOf, picture, print } from '../testing/paper.fixture.js';

function signature(lineWidth, color = '#000') {
  const pen = Object.assign(canvas.createCanvas(2048, 700).getContext('2d'), { lineWidth, strokeStyle: color });
  for (let t = 0; t < 40; t += 0.02) pen.lineTo(150 + t * 42 + 100 * Math.cos(t), 350 + 220 * Math.sin(t * 1.3));
  pen.stroke();
  return pen;
}

/** The number of separate pieces of ink. Dots that touch at a corner are one piece. */
function countPieces(image) {
  const rows = dotsOf(image).map((row) => [...row]);
  const erase = (start) => {
    for (const pending = [start]; pending.length;) {
      const [x, y] = pending.pop();
      if (rows[y]?.[x] !== '#') continue;
      rows[y][x] = '.';
      for (const dy of [-1, 0, 1]) for (const dx of [-1, 0, 1]) pending.push([x + dx, y + dy]);
    }
  };
  return rows.flatMap((row, y) => row.filter((_, x) => row[x] === '#' && !erase([x, y]))).length;
}

test.each([
  [1, '#000', 180],
  [2, '#000', 180],
  [2, '#000', 384],
  [3, '#1a3fb0', 300],
  [4, '#000', 300],
])('a signature of %i px in %s, %i dots wide, is one stroke', async (lineWidth, color, width) => {
  const pen = signature(lineWidth, color);
  for (const source of [{ pixels: pen.getImageData(0, 0, 2048, 700) }, { src: pen.canvas.toBuffer('image/png') }]) {
    const { paper } = await print({ type: 'image', ...source, width }, 'star-tsp100', { canvas });
    const { left, right } = inkOf(paper.image);
    expect(countPieces(paper.image)).toBe(1);
    expect((right - left) / width).toBeGreaterThan(0.74);
  }
});

test('a drawing whose strokes print, and a photo, get no further dots', async () => {
  const photo = picture(900, 600, (x, y) => 150 + 90 * Math.sin(x / 9) * Math.cos(y / 14));
  for (const [pixels, dither] of [
    [signature(12).getImageData(0, 0, 2048, 700), 'threshold'],
    [photo, 'floyd-steinberg'],
  ])
    expect((await print({ type: 'image', pixels })).hex).toBe((await print({ type: 'image', pixels, dither })).hex);
});
