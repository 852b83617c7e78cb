// Helpers that the unit tests share.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { encode } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';

export { fromHex, toHex } from '../support/bytes.js';
export { latin1 };

const latin1 = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));

/** One model for each way of printing. */
export const LANGUAGE_PROFILES = [
  'volcora-80',
  'epson-tm-t20',
  'pos-58',
  'star-tsp650ii',
  'star-mc-print3',
  'star-tsp100',
];

export const SEEDED = { seed: 20_261_220 };

export const text = (words, style = {}) => ({ type: 'text', text: words, ...style });

export async function print(content, profile = 'volcora-80', { canvas, ...settings } = {}) {
  const job = await encode({ version: 1, content: [content].flat(), ...settings }, { profile, canvas });
  const paper = await render(job, { canvas });
  return {
    job,
    paper,
    hex: Buffer.from(job.bytes)
      .toString('hex')
      .replace(/..(?!$)/g, '$& '),
    lines: paper.text.split('\n'),
  };
}

export function picture(width, height, lightAt) {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let i = 0; i < width * height; i++) data.fill(lightAt(i % width, Math.floor(i / width)), i * 4, i * 4 + 3);
  return { width, height, data };
}

/** Rows of "#" and ".". */
export function dotsOf({ width, height, data }) {
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (data[(y * width + x) * 4 + 1] < 128 ? '#' : '.')).join(''),
  );
}

/** The box around all ink, and the number of dots in it. */
export function inkOf(image) {
  const rows = dotsOf(image);
  const inked = rows.filter((row) => row.includes('#'));
  return {
    left: Math.min(...inked.map((row) => row.indexOf('#'))),
    right: Math.max(...inked.map((row) => row.lastIndexOf('#') + 1)),
    top: rows.findIndex((row) => row.includes('#')),
    bottom: rows.findLastIndex((row) => row.includes('#')) + 1,
    count: inked.join('').replaceAll('.', '').length,
  };
}

const wasm = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'));
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(wasm).buffer } });

/** What a scanner reads, with the unprinted edges that real paper has. */
export async function scanSymbols({ width, height, data }) {
  const image = {
    width: width + 64,
    height: height + 64,
    data: new Uint8ClampedArray((width + 64) * (height + 64) * 4).fill(255),
  };
  for (let y = 0; y < height; y++)
    image.data.set(data.subarray(y * width * 4, (y + 1) * width * 4), ((y + 32) * image.width + 32) * 4);
  return readBarcodes(image, { tryHarder: true });
}

/** The text of each symbol that a scanner finds. */
export async function scan(image) {
  return (await scanSymbols(image)).map((symbol) => symbol.text);
}
