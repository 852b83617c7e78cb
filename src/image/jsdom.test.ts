// @vitest-environment jsdom
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { encode } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { expect, test } from 'vitest';

const square = createCanvas(8, 8);
square.getContext('2d').fillRect(0, 0, 8, 8);

async function dotsOf(src, canvas) {
  const job = await encode({ version: 1, content: [{ type: 'image', src }] }, { profile: 'epson-tm-t20', canvas });
  return (await render(job)).image.data.filter((value, i) => i % 4 === 1 && value < 128).length;
}

test.each([undefined, { createCanvas }])('with nothing to decode it, a picture says so at once: %#', (canvas) =>
  expect(dotsOf('/logo.png', canvas)).rejects.toMatchObject({
    code: 'needs-canvas',
    message: expect.stringMatching(/logo\.png.*@napi-rs\/canvas/),
  }),
);

test('a canvas module decodes a data URL, and whatever its loadImage finds', async () => {
  expect(await dotsOf(square.toDataURL(), { createCanvas, loadImage })).toBe(64);
  expect(await dotsOf('/logo.png', { createCanvas, loadImage: () => loadImage(square.toDataURL()) })).toBe(64);
});

test('an address that only a server would answer names the remedy', async () => {
  const canvas = { createCanvas, loadImage: () => Promise.reject(new Error('ECONNREFUSED')) };
  await expect(dotsOf('/logo.png', canvas)).rejects.toThrow(/ECONNREFUSED.*loadImage/);
});
