import { readFileSync } from 'node:fs';
import { scan } from './support/checks.mjs';
import { expect, test } from './support/test.mjs';
import { attachPrinter } from './support/usb-printer.mjs';

/* global spool, ticket, openSpool */

async function open(page) {
  await page.goto('kiosk.html');
  await page.evaluate(async () => void (window.spool = await openSpool('TILL')));
  return page;
}

const submit = (page, id, lines) =>
  page.evaluate(([id, lines]) => spool.submit(ticket(id, lines), { id }), [id, lines]);
const settled = (page, id) => page.evaluate((id) => spool.settled(id), id);
const states = (page) => page.evaluate(async () => (await spool.jobs()).map(({ id, state }) => `${id} ${state}`));
const count = (printer, line) => printer.paper.text.split(line).length - 1;

const storedRecords = (page) =>
  page.evaluate(async () => {
    const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await resultOf(indexedDB.open('thermal-receipt-spool:TILL'));
    return resultOf(database.transaction('jobs').objectStore('jobs').getAll());
  });

test('it starts with no click, and one id prints once', async ({ till, page }) => {
  await open(page);
  await Promise.all([submit(page, 'order-1'), submit(page, 'order-1')]);
  expect(await settled(page, 'order-1')).toMatchObject({ state: 'printed', outcome: 'confirmed' });
  await open(page);
  expect(await submit(page, 'order-1')).toMatchObject({ state: 'printed' });
  await submit(page, 'order-2');
  await settled(page, 'order-2');
  expect(till.paper.text).toBe('order-1\norder-2');
});

test('a finished job keeps nothing of its content', async ({ till, page }) => {
  await open(page);
  await page.evaluate(() => spool.submit(ticket('Private name\x07'), { id: 'a' }));
  await settled(page, 'a');
  expect(till.paper.text).toContain('Private name');
  expect(JSON.stringify(await storedRecords(page))).not.toContain('Private');
});

test('jobs wait for an absent printer across a reload, in order', async ({ till, page }) => {
  till.powerOff();
  await open(page);
  for (const id of ['a', 'b', 'c']) await submit(page, id);
  await page.evaluate(() => spool.discard('b'));
  await open(page);
  expect(await states(page)).toEqual(['a queued', 'b discarded', 'c queued']);
  till.powerOn();
  await settled(page, 'c');
  expect(till.paper.text).toBe('a\nc');
});

test('a job that only waits for paper is not in doubt after a reload', async ({ till, page }) => {
  till.set({ paper: 'out' });
  await open(page);
  await submit(page, 'a');
  await expect.poll(() => page.evaluate(() => spool.status.paper)).toBe('out');
  await open(page);
  till.set({ paper: 'ok' });
  expect(await settled(page, 'a')).toMatchObject({ state: 'printed' });
  expect(till.paper.text).toBe('a');
});

test('a reload in mid-job makes it unsure, and it prints again only when asked', async ({ till, page }) => {
  await open(page);
  await submit(page, 'long', 200);
  await submit(page, 'next');
  await expect.poll(() => till.paper.length, { intervals: [20] }).toBeGreaterThan(0);
  till.set({ coverOpen: true });
  await open(page);
  till.set({ coverOpen: false });
  await settled(page, 'next');
  expect(await states(page)).toEqual(['long unsure', 'next printed']);
  expect([count(till, 'long 0 '), count(till, 'long 199 '), count(till, 'next')]).toEqual([1, 0, 1]);
  till.tearOff();
  await page.evaluate(() => spool.reprint('long'));
  expect(await settled(page, 'long')).toMatchObject({ state: 'printed' });
  expect(count(till, 'long ')).toBe(200);
});

test('a second tab prints through the owner, sees its status, and takes over', async ({ till, context, page }) => {
  await open(page);
  await expect.poll(() => page.evaluate(() => spool.isOwner)).toBe(true);
  const other = await open(await context.newPage());
  await Promise.all([submit(other, 'a'), submit(page, 'a')]);
  await settled(other, 'a');
  till.set({ coverOpen: true });
  await expect
    .poll(() => other.evaluate(() => [spool.isOwner, spool.state, spool.status.coverOpen]))
    .toEqual([false, 'connected', true]);
  await submit(other, 'b');
  await page.close();
  till.set({ coverOpen: false });
  expect(await settled(other, 'b')).toMatchObject({ state: 'printed' });
  expect([await other.evaluate(() => spool.isOwner), till.paper.text]).toEqual([true, 'a\nb']);
});

