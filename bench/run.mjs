// Prints the table of docs/performance.md. Name some of the parts below to run only those.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { chromium } from '@playwright/test';
import { format } from 'prettier';
import { launchOptions } from '../tools/chromium.mjs';
import { bridgeLatency, bridgeMemory } from './bridge.mjs';
import { logo } from './content.mjs';
import { firstReceipt } from './first-receipt.mjs';
import { firstSale } from './first-sale.mjs';
import { zplSizes } from './labels.mjs';
import { png } from './png.mjs';
import { rendererMemory } from './renderer-memory.mjs';
import { buildPage, serve } from './site.mjs';
import { weighHeap } from './weigh-heap.mjs';
import { bytes, timeToPaper } from './wire.mjs';

const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
const kb = (value) => `${(value / 1000).toFixed(1)} KB`;
const mb = (value) => `${(value / 1e6).toFixed(0)} MB`;
const times = (value) => `${value.toFixed(value < 2 ? 2 : 1)}×`;
const percent = (value) => `${(value * 100).toFixed(value < 0.1 ? 1 : 0)}%`;

const launch = await launchOptions();
const weighing = ['--js-flags=--expose-gc --no-concurrent-array-buffer-sweeping', '--enable-precise-memory-info'];
const browser = await chromium.launch({ ...launch, args: [...launch.args, ...weighing] });
const builds = {};

/** Each measurement gets a fresh page. */
async function inPage(name, use) {
  const receiptline = readFileSync(new URL(import.meta.resolve('receiptline')));
  const site = await serve({
    ...(await (builds[name] ??= buildPage(name))),
    '/receiptline.js': receiptline,
    '/logo.png': png(logo()),
  });
  const page = await browser.newPage();
  try {
    await page.goto(`${site.origin}/${name}`);
    return await use(page);
  } finally {
    await page.close();
    site.close();
  }
}

const measure = (name, args = [], file = 'page.html') =>
  inPage(file, (page) => page.evaluate(([name, args]) => window.measure[name](...args), [name, args]));

const scale = (work, kind, size) => async () => {
  const { small, large, time, memory, task } = await measure('scale', [kind, size]);
  const result = `${times(time)} the time, ${times(memory)} the memory`;
  return [[work, `${ms(large)}, longest task ${ms(task)}`, `A tenth of it: ${ms(small)}`, result]];
};

