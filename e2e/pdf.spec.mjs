// PDF in a page, through the script-tag bundle.
import { readFileSync } from 'node:fs';
import { render } from 'thermal-receipt/virtual';
import { inkOf, scan } from './support/checks.mjs';
import { chromiumPdf } from './support/pdf.mjs';
import { expect, test } from './support/test.mjs';

/* global sdk */

const bill = (code) =>
  `<div style="padding:4mm"><h3 style="margin:0">Hill Road Grocer</h3><svg data-code="${code}"></svg></div>`;
const stored = JSON.parse(readFileSync(new URL('pdf-copy-v1.fixture.json', import.meta.url), 'utf8'));

async function open(page, name = 'plain.html') {
  await page.goto(name);
  await page.evaluate(async () => void (window.sdk = await import('./vendor/thermal-receipt.js')));
}

async function paperOf(page, file, profile) {
  const { bytes, warnings } = await page.evaluate(
    async ([file, profile]) => {
      const { bytes, warnings } = await sdk.encode(sdk.fromPdf(new Blob([Uint8Array.from(file)])), { profile });
      return { bytes: [...bytes], warnings };
    },
    [[...file], profile],
  );
  expect(warnings).toEqual([]);
  return render(Uint8Array.from(bytes), { profile });
}

test("Chromium's PDF prints and scans, in a worker that loads only when it is needed", async ({ context, page }) => {
  const html = `${bill('INV-10421')}<div style="break-before:page">${bill('INV-10422')}</div>`;
  const file = await chromiumPdf(await context.newPage(), html, { width: '80mm', height: '200mm' });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await open(page);
  await page.evaluate(() => sdk.preload());
  expect(requests.filter((url) => /pdf|worker/.test(url))).toEqual([]);

  const { image, events, length } = await paperOf(page, file, 'pos-58');
  expect((await scan(image)).sort()).toEqual(['INV-10421', 'INV-10422']);
  expect(length).toBeLessThan(8 * 110);
  expect(events.length).toBe(2);
  expect(page.workers().length).toBe(1);
  expect(requests.filter((url) => /pdf\.worker|embedded/.test(url))).toEqual([]);
});

test('under a strict policy it is parsed on the page, and after preload() it needs no network', async ({
  context,
  page,
}) => {
  await open(page, 'strict.html');
  await page.evaluate(
    (file) => sdk.fromPdf(Uint8Array.from(file)).then(sdk.preload),
    [...Buffer.from(stored.pdf.copy.file, 'base64')],
  );
  await context.setOffline(true);
  const { image } = await paperOf(page, Buffer.from(stored.pdf.copy.file, 'base64'), 'volcora-80');
  expect(inkOf(image).bottom).toBeGreaterThan(60);
  expect(page.workers()).toEqual([]);
});

test('a font that cannot be fetched fails the job, and no text is left out', async ({ page }) => {
  await page.route(/pdf-sans/, (route) => route.abort());
  await open(page);
  const file = Buffer.from(stored.pdf.copy.file, 'base64');
  await expect(paperOf(page, file, 'volcora-80')).rejects.toThrow(/Could not load the fonts/);
});

test('the spool draws a PDF again for the printer that it meets, also one that an earlier release stored', async ({
  till,
  page,
}) => {
  await open(page);
  await page.evaluate(async (stored) => {
    const file = Uint8Array.from(atob(stored.pdf.copy.file), (character) => character.charCodeAt(0));
    const spool = await sdk.Spool.open({ name: 'pdf', connect: () => undefined });
    await spool.submit(await sdk.fromPdf(file), { id: 'new' });
    const database = await new Promise(
      (resolve) => (indexedDB.open('thermal-receipt-spool:pdf').onsuccess = (event) => resolve(event.target.result)),
    );
    const content = { ...stored, pdf: { ...stored.pdf, copy: { ...stored.pdf.copy, file } } };
    const [submittedAt, updatedAt] = [Date.now(), Date.now()];
    const record = { version: 1, id: 'stored', state: 'queued', submittedAt, updatedAt, warnings: [], content };
    await new Promise(
      (resolve) => (database.transaction('jobs', 'readwrite').objectStore('jobs').add(record).onsuccess = resolve),
    );
  }, stored);

  await open(page);
  const jobs = await page.evaluate(async () => {
    const profile = { extends: 'volcora-80', width: 384 };
    const connect = async () => sdk.Printer.connect((await sdk.usb.granted())[0], { profile });
    const spool = await sdk.Spool.open({ name: 'pdf', connect });
    return Promise.all(['new', 'stored'].map((id) => spool.settled(id)));
  });
  expect(jobs).toMatchObject(Array(2).fill({ state: 'printed', warnings: [] }));
  // The bar of 40 mm keeps its 320 dots. Scaled from the wider paper, it would have 213.
  const { left, right } = inkOf(till.paper.image);
  expect(Math.abs(right - left - 320)).toBeLessThanOrEqual(1);
  expect(till.paper.events.length).toBe(2);
});
