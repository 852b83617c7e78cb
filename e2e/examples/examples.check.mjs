// Each example is started as its README says, and is used as a person would use it.
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { join } from 'node:path';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { rawPort, runBridge } from '../support/bridge.mjs';
import { pixelsOf, scan } from '../support/checks.mjs';
import { attachPrinter } from '../support/usb-printer.mjs';
import { cutsOn, expect, screenshot, test, textOn } from './support.mjs';

const press = (scope, name) => scope.getByRole('button', { name }).click();
const symbolsOn = async (page) => (await scan(await pixelsOf(page.locator('thermal-paper canvas')))).sort();
const expectReady = (scope) => expect(scope.locator('thermal-printer').getByRole('status')).toContainText('Ready');

test('script-tag prints the bill from a classic script', async ({ serve, page, till }) => {
  const { url } = await serve('script-tag');
  await page.goto(url);
  await expectReady(page);
  await press(page, 'Print the bill');
  await expect(page.locator('#result')).toHaveText('Printed.');
  expect(await symbolsOn(page)).toEqual(['https://shop.example/r/1042']);
  expect(till.paper.length).toBe(0);
  await screenshot(page);

  till.powerOff();
  await page.goto(`${url}?printer=real`);
  await press(page, 'Print the bill');
  await expect(page.locator('#result')).toHaveText('Not printed.');
  till.powerOn();
  await press(page, 'Connect USB');
  await expectReady(page);
  await press(page, 'Print the bill');
  await expect(page.locator('#result')).toHaveText('Printed.');
  expect(await scan(till.paper.image)).toEqual(['https://shop.example/r/1042']);
});

test('react-till prints on both printers, and recovers from faults in the kitchen', async ({ serve, page, till }) => {
  const { url } = await serve('react-till');
  await page.goto(url);
  const [counter, kitchen] = ['Till', 'Kitchen'].map((name) => page.getByRole('region', { name }));
  async function order(dish) {
    await press(page, dish);
    await press(page, 'Pay');
  }

  await order('Crème brûlée');
  await expect.poll(() => textOn(counter)).toMatch(/^Corner Café Order 1 Crème brûlée €6.20 .*Total €6.20$/);
  await expect.poll(() => textOn(kitchen)).toBe('KITCHEN 1 Crème brûlée');

  await kitchen.getByLabel('No paper').check();
  await order('Tomato soup');
  await expect.poll(() => textOn(counter)).toContain('Order 2 Tomato soup');
  await expect(kitchen).toContainText('Ticket 2 is waiting');
  await press(kitchen, 'Print at the till');
  await expect.poll(() => textOn(counter)).toMatch(/KITCHEN 2 Tomato soup$/);
  await kitchen.getByLabel('No paper').uncheck();

  await press(kitchen, 'Cut the power');
  await order('Croque monsieur');
  await expect(kitchen).toContainText('Ticket 3 was cut off');
  expect(await textOn(kitchen)).not.toMatch(/KITCHEN 2|Croque/);
  // A reload would cut off the till's receipt too, so it must have ended.
  await expect.poll(() => textOn(counter)).toContain('Order 3 Croque monsieur');
  await expect(counter.getByRole('listitem')).toHaveCount(0);
  await screenshot(page);
  await page.reload();
  await press(kitchen, 'Print again');
  await expect.poll(() => textOn(kitchen)).toBe('KITCHEN 3 Croque monsieur');
  await expect(page.getByRole('listitem')).toHaveCount(0);
  expect([await textOn(counter), till.paper.length]).toEqual(['', 0]);

  await page.goto(`${url}?printer=real`);
  await order('Tomato soup');
  await expect.poll(() => till.paper.text).toContain('Order 4');
  await expect(kitchen).toContainText('Ticket 4 is waiting');
});

test('offline-kiosk starts and prints after its server has stopped', async ({ serve, context, page, till }) => {
  const app = await serve('offline-kiosk');
  await page.goto(app.url);
  await expect(page.getByText('This kiosk can now start offline')).toBeVisible();
  await app.stop();
  await (await context.newCDPSession(page)).send('Network.clearBrowserCache');

  await page.reload();
  await press(page, 'Take a number');
  await expect(page.locator('#message')).toHaveText('Your number is 1. Please take your ticket.');
  expect([await textOn(page), await symbolsOn(page)]).toEqual(['Your number 1', ['https://shop.example/queue/1']]);
  await screenshot(page);

  await page.goto(`${app.url}?printer=real`);
  await press(page, 'Take a number');
  await expect(page.locator('#message')).toHaveText('Your number is 2. Please take your ticket.');
  expect(await scan(till.paper.image)).toEqual(['https://shop.example/queue/2']);
  till.set({ paper: 'out' });
  await expect(page.getByRole('button', { name: 'Out of service' })).toBeDisabled();
});

