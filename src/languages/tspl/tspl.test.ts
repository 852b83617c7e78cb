import { createCanvas } from '@napi-rs/canvas';
import { commands } from 'label-printer';
import { expect, test } from 'vitest';
import { picture, print } from '../../testing/paper.fixture.js';
import { replyOf } from './status.js';

const stock = (label) => ({ extends: 'generic-tspl', label: { width: '40mm', height: '30mm', ...label } });
const tsplOf = ({ job }) => Buffer.from(job.bytes).toString('latin1');
const dotsFrom = (rows) =>
  picture(rows[0].length * 8, rows.length, (x, y) => (rows[y][x >> 3] & (128 >> (x & 7)) ? 0 : 255));
const image = (rows) => ({ type: 'image', dither: 'threshold', pixels: dotsFrom(rows) });

test("a job is spelt as in TSC's manual", async () => {
  expect(tsplOf(await print(image([[0xf0]]), stock(), { copies: 2, density: 1, speed: 'slow' })).split('\r\n')).toEqual(
    [
      '',
      'SIZE 40 mm,30 mm',
      'GAP 3 mm,0 mm',
      'DIRECTION 0,0',
      'REFERENCE 0,0',
      'DENSITY 10',
      'SPEED 2',
      'CLS',
      'BITMAP 0,0,1,1,1,\x0f',
      'PRINT 1,2',
      '',
    ],
  );
});

test.each([
  [stock({ width: '4in', height: '6in', media: 'mark', gap: '2.5mm' }), 'SIZE 101.6 mm,152.4 mm\r\nBLINE 2.5 mm,0 mm'],
  [stock({ media: 'continuous' }), 'SIZE 40 mm,30 mm\r\nGAP 0 mm,0 mm'],
  ['generic-tspl', 'SIZE 72 mm,4 mm\r\nGAP 0 mm,0 mm'],
])('the stock of %j', async (profile, lines) => expect(tsplOf(await print(image([[1]]), profile))).toContain(lines));

test('dots that spell a real-time command are sent in two parts', async () => {
  const job = tsplOf(await print(image([[0xe4, 0xde, 0xad]]), stock()));
  expect(job).toContain('BITMAP 0,0,3,1,1,\xff!R\r\nBITMAP 0,0,1,1,1,\x1b\r\n');
});

test("a picture's bytes are those of label-printer's encoder", async () => {
  const rows = Array.from({ length: 12 }, (_, y) => [0x80 | y, y * 17, 0xc3, (y * 41) | 1]);
  const { width, height, data } = dotsFrom(rows);
  const canvas = createCanvas(width, height);
  const pixels = canvas.getContext('2d').createImageData(width, height);
  pixels.data.set(data);
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  const theirs = await commands.tspl.TSPLBitmapCommand.forImageUrl(canvas.toDataURL(), 0, 0, width, height);
  const dotsIn = (job) => /BITMAP 0, ?0, ?4, ?12, ?[01],([^]{48})/.exec(job)[1];
  expect(dotsIn(tsplOf(await print(image(rows), stock())))).toBe(
    dotsIn(Buffer.from(theirs.commandBytes).toString('latin1')),
  );
});

test.each([
  [0x00, {}, false],
  [0x01, { online: false, coverOpen: true }, false],
  [0x02, { online: false, error: 'jam' }, false],
  [0x04, { online: false, paper: 'out' }, false],
  [0x08, { online: false }, false],
  [0x10, { online: false }, false],
  [0x20, {}, true],
  [0x80, { online: false }, false],
])('the status byte %i', (byte, changes, busy) => {
  const ready = { online: true, coverOpen: false, paper: 'ok', error: null };
  expect(replyOf(byte)).toEqual({ status: { ...ready, ...changes }, busy });
});
