// Runs each "After" block of docs/migrating.md, as it is written there, in an app that has the packed package.
import { createCanvas, PDFDocument } from '@napi-rs/canvas';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encode } from 'uqr';
import { build, preview } from 'vite';
import { examples } from '../../tools/docs/examples.mjs';
import { scan } from '../support/checks.mjs';
import { attachPrinter } from '../support/usb-printer.mjs';
import { cutsOn, expect, test } from './support.mjs';

test.describe.configure({ mode: 'default' });

const blocks = examples('js', 'jsx', 'ts').filter(({ name }) => name.startsWith('docs/migrating.md'));
const setUp = blocks.find(({ code }) => code.startsWith('// Set-up')).code;
const afters = blocks.flatMap(({ code }) => {
  const title = /^\/\/ After: (.*)/.exec(code)?.[1];
  return title ? [{ title, code }] : [];
});

/** HTML, PDF and pictures print as dots, so each source has a QR code that says where it came from. */
const EXPECTED = {
  'an element': { cuts: 1, symbols: ['element'] },
  'a page from the server': { cuts: 1, symbols: ['server'] },
  'react-to-print': { cuts: 1, symbols: ['react'] },
  'Print.js': { cuts: 3, symbols: ['element', 'image', 'pdf'] },
  'QZ Tray': { cuts: 2, text: /^Raw soup$/ },
  "the encoder's bytes": { cuts: 1, symbols: ['order-1042'], text: /^Corner Café$/ },
  'receipt JSON': { cuts: 1, symbols: ['order-1042'], text: /^Corner Café[^]*2 Flat white +€7\.00$/ },
};

const PAGE = `<!doctype html><meta charset="utf-8" />
  <style>@media print { .screen-only { display: none; } }</style>
  <thermal-printer></thermal-printer>
  <div id="bill">
    <p>2 Flat white</p>
    <thermal-qrcode value="element"></thermal-qrcode>
    <thermal-qrcode value="screen" class="screen-only"></thermal-qrcode>
  </div>
  <main></main>
  <script type="module" src="/main.tsx"></script>`;

const MAIN = `${setUp}
  import { createRoot } from 'react-dom/client';
  const blocks = import.meta.glob('./after-*.tsx');
  Object.assign(window, {
    printer,
    async runBlock(index) {
      const { Bill } = await blocks['./after-' + index + '.tsx']();
      if (Bill) createRoot(document.querySelector('main')).render(<Bill><p>Soup</p><thermal-qrcode value="react" /></Bill>);
      return Boolean(Bill);
    },
  });`;

function drawQrCode(context, value) {
  for (const [y, row] of encode(value).data.entries())
    for (const [x, isDark] of row.entries()) if (isDark) context.fillRect(10 + 4 * x, 10 + 4 * y, 4, 4);
}

function serverFiles() {
  const logo = createCanvas(120, 120);
  drawQrCode(logo.getContext('2d'), 'image');
  const pdf = new PDFDocument();
  drawQrCode(pdf.beginPage(120, 120), 'pdf');
  pdf.endPage();
  return {
    'public/logo.png': logo.toBuffer('image/png'),
    'public/orders/1042.pdf': pdf.close(),
    'public/orders/1042/receipt': '<p>2 Flat white</p><thermal-qrcode value="server"></thermal-qrcode>',
    // ESC @, a line of text, and GS V 66 0, which feeds and cuts.
    'public/orders/1042/escpos': btoa('\x1b@Raw soup\n\x1dVB\0'),
  };
}

let server;

test.beforeAll(async () => {
  const root = join(process.env.EXAMPLES, 'migrating');
  const sources = Object.fromEntries(afters.map(({ code }, index) => [`after-${index}.tsx`, code]));
  for (const [name, content] of Object.entries({
    'index.html': PAGE,
    'main.tsx': MAIN,
    ...sources,
    ...serverFiles(),
  })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const app = { root, configFile: false, logLevel: 'error', build: { minify: false } };
  await build(app);
  server = await preview({ ...app, preview: { host: '127.0.0.1', port: 0 } });
});

test.afterAll(() => server.close());

test('every block that uses this library has a check', () => {
  expect(afters.map(({ title }) => title)).toEqual(Object.keys(EXPECTED));
  expect(blocks.filter(({ code }) => !/^\/\/ (Set-up|Before|After: )/.test(code))).toEqual([]);
});

for (const [index, { title }] of afters.entries())
  test(`moving to ${title}`, async ({ context, page }) => {
    // The encoder's bytes need a printer that has a command for QR codes.
    const till = await attachPrinter(context, 'TILL', 'epson-tm-t20');
    await page.goto(server.resolvedUrls.local[0]);
    await page.getByRole('button', { name: 'Connect USB' }).click();
    await expect(page.getByRole('status')).toContainText('Ready');
    const hasButton = await page.evaluate((number) => window.runBlock(number), index);
    if (hasButton) await page.getByRole('button', { name: 'Print', exact: true }).click();

    const { cuts, symbols = [], text = /^$/ } = EXPECTED[title];
    await expect.poll(() => cutsOn(till.paper).length).toBe(cuts);
    expect(till.paper.text.trim()).toMatch(text);
    expect((await scan(till.paper.image)).sort()).toEqual(symbols);
    // The last strip must have ink, or a block that printed only a cut would pass.
    const top = cutsOn(till.paper).at(-2)?.y ?? 0;
    expect(till.paper.slice(top, till.paper.length - top).data.includes(0)).toBe(true);
  });
