// Barcodes and signatures that a page has drawn, through fromHtml().
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { render } from 'thermal-receipt/virtual';
import { prepareZXingModule, writeBarcode } from 'zxing-wasm/writer';
import { inkOf, scan } from './support/checks.mjs';
import { expect, test } from './support/test.mjs';

const packaged = (path) => readFileSync(createRequire(import.meta.url).resolve(path));
prepareZXingModule({
  overrides: { wasmBinary: new Uint8Array(packaged('zxing-wasm/writer/zxing_writer.wasm')).buffer },
});

/** Rows of 0 and 1. A linear symbol has one row. */
async function modulesOf(format, value) {
  const { width, height, data } = (await writeBarcode(value, { format, addQuietZones: false })).symbol;
  const rows = /^(Code|EAN)/.test(format) ? 1 : height;
  return Array.from({ length: rows }, (_, y) =>
    Array.from(data.subarray(y * width, (y + 1) * width), (light) => +(light < 128)),
  );
}

/** Runs in the page. Puts a symbol of `size` pixels to a module into #receipt, drawn in one of several ways. */
function draw({ rows, size, way, ink }) {
  const tall = rows.length === 1 ? 30 : 1;
  const [columns, lines] = [rows[0].length, rows.length * tall];
  const box = `width:${columns * size}px;height:${lines * size}px`;
  const cells = rows.flatMap((row, y) => row.flatMap((black, x) => (black ? [[x, y * tall]] : [])));
  const scale = way === 'small picture' ? 1 : 3;
  const canvas = Object.assign(document.createElement('canvas'), { width: columns * scale, height: lines * scale });
  const context = Object.assign(canvas.getContext('2d'), { fillStyle: ink });
  for (const [x, y] of cells) context.fillRect(x * scale, y * scale, scale, tall * scale);
  canvas.style.cssText = box;
  const path = cells.map(([x, y]) => `M${x} ${y}h1v${tall}h-1z`).join('');
  const cell = (black) =>
    `<div style="width:${size}px;height:${tall * size}px;background:${black ? ink : '#fff'}"></div>`;
  const markup = {
    svg: `<svg style="${box}" viewBox="0 0 ${columns} ${lines}"><path fill="${ink}" d="${path}"/></svg>`,
    boxes: `<div style="display:inline-flex;flex-wrap:wrap;${box}">${rows.flat().map(cell).join('')}</div>`,
    canvas: '<canvas></canvas>',
  };
  document.querySelector('main').innerHTML =
    `<div id="receipt" style="text-align:center;font:13px sans-serif"><p>Thank you</p>${markup[way] ?? `<img style="${box}" src="${canvas.toDataURL()}">`}<p>Come again</p></div>`;
  document.querySelector('canvas')?.replaceWith(canvas);
}

async function printOf(page, look, profile = 'pos-58', source) {
  const { bytes, warnings } = await page.evaluate(
    async ([look, profile, source]) => {
      const { encode, fromHtml } = window.lab;
      const job = await encode(fromHtml(source ?? document.querySelector('#receipt'), { look }), { profile });
      return { bytes: [...job.bytes], warnings: job.warnings.map(({ message }) => message) };
    },
    [look, profile, source],
  );
  const { image } = await render(Uint8Array.from(bytes), { profile });
  return { image, warnings, scans: (await scan(image)).sort() };
}

const SYMBOLS = [
  ['Code128', 'A-10421', 1.25],
  ['QRCode', 'https://shop.example/10421', 1.25],
  ['DataMatrix', 'INV-10421-A', 2.25],
  ['PDF417', 'Receipt 10421', 1.125],
];

test('symbols scan in both looks, however they are drawn, also in near-black ink', async ({ lab }) => {
  for (const [format, value, size] of SYMBOLS) {
    const rows = await modulesOf(format, value);
    for (const way of ['picture', 'small picture', 'canvas', 'svg', 'boxes']) {
      // The browser rounds boxes to whole pixels.
      await lab.evaluate(draw, { rows, size: way === 'boxes' ? Math.round(size) : size, way, ink: '#283238' });
      for (const look of ['exact', 'text']) {
        const { scans, warnings } = await printOf(lab, look);
        expect.soft([scans, warnings], `${format} as ${way}, ${look}`).toEqual([[value], []]);
      }
    }
  }
});

test('a barcode in a font scans in both looks', async ({ lab }) => {
  const font = packaged('@fontsource/libre-barcode-128/files/libre-barcode-128-latin-400-normal.woff2');
  const face = `@font-face{font-family:'Libre Barcode 128';src:url(data:font/woff2;base64,${font.toString('base64')})}`;
  for (const size of [30, 37, 41])
    for (const look of ['exact', 'text']) {
      const html = `<style>${face}</style><p style="font:${size}px 'Libre Barcode 128';text-align:center">Ì5550012345+Î</p>`;
      expect.soft((await printOf(lab, look, 'volcora-80', html)).scans, `${size} px, ${look}`).toEqual(['5550012345']);
    }
});

test('a symbol that is too fine for the paper gets a warning with its element', async ({ lab }) => {
  const value = 'PX-0042-7781-9930-AB-XY';
  await lab.evaluate(draw, { rows: await modulesOf('Code128', value), size: 0.6, way: 'svg', ink: '#000' });
  for (const look of ['exact', 'text']) {
    const { scans, warnings } = await printOf(lab, look);
    expect(scans).toEqual([value]);
    expect(warnings).toEqual([
      expect.stringMatching(/barcode in <(svg|path)> in <div id="receipt">.*\d{3} dots.*wider paper/),
    ]);
  }
});

test('a thin signature from a large pad prints in both looks', async ({ lab }) => {
  const html = await lab.evaluate(() => {
    const pad = Object.assign(document.createElement('canvas'), { width: 2048, height: 700 });
    const pen = Object.assign(pad.getContext('2d'), { lineWidth: 2 });
    for (let x = 0; x <= 2048; x += 4) pen.lineTo(x, 350 + 220 * Math.sin(x / 90));
    pen.stroke();
    return `<img style="width:160px" src="${pad.toDataURL()}">`;
  });
  for (const look of ['exact', 'text']) {
    const { image } = await printOf(lab, look, 'pos-58', html);
    const { left, right } = inkOf(image);
    const inked = new Set(
      Array.from({ length: image.width * image.height }, (_, i) => image.data[i * 4] < 128 && i % image.width),
    );
    inked.delete(false);
    expect(right - left).toBeGreaterThan(330);
    expect(inked.size).toBe(right - left);
  }
});
