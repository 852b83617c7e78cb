// The same content for each library. `seed` changes it, so that no cache is measured.
import ReceiptPrinterEncoder from '@point-of-sale/receipt-printer-encoder';

export const PROFILE = 'epson-tm-t20';
const DISHES = [
  'Café crème',
  'Käsekuchen',
  'Crème brûlée',
  'Flat white',
  'Jalapeño bagel',
  'Smørrebrød',
  'Pão de queijo',
];

export function rows(count, seed) {
  return Array.from({ length: count }, (_, i) => {
    const n = (i + 1) * 7919 + seed * 104_729;
    return [String((n % 9) + 1), `${DISHES[n % DISHES.length]} ${n % 1000}`, `€${((n % 9000) / 100 + 1).toFixed(2)}`];
  });
}

function picture(width, height, lightAt) {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let i = 0; i < width * height; i++)
    data[i * 4] = data[i * 4 + 1] = data[i * 4 + 2] = lightAt(i % width, Math.floor(i / width));
  return { width, height, data };
}

export const photo = (height, seed) =>
  picture(
    576,
    height,
    (x, y) => 128 + 90 * Math.sin((x + seed) / 47) * Math.cos(y / 71) + ((x * 31 + y * 17 + seed) % 23),
  );

/** A ring and two bars, 200×96 in all, in the middle of 576×160. */
export const logo = () =>
  picture(576, 160, (x, y) => {
    const isRing = Math.abs(Math.hypot(x - 236, y - 80) - 38) < 10;
    return isRing || (x >= 296 && x < 388 && Math.abs(Math.abs(y - 80) - 18) < 9) ? 0 : 255;
  });

const table = (cells) => ({
  type: 'table',
  rows: cells.map(([count, name, price]) => [count, name, { text: price, align: 'right' }]),
});

export const ours = {
  table: (cells) => ({ version: 1, content: [table(cells)] }),
  markup: (cells) =>
    `<table>${cells.map(([count, name, price]) => `<tr><td>${count}</td><td>${name}</td><td align="right">${price}</td></tr>`).join('')}</table>`,
  picture: (pixels, dither) => ({ version: 1, content: [{ type: 'image', pixels, dither }] }),
  cafe: (pixels, cells) => ({
    version: 1,
    content: [
      { type: 'image', pixels },
      { type: 'text', text: 'Corner Café', align: 'center' },
      table(cells),
      { type: 'text', text: 'Thank you', align: 'center' },
    ],
  }),
};

const startRpe = () =>
  new ReceiptPrinterEncoder({ printerModel: 'epson-tm-t20ii', imageMode: 'raster' }).initialize().codepage('auto');
const RPE_COLUMNS = [{ width: 2 }, { width: 36 }, { width: 10, align: 'right' }];

export const rpe = {
  table: (cells) => startRpe().table(RPE_COLUMNS, cells).cut('partial').encode(),
  picture: (pixels, dither) => startRpe().image(pixels, pixels.width, pixels.height, dither).cut('partial').encode(),
  cafe: (pixels, cells) =>
    startRpe()
      .image(pixels, pixels.width, pixels.height, 'threshold')
      .align('center')
      .line('Corner Café')
      .align('left')
      .table(RPE_COLUMNS, cells)
      .align('center')
      .line('Thank you')
      .cut('partial')
      .encode(),
};

const lines = (cells) =>
  `{width:1,*,10}\n${cells.map(([count, name, price]) => `|${count} |${name} | ${price}|`).join('\n')}`;

export const receiptline = {
  settings: { cpl: 48, encoding: 'multilingual', command: 'escpos', spacing: true, gradient: false },
  table: lines,
  cafe: (png, cells) => `{image:${png}}\nCorner Café\n${lines(cells)}\n{width:*}\nThank you`,
  toBytes: (text) => Uint8Array.from(text, (character) => character.charCodeAt(0)),
};
