import { createRequire } from 'node:module';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { render } from 'thermal-receipt/virtual';
import { expect, test } from 'vitest';
import { rgbaToZ64 } from 'zpl-image';
import { dotsOf, latin1, picture, print, text } from '../../testing/paper.fixture.js';
import { replyOf } from './status.js';

// Vite would spend seconds on transforming its 9 MB.
const { ready } = createRequire(import.meta.url)('zpl-renderer-js');

const stock = (label, more) => ({
  extends: 'generic-zpl',
  label: { width: '40mm', height: '30mm', ...label },
  ...more,
});
const zplOf = ({ job }) => Buffer.from(job.bytes).toString('latin1');
const bar = { type: 'image', pixels: picture(24, 2, () => 0) };
const photo = (width, height) => ({ type: 'image', pixels: picture(width, height, (x, y) => (x + y) % 256) });
const sticker = [text('Oat latte', { scaleX: 2 }), { type: 'barcode', symbology: 'qrcode', value: 'cup', module: 4 }];

test("a job is spelt as in Zebra's guide", async () => {
  expect(zplOf(await print(bar, stock()))).toBe('^XA^PW320^LL240^LH0,0^MNY^PON^FO0,0^GFA,6,6,3,LF:^FS^XZ');
  expect(zplOf(await print(bar, stock({ media: 'mark' }), { copies: 3, density: -2, speed: 'fast' }))).toBe(
    '~SD07^XA^PW320^LL240^LH0,0^MNM^PON^PR4^FO0,0^GFA,6,6,3,LF:^FS^PQ3^XZ',
  );
  expect(zplOf(await print(bar, 'generic-zpl'))).toMatch(/^\^XA\^PW576\^LL26\^LH0,0\^MNN/);
});

test.each([
  ['Z64', sticker, [40, 30], [], /:Z64:/],
  ['repeat counts', [...sticker, photo(300, 60)], [40, 30], ['-Z64'], /GFA[\d,]+[^Z^]+\^FS/],
  ['two fields', photo(800, 1200), [100, 150], [], /GFA,99900,.*GFA,20100,/],
])('zpl-renderer-js draws the same dots: %s', async (_, content, [width, height], commands, form) => {
  const printed = await print(content, stock({ width: `${width}mm`, height: `${height}mm` }, { commands }));
  const png = await (await ready).api.zplToBase64Async(zplOf(printed), width, height, 8);
  const image = await loadImage(Buffer.from(png, 'base64'));
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  expect(zplOf(printed)).toMatch(form);
  expect(dotsOf(context.getImageData(0, 0, image.width, image.height))).toEqual(dotsOf(printed.paper.image));
});

test("the virtual printer reads zpl-image's Z64, and drops it if the checksum is wrong", async () => {
  const { image } = (await print(sticker, stock())).paper;
  const { length, rowlen, z64 } = rgbaToZ64(image.data, image.width, { notrim: true });
  const dotsFor = async (data) =>
    dotsOf((await render(latin1(`^XA^GFA,${length},${length},${rowlen},${data}^XZ`), { profile: stock() })).image);
  expect(await dotsFor(z64)).toEqual(dotsOf(image));
  expect((await dotsFor(`${z64.slice(0, -4)}0000`)).join()).not.toContain('#');
});

const hostStatus = (first, second) => `\x02${first}\x03\r\n\x02${second}\x03\r\n\x021234,0\x03\r\n`;
const IDLE = ['030,0,0,1245,000,0,0,0,000,0,0,0', '001,0,0,0,1,2,6,0,00000000,1,000'];
const READY = { online: true, coverOpen: false, paper: 'ok', error: null };
const errors = (bits) =>
  `\x02\r\n  PRINTER STATUS\r\n   ERRORS:   1 00000000 ${bits}\r\n   WARNINGS: 0 00000000 00000000\r\n\x03`;

test.each([
  ['idle', hostStatus(...IDLE), {}, false],
  ['a format waits', hostStatus('030,0,0,1245,001,0,0,0,000,0,0,0', IDLE[1]), {}, true],
  ['a format is partial', hostStatus('030,0,0,1245,000,0,0,1,000,0,0,0', IDLE[1]), {}, true],
  ['labels are left', hostStatus(IDLE[0], '001,0,0,0,1,2,6,0,00000002,1,000'), {}, true],
  ['paper out', hostStatus('030,1,0,1245,000,0,0,0,000,0,0,0', IDLE[1]), { online: false, paper: 'out' }, false],
  ['paused', hostStatus('030,0,1,1245,000,0,0,0,000,0,0,0', IDLE[1]), { online: false }, false],
  ['too hot', hostStatus('030,0,0,1245,000,0,0,0,000,0,0,1', IDLE[1]), { online: false, error: 'overheated' }, false],
  ['head open', hostStatus(IDLE[0], '001,0,1,0,1,2,6,0,00000000,1,000'), { online: false, coverOpen: true }, false],
  ['ribbon out', hostStatus(IDLE[0], '001,0,0,1,1,2,6,0,00000000,1,000'), { online: false }, false],
  ['no ribbon is needed', hostStatus(IDLE[0], '000,0,0,1,0,2,6,0,00000000,1,000'), {}, false],
  ['a label must be peeled first', hostStatus(IDLE[0], '001,0,0,0,1,1,6,1,00000001,1,000'), { online: false }, true],
  ['only errors', errors('00000005'), { online: false, coverOpen: true, paper: 'out' }, undefined],
  ['both', errors('00000008') + hostStatus(...IDLE), { online: false, error: 'cutter' }, false],
])('status: %s', (_, reply, changes, busy) =>
  expect(replyOf(reply)).toEqual({ status: { ...READY, ...changes }, busy }),
);

test('half a reply is no status', () => expect(replyOf(`\x02${IDLE[0]}\x03\r\n\x02001,0,0`)).toBeUndefined());
