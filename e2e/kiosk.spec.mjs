import { readFileSync } from 'node:fs';
import { scan } from './support/checks.mjs';
import { count, open, openConnected, settled, states, submit } from './support/kiosk.mjs';
import { expect, test } from './support/test.mjs';
import { attachPrinter } from './support/usb-printer.mjs';

/* global spool, ticket, openSpool, encode, errors, Spool */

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

const WIDE = { version: 1, content: [{ type: 'barcode', symbology: 'code39', value: 'A'.repeat(200) }] };
const verdict = (page, content) =>
  page.evaluate(
    (content) =>
      spool.submit(content, { id: 'a' }).then(
        ({ state }) => state,
        ({ code }) => code,
      ),
    content,
  );

test('a job that turns out not to suit the printer fails alone', async ({ till, page }) => {
  till.powerOff();
  await open(page);
  expect(await verdict(page, WIDE)).toBe('queued');
  await page.evaluate(async () =>
    spool.submit(await encode(ticket('wider'), { profile: { extends: 'volcora-80', width: 832 } }), { id: 'wider' }),
  );
  await submit(page, 'next');
  till.powerOn();
  await settled(page, 'next');
  expect([await states(page), till.paper.text]).toEqual([['a failed', 'wider failed', 'next printed'], 'next']);
});

test('submit() refuses what print() refuses, in every tab, and the id stays free', async ({ till, context, page }) => {
  await openConnected(page);
  const other = await openConnected(await context.newPage());
  for (const tab of [page, other]) {
    expect(await verdict(tab, WIDE)).toBe('does-not-fit');
    expect(await verdict(tab, null)).toBe('invalid-receipt');
    const job = tab.evaluate(async () => spool.submit(await encode(ticket('a'), { profile: 'star-tsp650' })));
    await expect(job).rejects.toThrow('encoded for');
  }
  await other.evaluate(() => {
    const late = new Promise((resolve) => setTimeout(resolve, 200, ticket('a')));
    return Promise.all([spool.submit(late, { id: 'a' }), spool.submit(ticket('b'), { id: 'b' })]);
  });
  await settled(other, 'b');
  expect(till.paper.text).toBe('a\nb');
});

test('with no printer yet, submit() refuses what no printer would take', async ({ page }) => {
  await open(page);
  const barcode = { type: 'barcode', symbology: 'ean13', value: '4006381333930' };
  expect(await verdict(page, { version: 1, content: [barcode] })).toBe('invalid-receipt');
  expect(await verdict(page, { version: 1, content: [{ type: 'image', src: 'missing.png' }] })).toBe('image-failed');
  expect(await verdict(page, { version: 1, content: [{ type: 'logo', name: 'stored later' }] })).toBe('queued');
});

test('a job whose code does not load lets the others by, and prints after a reload', async ({ till, page }) => {
  await page.route(/\/writer-/, (route) => route.abort());
  await open(page);
  expect(await verdict(page, { version: 1, content: [{ type: 'barcode', symbology: 'aztec', value: '7' }] })).toBe(
    'queued',
  );
  await submit(page, 'b');
  await settled(page, 'b');
  expect(await states(page)).toEqual(['a queued', 'b printed']);
  expect(await page.evaluate(() => errors[0])).toMatch(/^load-failed/);
  await page.unrouteAll();
  await open(page);
  await settled(page, 'a');
  expect(await scan(till.paper.image)).toEqual(['7']);
});

const CLEARINGS = {
  async browser(page) {
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Storage.clearDataForOrigin', {
      origin: new URL(page.url()).origin,
      storageTypes: 'indexeddb',
    });
  },
  app: (page) => page.evaluate(() => void indexedDB.deleteDatabase('thermal-receipt-spool:TILL')),
};

for (const [who, clear] of Object.entries(CLEARINGS))
  test(`storage that the ${who} clears is an error in every tab, and ends the waits`, async ({
    till,
    context,
    page,
  }) => {
    till.set({ paper: 'out' });
    const tabs = [await openConnected(page), await open(await context.newPage())];
    await page.evaluate(() => spool.submit(ticket('lost'), { id: 'a' }));
    for (const tab of tabs)
      await tab.evaluate(() => {
        window.waiting = spool.settled('a').catch(({ code }) => code);
        return spool.jobs();
      });
    await clear(page);
    for (const tab of tabs) {
      expect(await tab.evaluate(() => window.waiting)).toBe('storage-failed');
      await expect.poll(() => tab.evaluate(() => errors.join())).toMatch(/storage-failed: .*cleared/);
    }
    await submit(page, 'a');
    till.set({ paper: 'ok' });
    await settled(page, 'a');
    expect(till.paper.text).toBe('a');
  });

test('the app can learn whether its storage is persistent', async ({ context, page }) => {
  await open(page);
  expect(await page.evaluate(() => spool.persisted())).toBe(false);
  const devtools = await context.newCDPSession(page);
  const { browserContextId } = (await devtools.send('Target.getTargetInfo')).targetInfo;
  await devtools.send('Browser.grantPermissions', { permissions: ['durableStorage'], browserContextId });
  await open(page);
  expect(await page.evaluate(() => spool.persisted())).toBe(true);
});

test('an id outlasts a jump of the clock, and is forgotten once the days have passed', async ({ till, page }) => {
  const DAY = 86_400_000;
  await page.clock.install({ time: 0 });
  await open(page);
  await submit(page, 'a');
  await settled(page, 'a');
  await page.clock.setSystemTime(20_000 * DAY);
  await openConnected(page);
  expect(await submit(page, 'a')).toMatchObject({ state: 'printed' });
  for (let i = 0; i < 2; i++) await page.clock.fastForward(16 * DAY);
  await expect.poll(() => states(page)).toEqual([]);
  await submit(page, 'a');
  await settled(page, 'a');
  expect(till.paper.text).toBe('a\na');
});

test('a connect() that never returns holds up neither a wait with a signal nor close()', async ({ page }) => {
  await page.goto('kiosk.html');
  const result = await page.evaluate(async () => {
    const spool = await Spool.open({ name: 'TILL', connect: () => new Promise(() => {}) });
    const { id } = await spool.submit(ticket('a'));
    const { code } = await spool.settled(id, { signal: AbortSignal.timeout(50) }).catch((error) => error);
    const [{ state }] = await spool.jobs();
    await spool.close();
    return [code, state, spool.state];
  });
  expect(result).toEqual(['aborted', 'queued', 'closed']);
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

for (const fixture of ['spool-v1.fixture.json', 'spool-v1-optional-fields.fixture.json'])
  test(`the spool of ${fixture} opens whole`, async ({ till, page }) => {
    const records = JSON.parse(readFileSync(new URL(fixture, import.meta.url), 'utf8'));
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
