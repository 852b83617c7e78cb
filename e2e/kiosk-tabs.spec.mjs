import { count, open, openConnected, settled, states, submit } from './support/kiosk.mjs';
import { expect, test } from './support/test.mjs';
import { attachPrinter } from './support/usb-printer.mjs';

/* global spool, ticket, granted, errors */

const KEY = 'thermal-receipt-spool:TILL';
const isOwner = (page) => page.evaluate(() => spool.isOwner);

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

test('every tab knows the printer, sees progress, encodes for it and clears its jam', async ({
  till,
  context,
  page,
}) => {
  await openConnected(page);
  await page.evaluate(() => spool.printer.storeLogos({ shop: { pixels: new ImageData(8, 8) } }));
  const other = await openConnected(await context.newPage());
  const seen = await other.evaluate(async () => {
    const receipt = { version: 1, content: [{ type: 'logo', name: 'shop' }] };
    const job = await spool.encode(receipt);
    const progress = new Promise((resolve) => spool.addEventListener('progress', ({ detail }) => resolve(detail.id)));
    await spool.submit(receipt, { id: 'a' });
    return [spool.profile.id, spool.profileSource, spool.device.serialNumber, job.profile.id, await progress];
  });
  expect(seen).toEqual(['volcora-80', 'given', 'TILL', 'volcora-80', 'a']);
  await settled(other, 'a');
  till.set({ error: 'cutter' });
  await expect.poll(() => other.evaluate(() => spool.status.error)).toBe('cutter');
  await other.evaluate(() => spool.recover());
  await expect.poll(() => till.sensors.error).toBe(null);
});

test('connect() has the owner look for the printer now, and tells how that went', async ({ till, context, page }) => {
  till.powerOff();
  await open(page);
  const other = await open(await context.newPage());
  await expect(other.evaluate(() => spool.connect())).rejects.toThrow('found no printer');
  till.powerOn();
  expect(await other.evaluate(() => spool.connect().then(() => spool.state))).toBe('connected');
});

test('a device that is chosen in any tab is used, once the running job is over', async ({ till, context, page }) => {
  const chosen = await attachPrinter(context, 'CHOSEN');
  await openConnected(page);
  await open(await context.newPage());
  const third = await open(await context.newPage());
  await submit(page, 'long', 100);
  await submit(page, 'next');
  await expect.poll(() => till.paper.length, { intervals: [20] }).toBeGreaterThan(0);
  till.set({ coverOpen: true });
  await third.evaluate(async () => void (window.connecting = spool.connect(await granted('CHOSEN'))));
  till.set({ coverOpen: false });
  await third.evaluate(() => window.connecting);
  await settled(page, 'next');
  expect([count(till, 'long '), chosen.paper.text, await isOwner(third)]).toEqual([100, 'next', true]);
  expect(await page.evaluate(() => [spool.device.serialNumber, spool.profile.id])).toEqual(['CHOSEN', 'volcora-80']);
});

test('an owner that the browser freezes gives way, and joins the line when it resumes', async ({
  till,
  context,
  page,
}) => {
  await openConnected(page);
  const other = await openConnected(await context.newPage());
  // Playwright keeps every page visible, and the browser freezes only hidden ones.
  await page.evaluate(() => document.dispatchEvent(new Event('freeze')));
  await submit(other, 'a');
  await settled(other, 'a');
  await page.evaluate(() => document.dispatchEvent(new Event('resume')));
  await other.close();
  await submit(page, 'b');
  await settled(page, 'b');
  expect(till.paper.text).toBe('a\nb');
});

test('an owner that hangs loses the lock, and nothing prints twice when it wakes', async ({ till, context, page }) => {
  await openConnected(page);
  const other = await openConnected(await context.newPage());
  const devtools = await context.newCDPSession(page);
  await devtools.send('Debugger.enable');
  await devtools.send('Debugger.pause');
  await submit(other, 'a');
  await expect.poll(() => isOwner(other), { timeout: 40_000, intervals: [200] }).toBe(true);
  await devtools.send('Debugger.disable');
  await settled(other, 'a');
  await submit(page, 'b');
  await settled(page, 'b');
  expect([till.paper.text, await isOwner(page)]).toEqual(['a\nb', false]);
});

test('an owner whose database a newer release upgrades finishes its job and gives way', async ({
  till,
  context,
  page,
}) => {
  await openConnected(page);
  const newer = await context.newPage();
  await newer.goto('kiosk.html');
  await submit(page, 'long', 100);
  await submit(page, 'next');
  await page.evaluate(() => void (window.waiting = spool.settled('next').catch(({ message }) => message)));
  await expect.poll(() => till.paper.length, { intervals: [20] }).toBeGreaterThan(0);
  const found = await newer.evaluate(async (key) => {
    const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await resultOf(indexedDB.open(key, 2));
    const records = await resultOf(database.transaction('jobs').objectStore('jobs').getAll());
    return navigator.locks.request(key, () => records.map(({ state }) => state));
  }, KEY);
  expect([found[0], count(till, 'long ')]).toEqual(['printed', 100]);
  expect(await page.evaluate(async () => [spool.state, spool.isOwner, errors])).toEqual([
    'closed',
    false,
    [expect.stringContaining('newer release')],
  ]);
  if (found[1] === 'queued') expect(await page.evaluate(() => window.waiting)).toContain('Reload');
  await expect(open(page)).rejects.toThrow('newer release');
});

test('an owner of release 1.0 is understood, and never robbed of its lock', async ({ till, context, page }) => {
  // All that such an owner shows to other tabs.
  await page.goto('kiosk.html');
  await page.evaluate((key) => {
    const channel = new BroadcastChannel(key);
    window.heard = [];
    channel.onmessage = ({ data }) => {
      window.heard.push(data);
      if (data.type === 'hello') channel.postMessage({ type: 'printer', state: 'connected', status: { paper: 'out' } });
    };
    return new Promise((resolve) => navigator.locks.request(key, () => new Promise(() => resolve())));
  }, KEY);
  const other = await context.newPage();
  await other.clock.install();
  await openConnected(other);
  await submit(other, 'a');
  expect(await other.evaluate(() => [spool.status.paper, spool.profile])).toEqual(['out', undefined]);
  for (let i = 0; i < 12; i++) await other.clock.runFor(2000);
  expect([await isOwner(other), await states(other)]).toEqual([false, ['a queued']]);
  expect(await page.evaluate(() => window.heard)).toContainEqual({
    type: 'job',
    job: expect.objectContaining({ id: 'a' }),
  });
  await page.close();
  await other.evaluate(() => spool.submit(ticket('b'), { id: 'b' }).then(() => spool.settled('b')));
  expect(till.paper.text).toBe('a\nb');
});
