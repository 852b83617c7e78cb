// Prints the benchmark table. Name some of table, photo, wire, load, scale and heap to run only those.
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { launchOptions } from '../tools/chromium.mjs';
import { firstLoad } from './first-load.mjs';
import { weighHeap } from './weigh-heap.mjs';
import { bytes, timeToPaper } from './wire.mjs';

const ORIGIN = 'https://bench.test';
const wanted = (part) => process.argv.length === 2 || process.argv.includes(part);
const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
const kb = (value) => `${(value / 1000).toFixed(1)} KB`;
const times = (value) => `${value.toFixed(1)}×`;
const percent = (value) => `${Math.round(value * 100)}%`;
const row = (work, figures, result, target, met) =>
  console.log(`| ${work} | ${figures} | ${result} | ${target} | ${met ? 'met' : '**missed**'} |`);

const input = fileURLToPath(new URL('page.mjs', import.meta.url));
const { output } = await build({
  configFile: false,
  logLevel: 'error',
  build: { write: false, minify: !process.env.READABLE, rolldownOptions: { input } },
});
const launch = await launchOptions();
const browser = await chromium.launch({
  ...launch,
  args: [
    ...launch.args,
    '--js-flags=--expose-gc --no-concurrent-array-buffer-sweeping',
    '--enable-precise-memory-info',
  ],
});

/** Each measurement gets a fresh page, served from memory. Isolation gives it a precise clock. */
async function openPage() {
  const page = await browser.newPage();
  await page.route(`${ORIGIN}/**`, (route) => {
    const chunk = output.find(({ fileName }) => route.request().url() === `${ORIGIN}/${fileName}`);
    const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
    const html = `<script type="module" src="/${output[0].fileName}"></script>`;
    return route.fulfill({ headers, contentType: chunk ? 'text/javascript' : 'text/html', body: chunk?.code ?? html });
  });
  await page.goto(ORIGIN);
  await page.addScriptTag({ path: fileURLToPath(import.meta.resolve('receiptline')) });
  return page;
}

async function measure(name, ...args) {
  const page = await openPage();
  const result = await page.evaluate(([name, args]) => window.measure[name](...args), [name, args]);
  await page.close();
  return result;
}

console.log(`Chromium ${browser.version()}, Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Work | Figures | Result | Target | |\n|---|---|---|---|---|');

if (wanted('table')) {
  const { json, dom, receiptline, rpe, jsonRatio, domRatio } = await measure('table');
  row(
    '1,000-row table from JSON',
    `${ms(json)}; receiptline ${ms(receiptline)}, RPE ${ms(rpe)}`,
    `${times(jsonRatio)} as fast as receiptline`,
    '2×',
    jsonRatio >= 2,
  );
  row('The same from DOM markup', ms(dom), `${times(domRatio)} as fast as receiptline`, '1×', domRatio >= 1);
}
if (wanted('photo')) {
  const { ours, rpe, ratio } = await measure('photo');
  row('576×2,000 photo, Floyd–Steinberg', `${ms(ours)}; RPE ${ms(rpe)}`, `${times(ratio)} as fast`, '6×', ratio >= 6);
}
if (wanted('wire')) {
  const { table, logo } = await bytes();
  const share = table[0] / Math.min(table[1], table[2]);
  row(
    'Bytes for that table',
    `${kb(table[0])}; RPE ${kb(table[1])}, receiptline ${kb(table[2])}`,
    `${percent(share)} of the smaller`,
    '80%',
    share <= 0.8,
  );
  row(
    'Bytes for a logo with white margins',
    `${kb(logo[0])}; RPE ${kb(logo[1])}`,
    percent(logo[0] / logo[1]),
    '25%',
    logo[0] <= logo[1] / 4,
  );
  for (const { name, ours, peer, bound } of await timeToPaper())
    row(
      `Time to paper, ${name}`,
      `${ms(ours)}; best peer ${ms(peer)}, link and head allow ${ms(bound)}`,
      `${percent(ours / peer)} of the peer's, ${percent(ours / bound - 1)} over the bound`,
      '50%, 10%',
      ours <= peer / 2 && ours <= bound * 1.1,
    );
}
if (wanted('load')) {
  const { first, printing, symbols } = await firstLoad();
  row(
    'First load, gzipped',
    `${kb(printing)} with layout and ESC/POS, which load on connecting; ${kb(symbols)} for the first barcode`,
    kb(first),
    '45 KB',
    first <= 45_000,
  );
}
for (const [name, kind, size] of wanted('scale')
  ? [
      ['10,000 rows from JSON', 'json', 1000],
      ['10,000 rows from DOM', 'dom', 1000],
      ['576×20,000 photo', 'photo', 2000],
    ]
  : []) {
  const { time, memory, task, worstTask } = await measure('scale', kind, size);
  row(
    name,
    `longest task ${ms(task)} (worst of 7 runs ${ms(worstTask)})`,
    `${times(time)} the time, ${times(memory)} the memory`,
    '12×, 50 ms',
    time <= 12 && memory <= 12 && task <= 50,
  );
}
if (wanted('heap')) {
  const page = await openPage();
  const weighAfterJobs = async () => (await page.evaluate(() => window.measure.jobs(10_000)), weighHeap(page));
  const [before, after] = [await weighAfterJobs(), await weighAfterJobs()];
  const growth = after.data - before.data;
  // Anything that is kept for each job takes at least 4 bytes.
  row(
    '10,000 jobs on one connection',
    `data grew by ${kb(growth)}, compiled code by ${kb(after.code - before.code)}`,
    `${(growth / 10_000).toFixed(1)} bytes a job`,
    'no growth',
    growth < 10_000,
  );
}
await browser.close();
