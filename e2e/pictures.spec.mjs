import { expect, test } from './support/test.mjs';

/* global lab, picture */

test.beforeEach(({ lab: page }) =>
  page.evaluate(() => {
    /** A file whose left `inked` pixels are black, and whose rest is transparent or white. */
    window.picture = (width, height, type = 'image/png', inked = width) => {
      const context = new OffscreenCanvas(width, height).getContext('2d');
      context.fillStyle = type === 'image/jpeg' ? '#fff' : 'transparent';
      context.fillRect(0, 0, width, height);
      context.fillStyle = '#000';
      context.fillRect(0, 0, inked, height);
      return context.canvas.convertToBlob({ type, quality: 1 });
    };
  }),
);

for (const type of ['image/png', 'image/jpeg', 'image/webp'])
  test(`${type} prints one pixel to a dot, with nothing where it is clear`, async ({ page }) => {
    const { ink } = await page.evaluate(
      async (type) => lab.paperOf(`<img src="${URL.createObjectURL(await picture(101, 30, type, 48))}">`),
      type,
    );
    expect(ink).toMatchObject({ width: 48, height: 30, dots: 48 * 30 });
  });

test('EXIF turns a photo', async ({ page }) => {
  const { ink } = await page.evaluate(async () => {
    const jpeg = await picture(80, 16, 'image/jpeg');
    const orientation6 = 'ffe1002245786966 0000 4d4d002a00000008 0001 011200030000000100060000 00000000';
    const exif = Uint8Array.from(orientation6.match(/\w\w/g), (pair) => parseInt(pair, 16));
    return lab.paperOf(`<img src="${URL.createObjectURL(new Blob([jpeg.slice(0, 2), exif, jpeg.slice(2)]))}">`);
  });
  expect(ink).toMatchObject({ width: 16, height: 80 });
});

test('a 48-megapixel photo is scaled to the paper', async ({ page }) => {
  const { ink } = await page.evaluate(async () =>
    lab.paperOf(`<img src="${URL.createObjectURL(await picture(8000, 6000, 'image/jpeg', 4000))}">`),
  );
  expect(ink).toMatchObject({ width: 288, height: 432 });
});

test('a picture that has loaded prints after its address is revoked', async ({ page }) => {
  const { ink } = await page.evaluate(async () => {
    const url = URL.createObjectURL(await picture(24, 24));
    const receipt = lab.mount(`<img src="${url}">`);
    await receipt.querySelector('img').decode();
    URL.revokeObjectURL(url);
    return lab.paperOf(receipt);
  });
  expect(ink.dots).toBe(24 * 24);
});

test('a canvas prints as it was at the call, and inline SVG at its size', async ({ page }) => {
  const [canvas, svg] = await page.evaluate(async () => {
    const receipt = lab.mount('<canvas width="50" height="50"></canvas>');
    const context = receipt.querySelector('canvas').getContext('2d');
    context.fillRect(0, 0, 10, 20);
    const pending = lab.paperOf(receipt);
    context.fillRect(0, 0, 50, 50);
    return [await pending, await lab.paperOf('<svg viewBox="0 0 4 2" width="200"><rect width="4" height="2"/></svg>')];
  });
  expect([canvas.ink.dots, svg.ink.width, svg.ink.height]).toEqual([200, 200, 100]);
});

test('a picture that another origin does not share is refused by name', async ({ page, context }) => {
  const body = await page.evaluate(async () => [...new Uint8Array(await (await picture(8, 8)).arrayBuffer())]);
  // Another port is another origin. The route answers, so nothing is sent there.
  const url = 'http://127.0.0.1:2999/logo.png';
  const headers = { 'access-control-allow-origin': 'http://127.0.0.1:2999' };
  await context.route(url, (route) => route.fulfill({ body: Buffer.from(body), contentType: 'image/png', headers }));
  const error = await page.evaluate((url) => lab.errorOf(lab.paperOf(`<img src="${url}">`)), url);
  expect(error).toEqual({ code: 'image-failed', delivery: 'none', message: expect.stringMatching(/logo\.png.*CORS/s) });
});

test('pixels from a frame print', async ({ page }) => {
  const dots = await page.evaluate(async () => {
    const frame = document.body.appendChild(document.createElement('iframe'));
    const pixels = new frame.contentWindow.ImageData(8, 4);
    for (let at = 3; at < pixels.data.length; at += 4) pixels.data[at] = 255;
    const receipt = { version: 1, content: [{ type: 'image', pixels }] };
    return (await lab.paperOf({ encode: (options) => lab.encode(receipt, options) })).ink.dots;
  });
  expect(dots).toBe(32);
});

test('a picture leaves nothing on the canvas for the next one', async ({ page }) => {
  const dots = await page.evaluate(async () => {
    const dotsOf = async (...size) =>
      (await lab.paperOf(`<img src="${URL.createObjectURL(await picture(...size))}">`)).ink.dots;
    return [await dotsOf(200, 600), await dotsOf(100, 20, 'image/png', 10), await dotsOf(300, 8, 'image/png', 8)];
  });
  expect(dots).toEqual([200 * 600, 10 * 20, 8 * 8]);
});
