// The elements, both looks of fromHtml and network printing in Debian's Firefox and WebKitGTK, held against Chromium.
// Arguments name other templates to try. The papers are saved in test-results/browsers/.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import * as canvas from '@napi-rs/canvas';
import { FakeEposPrint, FakeWebPrnt, VirtualPrinter } from 'thermal-receipt/testing';
import { render } from 'thermal-receipt/virtual';
import { renderSVG } from 'uqr';
import { build, preview } from 'vite';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { listen, rawPort, runBridge } from '../support/bridge.mjs';
import { ENGINES, openBrowser } from './engines.mjs';
import { prepare, scratchFolder } from './system.mjs';

prepare(['firefox-esr', 'webkit2gtk-driver', 'xvfb', 'xauth', 'fonts-dejavu-core']);

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { resolve } = createRequire(import.meta.url);
const PAPERS = here('../../test-results/browsers');
const MODELS = { epson: 'epson-tm-m30ii', star: 'star-mc-print3' };
const SAMPLES = ['cafe', 'kitchen', 'symbols', 'photo', 'coupon', 'scripts'];
const given = process.argv.slice(2);
const templates = given.length ? given : readdirSync(here('templates')).map((name) => here(`templates/${name}`));

prepareZXingModule({ overrides: { wasmBinary: readFileSync(resolve('zxing-wasm/reader/zxing_reader.wasm')) } });

const outDir = scratchFolder();
const pages = { root: here('page'), configFile: false, logLevel: 'error', build: { outDir } };
await build(pages);
cpSync(resolve('bootstrap/dist/css/bootstrap.css'), join(outDir, 'bootstrap.css'));
cpSync(
  resolve('@fontsource/noto-sans-hebrew/files/noto-sans-hebrew-hebrew-400-normal.woff2'),
  join(outDir, 'hebrew.woff2'),
);
writeFileSync(join(outDir, 'code.svg'), renderSVG('TABLE-12', { border: 2 }));
for (const folder of new Set(templates.map(dirname))) cpSync(folder, outDir, { recursive: true, force: false });
const server = await preview({ ...pages, preview: { host: '127.0.0.1', port: 0 } });
const site = `http://127.0.0.1:${server.httpServer.address().port}`;
after(() => server.close());

/** Chromium's papers, by the name of the check. */
const references = new Map();

/** Fonts differ a little between engines, so dots are compared by amount, and text and symbols exactly. */
async function compare(engine, name, { bytes, warnings }, profile) {
  const { text, image, unknown } = await render(Uint8Array.from(bytes), { profile, canvas });
  const sheet = canvas.createCanvas(image.width, image.height);
  sheet.getContext('2d').putImageData(new canvas.ImageData(image.data, image.width, image.height), 0, 0);
  const png = sheet.toBuffer('image/png');
  mkdirSync(PAPERS, { recursive: true });
  writeFileSync(join(PAPERS, `${name.replace(/\W+/g, '-')}-${engine}.png`), png);
  const symbols = (await readBarcodes(png, { tryHarder: true })).map((symbol) => symbol.text).sort();
  const exact = { lines: text.split('\n').filter(Boolean), symbols, warnings };
  const amounts = { ink: image.data.filter((value, i) => i % 4 === 1 && value < 128).length, length: image.height };
  assert.deepEqual([unknown, amounts.ink > 0], [[], true]);
  if (engine === 'chromium') return void references.set(name, { exact, amounts });
  const reference = references.get(name);
  assert.deepEqual(exact, reference.exact);
  for (const [what, amount] of Object.entries(amounts))
    assert.ok(
      Math.abs(amount / reference.amounts[what] - 1) < 0.15,
      `${what}: ${amount}, not ${reference.amounts[what]}`,
    );
}