test('close() hands the printer to another tab', async ({ till, context, page }) => {
  await open(page);
  await expect.poll(() => page.evaluate(() => spool.state)).toBe('connected');
  const other = await open(await context.newPage());
  await page.evaluate(() => spool.close());
  await submit(other, 'a');
  await settled(other, 'a');
  expect(till.paper.text).toBe('a');
  await expect(submit(page, 'b')).rejects.toThrow('closed');
});

test('a kitchen without paper does not hold up the till', async ({ till, context, page }) => {
  const kitchen = await attachPrinter(context, 'KITCHEN');
  kitchen.set({ paper: 'out' });
  await open(page);
  await page.evaluate(async () => (await openSpool('KITCHEN')).submit(ticket('soup')));
  await submit(page, 'bill');
  await settled(page, 'bill');
  kitchen.set({ paper: 'ok' });
  await expect.poll(() => [till.paper.text, kitchen.paper.text]).toEqual(['bill', 'soup']);
});

test('it prints offline, under a strict CSP with Trusted Types', async ({ till, context, page }) => {
  await open(page);
  await context.setOffline(true);
  await page.evaluate(() => spool.submit(document.querySelector('thermal-receipt'), { id: 'a' }));
  expect(await settled(page, 'a')).toMatchObject({ state: 'printed' });
  expect(await scan(till.paper.image)).toEqual(['order-7']);
  await expect(page.locator('thermal-receipt canvas')).toBeVisible();
  expect(await page.evaluate(() => window.violations)).toEqual([]);
  await expect(page.evaluate(() => (document.body.innerHTML = ''))).rejects.toThrow('TrustedHTML');
});

test('a job that cannot print fails alone', async ({ till, page }) => {
  await open(page);
  const wide = { version: 1, content: [{ type: 'barcode', symbology: 'code39', value: 'A'.repeat(200) }] };
  await page.evaluate((receipt) => spool.submit(receipt, { id: 'wide' }), wide);
  await submit(page, 'next');
  await settled(page, 'next');
  expect([await states(page), till.paper.text]).toEqual([['wide failed', 'next printed'], 'next']);
});

test('a full store is an error, and the id stays free', async ({ till, context, page, baseURL }) => {
  await page.goto('kiosk.html');
  const devtools = await context.newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(baseURL).origin, quotaSize: 100_000 });
  await open(page);
  const code = await page.evaluate(() => {
    const noise = Uint8Array.from({ length: 2_000_000 }, (_, i) => 32 + ((Math.imul(i, i + 7) >>> 9) % 90));
    return spool.submit(noise, { id: 'a' }).catch((error) => error.code);
  });
  expect(code).toBe('storage-failed');
  await submit(page, 'a');
  await settled(page, 'a');
  expect(till.paper.text).toBe('a');
});

test('an unavailable store is an error', async ({ page }) => {
  await page.addInitScript(() => Object.defineProperty(window, 'indexedDB', { value: undefined }));
  await page.goto('kiosk.html');
  expect(await page.evaluate(() => openSpool('TILL').catch((error) => error.code))).toBe('storage-failed');
});

test('a spool of format version 1 opens whole', async ({ till, page }) => {
  const records = JSON.parse(readFileSync(new URL('spool-v1.fixture.json', import.meta.url), 'utf8'));
  await page.clock.setFixedTime(records[0].updatedAt + 60_000);
  await page.goto('kiosk.html');
  await page.evaluate(async (records) => {
    const request = indexedDB.open('thermal-receipt-spool:TILL', 1);
    request.onupgradeneeded = () => {
      const jobs = request.result.createObjectStore('jobs', { keyPath: 'order', autoIncrement: true });
      jobs.createIndex('id', 'id', { unique: true });
      jobs.createIndex('state', 'state');
      for (const record of records) {
        if (record.content?.bytes) record.content.bytes = Uint8Array.from(record.content.bytes);
        jobs.add(record);
      }
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
  }, records);
  await open(page);
  await settled(page, 'bytes');
  expect(await states(page)).toEqual(['done printed', 'cut-off unsure', 'waiting printed', 'bytes printed']);
  await page.evaluate(() => spool.reprint('cut-off').then(() => spool.settled('cut-off')));
  expect(till.paper.text).toBe('Waiting\nRaw\nCut off');
});