/** The CPU time of all of Chromium's processes so far, in seconds. */
async function cpuTime() {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

const longHtml = (look) => async () => {
  const run = (count) =>
    inPage('long-html.html', async (page) => {
      const before = await cpuTime();
      const size = await page.evaluate(([count, look]) => window.encodeRows(count, look), [count, look]);
      return { cpu: (await cpuTime()) - before, size };
    });
  const [small, large] = [await run(1000), await run(10_000)];
  if (Math.abs(large.size / small.size - 10) > 1) throw new Error('The long job is not ten times the short one.');
  const seconds = ({ cpu }) => `${cpu.toFixed(1)} s of CPU`;
  const result = `${times(large.cpu / small.cpu)} the time`;
  return [
    [`10,000 rows through \`fromHtml\`, \`${look}\``, seconds(large), `A tenth of it: ${seconds(small)}`, result],
  ];
};

/** Each part gives its rows: the work, our figures, what they are compared with, and the result. */
const PARTS = {
  async first() {
    const { code, local, remote } = await firstReceipt(browser);
    const timed = (work, { ours, rpe, ratio }) => [work, ms(ours), `RPE ${ms(rpe)}`, `${times(ratio)} as fast`];
    return [
      [
        'First receipt: all code fetched, gzipped',
        kb(code.print),
        `RPE ${kb(code.rpe)}`,
        `${times(code.print / code.rpe)} the size`,
      ],
      ['The same with the preview on', kb(code.preview), '', ''],
      [
        'Code fetched for `encode()` alone, of JSON with a table and a QR code',
        kb(code.alone),
        `RPE ${kb(code.rpe)}`,
        `${times(code.alone / code.rpe)} the size`,
      ],
      timed('First receipt: navigation to the last byte', local),
      timed('The same over 20 Mbit/s and 20 ms', remote),
    ];
  },

  async sale() {
    const { markup, html } = await firstSale(browser);
    const row = (work, name, { ours, peer, ratio }) => [
      work,
      ms(ours),
      `${name} ${ms(peer)}`,
      `${times(ratio)} as fast`,
    ];
    return [
      row('First sale in markup: tap to the first byte', 'RPE', markup),
      row('First sale through `fromHtml`, `exact`', 'html-to-image with RPE', html),
      ['The longest task while warming up', `Markup ${ms(markup.task)}, \`fromHtml\` ${ms(html.task)}`, '', ''],
    ];
  },

  async preview() {
    const { encode, changed, settled, ratio } = await measure('preview');
    const figures = `${ms(changed)} just after a change, ${ms(settled)} later`;
    return [
      ['`print()` to the first byte, preview on', figures, `\`encode()\` ${ms(encode)}`, `${times(ratio)} the time`],
    ];
  },

  async bootstrap() {
    const { exact, text, peer, ratio, bytes } = await measure('bootstrap', [], 'bootstrap.html');
    return [
      [
        '40-line Bootstrap receipt, `exact`',
        `${ms(exact)}, ${kb(bytes.exact)}`,
        `html-to-image with RPE ${ms(peer)}, ${kb(bytes.peer)}`,
        `${times(ratio)} as fast, ${percent(bytes.exact / bytes.peer)} of the bytes`,
      ],
      [
        'The same as `text`',
        `${ms(text)}, ${kb(bytes.text)}`,
        '`exact`',
        `${percent(bytes.text / bytes.exact)} of the bytes`,
      ],
    ];
  },

  async img() {
    const { ours, rpe, ratio } = await measure('img');
    return [['576×400 photo in a loaded `<img>`', ms(ours), `RPE ${ms(rpe)}`, `${times(ratio)} as fast`]];
  },

  async photo() {
    const { ours, rpe, ratio } = await measure('photo');
    return [['576×2,000 photo from pixels', ms(ours), `RPE ${ms(rpe)}`, `${times(ratio)} as fast`]];
  },

  async table() {
    const { json, dom, receiptline, rpe, jsonRatio, domRatio } = await measure('table');
    const peer = `receiptline ${ms(receiptline)}`;
    return [
      ['1,000-row table from JSON', ms(json), `${peer}, RPE ${ms(rpe)}`, `${times(jsonRatio)} as fast as receiptline`],
      ['The same from markup', ms(dom), peer, `${times(domRatio)} as fast`],
    ];
  },

  async wire() {
    const { table, logo } = await bytes();
    const share = percent(table[0] / Math.min(table[1], table[2]));
    return [
      [
        'Bytes for that table',
        kb(table[0]),
        `RPE ${kb(table[1])}, receiptline ${kb(table[2])}`,
        `${share} of the smaller`,
      ],
      ['Bytes for a logo with white margins', kb(logo[0]), `RPE ${kb(logo[1])}`, percent(logo[0] / logo[1])],
      ...(await timeToPaper()).map(({ name, ours, peer, bound }) => [
        `Time to paper, ${name}`,
        ms(ours),
        `Best peer ${ms(peer)}, bound ${ms(bound)}`,
        `${percent(ours / peer)} of the peer's, ${percent(ours / bound - 1)} over the bound`,
      ]),
    ];
  },

  async label() {
    const { tspl, zpl } = await measure('label');
    const sizes = await zplSizes();
    const list = (key) => `${sizes.map((size) => size[key].toLocaleString('en')).join(' / ')} bytes`;
    const worst = Math.max(...sizes.map(({ ours, peer }) => ours / peer));
    return [
      ['40×30 mm label from markup', `TSPL ${ms(tspl)}, ZPL ${ms(zpl)}`, '', ''],
      ['ZPL for four labels', list('ours'), `zpl-image ${list('peer')}`, `At most ${percent(worst)} of the bytes`],
    ];
  },

  async bridge() {
    const { inARow, afterPause } = await bridgeLatency();
    const row = (work, { bridged, direct }) => [
      work,
      ms(bridged),
      `A direct socket ${ms(direct)}`,
      `${ms(bridged - direct)} more`,
    ];
    return [
      row('One line through the bridge, to `confirmed`', inARow),
      row('The same after the bridge has let the printer go', afterPause),
    ];
  },

  async 'bridge-heap'() {
    const { before, growth } = await bridgeMemory(10_000);
    return [
      [
        '10,000 jobs through the bridge, half by HTTP',
        `Data grew by ${kb(growth)}`,
        `${kb(before)} before`,
        `${(growth / 10_000).toFixed(1)} bytes a job`,
      ],
    ];
  },

  'long-json': scale('10,000 rows from JSON', 'json', 1000),
  'long-markup': scale('10,000 rows from markup', 'dom', 1000),
  'long-text': longHtml('text'),
  'long-exact': longHtml('exact'),
  'long-photo': scale('576×20,000 photo', 'photo', 2000),

  async refusals() {
    const rows = [];
    for (const name of await measure('names', [], 'refusals.html'))
      rows.push([`Refusing ${name}`, ms(await measure('refusal', [name], 'refusals.html')), '', '']);
    return rows;
  },

  heap: () =>
    inPage('page.html', async (page) => {
      const weighAfterJobs = () => page.evaluate(() => window.measure.jobs(10_000)).then(() => weighHeap(page));
      const [before, after] = [await weighAfterJobs(), await weighAfterJobs()];
      const growth = after.data - before.data;
      const figures = `Data grew by ${kb(growth)}, compiled code by ${kb(after.code - before.code)}`;
      return [['10,000 jobs on one connection', figures, '', `${(growth / 10_000).toFixed(1)} bytes a job`]];
    }),

  async renderer() {
    const [early, half, end] = await rendererMemory(browser, [100, 500, 1000]);
    return [
      [
        "1,000 `exact` receipts in a 340 KB web font: the renderer's process",
        mb(end),
        `${mb(early)} after 100, ${mb(half)} after 500`,
        `${kb((end - half) / 500)} a receipt in the second half`,
      ],
    ];
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const rows = [['Work', 'thermal-receipt', 'Beside', 'Result'], Array(4).fill('---')];
for (const name of wanted) {
  const start = performance.now();
  try {
    if (!Object.hasOwn(PARTS, name)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
    rows.push(...(await PARTS[name]()));
    console.error(`${name}: ${((performance.now() - start) / 1000).toFixed(0)} s`);
  } catch (error) {
    console.error(`${name} failed: ${error.message}`);
    process.exitCode = 1;
  }
}
const machine = `Chromium ${browser.version().split('.')[0]} and Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`;
await browser.close();
const table = rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
console.log(await format(`Measured with ${machine}:\n\n${table}`, { parser: 'markdown' }));