test('node-script prints with a logo, and ends', async ({ start }) => {
  const virtual = start('node-script');
  expect(await virtual.ended, virtual.output).toBe(0);
  expect(virtual.output).toMatch(/The receipt is confirmed\.\s+Corner Café[^]*Total +€13\.20/);
  const picture = await loadImage(join(process.env.EXAMPLES, 'node-script/paper.png'));
  const drawing = createCanvas(picture.width, picture.height).getContext('2d');
  drawing.drawImage(picture, 0, 0);
  expect(await scan(drawing.getImageData(0, 0, picture.width, picture.height))).toEqual([
    'https://shop.example/r/1042',
  ]);
  // The middle of the logo is a black cup, larger than any letter.
  const cup = drawing.getImageData(picture.width / 2 - 40, 50, 70, 30).data;
  expect(new Set(cup.filter((_, i) => i % 4 === 0))).toEqual(new Set([0]));

  const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
  const { port, close } = await rawPort(device);
  const real = start('node-script', ['127.0.0.1', String(port)]);
  await real.ended.finally(close);
  expect(real.status, real.output).toBe(0);
  expect([device.paper.text, cutsOn(device.paper).length]).toEqual([expect.stringContaining('Crème brûlée'), 1]);

  const absent = start('node-script', ['127.0.0.1', String(port)]);
  expect([await absent.ended, absent.output]).toEqual([1, expect.stringContaining('could not be reached')]);
});

test('online-orders prints an order from its form', async ({ serve, page }) => {
  const app = await serve('online-orders');
  await page.goto(app.url);
  await page.getByLabel('Your name').fill('Zoë');
  await page.getByLabel('Note').fill('<b>No salt</b>');
  await press(page, 'Order');
  await expect(page.getByRole('status')).toHaveText('The kitchen has your order.');
  await expect.poll(() => app.output).toMatch(/ONLINE \w{8}\nTomato soup\nFor Zoë\n<b>No salt<\/b>/);
  await screenshot(page);
});

test('online-orders prints an id once on a bridge that is named, and tells of failures', async ({ serve }) => {
  const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
  const printer = await rawPort(device);
  const env = { THERMAL_RECEIPT_TOKEN: crypto.randomUUID() };
  const program = join(process.env.EXAMPLES, 'node_modules/thermal-receipt/dist/thermal-receipt.mjs');
  const bridge = await runBridge({ kitchen: `tcp://127.0.0.1:${printer.port}` }, { env, program });
  try {
    const { url } = await serve('online-orders', { ...env, BRIDGE_URL: `http://127.0.0.1:${bridge.port}` });
    const put = async (id, order) =>
      (await fetch(`${url}orders/${id}`, { method: 'PUT', body: JSON.stringify(order) })).status;
    const order = { name: 'Zoë', dish: 'Soup' };
    expect(await Promise.all([put('a', order), put('a', order), put('b', { name: 1 })])).toEqual([202, 202, 400]);
    expect(await put('c', order)).toBe(202);
    await expect.poll(async () => (await fetch(`${url}orders/c`)).json()).toEqual({ state: 'printed' });
    expect(device.paper.text.match(/ONLINE \w/g)).toEqual(['ONLINE a', 'ONLINE c']);
    await bridge.close();
    expect(await put('d', order)).toBe(502);
  } finally {
    await bridge.close();
    printer.close();
  }
});

test('price-tags prints one label for each tag', async ({ serve, context, page }) => {
  const profile = { extends: 'generic-tspl', label: { width: '50mm', height: '30mm' } };
  const device = await attachPrinter(context, 'LABELS', profile);
  const { url } = await serve('price-tags');
  await page.goto(url);
  await expectReady(page);
  await press(page, 'Print the tags');
  await expect(page.locator('#result')).toHaveText('Printed.');
  await expect(page.locator('thermal-paper .label')).toHaveCount(3);
  expect(await symbolsOn(page)).toEqual(['2000000000015', '2000000000022', '2000000000039']);
  await screenshot(page);

  await page.goto(`${url}?printer=real`);
  await press(page, 'Connect USB');
  await expectReady(page);
  for (const [name, count] of Object.entries({ Espresso: '0', Crème: '2', grinder: '0' }))
    await page.getByLabel(name).fill(count);
  await press(page, 'Print the tags');
  await expect(page.locator('#result')).toHaveText('Printed.');
  const { paper } = device;
  expect(cutsOn(paper)).toHaveLength(2);
  for (const top of [0, 240]) expect(await scan(paper.slice(top, 240))).toEqual(['2000000000022']);
});
