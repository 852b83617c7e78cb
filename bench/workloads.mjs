// The content as this library and receiptline take it.

const table = (cells) => ({
  type: 'table',
  rows: cells.map(([count, name, price]) => [count, name, { text: price, align: 'right' }]),
});

export const ours = {
  table: (cells) => ({ version: 1, content: [table(cells)] }),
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

const lines = (cells) =>
  `{width:1,*,10}\n${cells.map(([count, name, price]) => `|${count} |${name} | ${price}|`).join('\n')}`;

export const receiptline = {
  settings: { cpl: 48, encoding: 'multilingual', command: 'escpos', spacing: true, gradient: false },
  table: lines,
  cafe: (png, cells) => `{image:${png}}\nCorner Café\n${lines(cells)}\n{width:*}\nThank you`,
  toBytes: (text) => Uint8Array.from(text, (character) => character.charCodeAt(0)),
};