/** A maker's service over real HTTP. `drops` closes so many connections after printing, without a byte of the answer. */
async function webService(context, maker, { drops = 0, switchedOff = false } = {}) {
  const device = await VirtualPrinter.create({ profile: MODELS[maker] });
  const service = new { epson: FakeEposPrint, star: FakeWebPrnt }[maker](device);
  const http = createServer(async (request, response) => {
    if (switchedOff) return response.writeHead(404).end();
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', 'content-type');
    if (request.method === 'OPTIONS') return response.end();
    const body = await readText(request);
    const answer = await service.fetch(new URL(request.url, site), { body });
    if (/<text|<command|rawdata/.test(body) && drops-- > 0) response.destroy();
    else response.writeHead(answer.status).end(await answer.text());
  });
  context.after(() => http.close().closeAllConnections());
  return { device, address: `127.0.0.1:${await listen(http)}` };
}

const linesOn = (device) =>
  device.paper.text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

for (const engine of Object.keys(ENGINES))
  describe(engine, () => {
    let browser;
    before(async () => (browser = await openBrowser(engine, site)));
    after(() => browser?.close());

    for (const sample of SAMPLES)
      test(`markup: ${sample}`, async ({ name }) => {
        const html = readFileSync(here(`../../demo/samples/${sample}.html`), 'utf8');
        await compare(engine, name, await browser.run('markup', html, MODELS.epson), MODELS.epson);
      });

    test('a character that no font has gives a warning', async () => {
      const { warnings } = await browser.run('markup', '<p>\u0378 \u{40000} 0</p>', MODELS.epson);
      assert.deepEqual(warnings, ['missing-glyph', 'missing-glyph']);
    });

    for (const template of templates)
      for (const look of ['exact', 'text'])
        for (const via of ['element', 'string', 'tag'])
          test(`html: ${basename(template, '.html')}, ${look}, ${via}`, async ({ name }) => {
            const job = await browser.run('html', readFileSync(template, 'utf8'), MODELS.epson, look, via);
            await compare(engine, name, job, MODELS.epson);
          });

    for (const [maker, profile] of Object.entries(MODELS))
      test(`the elements print over ${maker}`, async (context) => {
        const { device, address } = await webService(context, maker);
        const { outcome, status } = await browser.run('printWithElements', `${maker}:${address}`, profile);
        assert.deepEqual([outcome, linesOn(device)], ['confirmed', ['Soup']]);
        assert.match(status, /Ready/);
      });

    test('the spool prints over the network', async (context) => {
      const { device, address } = await webService(context, 'epson');
      const outcome = await browser.run('printThroughSpool', address, MODELS.epson);
      assert.deepEqual([outcome, linesOn(device)], ['confirmed', ['Soup']]);
    });

    test('a service that is off is named', async (context) => {
      const { address } = await webService(context, 'epson', { switchedOff: true });
      await assert.rejects(browser.run('print', 'epson', address, MODELS.epson), /the service may be off/);
    });

    test('a connection that closes after printing does what the docs say', async (context) => {
      const { device, address } = await webService(context, 'epson', { drops: 1 });
      const outcome = await browser.run('print', 'epson', address, MODELS.epson);
      const expected = engine === 'webkit' ? ['partial', ['Soup']] : ['confirmed', ['Soup', 'Soup']];
      assert.deepEqual([outcome, linesOn(device)], expected);
    });

    test('the elements print through the bridge, which refuses other pages', async (context) => {
      const device = await VirtualPrinter.create({ profile: MODELS.epson });
      const raw = await rawPort(device);
      const printers = { kitchen: `tcp://127.0.0.1:${raw.port}` };
      const [ours, theirs] = [await runBridge(printers, { origin: site }), await runBridge(printers)];
      for (const { close } of [ours, theirs, raw]) context.after(close);
      const { outcome } = await browser.run('printWithElements', `bridge:kitchen:${ours.port}`, MODELS.epson);
      assert.deepEqual([outcome, linesOn(device)], ['confirmed', ['Soup']]);
      await assert.rejects(browser.run('listBridge', theirs.port), /start it with --allow/);
    });
  });
