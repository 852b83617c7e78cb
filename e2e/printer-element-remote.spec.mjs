// <thermal-printer> with network printers and the bridge, in a browser that has no USB, serial or Bluetooth.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { FakeEposPrint, FakeWebPrnt, VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { axeViolations } from './support/checks.mjs';
import { ROOT } from './support/site.mjs';
import { expect, test } from './support/test.mjs';

const statusOf = (page) => page.locator('thermal-printer').getByRole('status');
const alertOf = (page) => page.locator('thermal-printer').getByRole('alert');
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const print = async (page) => (await page.locator('thermal-receipt').evaluate((receipt) => receipt.print())).outcome;
const stored = (page) => page.evaluate(() => localStorage.getItem('thermal-receipt:printer:till'));

const stops = [];

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(() => server.close().closeAllConnections?.());
  return server.address().port;
}

async function serveWeb(Service, profile) {
  const printer = await VirtualPrinter.create({ profile });
  const service = new Service(printer);
  const server = createHttpServer(async (request, response) => {
    const headers = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
    if (request.method === 'OPTIONS') return response.writeHead(204, headers).end();
    await service.fetch(`http://127.0.0.1${request.url}`, { body: await text(request) }).then(
      async (answer) => response.writeHead(answer.status, headers).end(await answer.text()),
      () => response.destroy(),
    );
  });
  return { printer, service, address: `127.0.0.1:${await listen(server)}` };
}

async function serveBridge(origin, names, flags = [], env = {}) {
  const printers = {};
  const args = ['bridge', '--allow', origin, ...flags];
  for (const name of names) {
    const transport = virtualTransport((printers[name] = await VirtualPrinter.create({ profile: 'epson-tm-t20' })));
    const server = createServer(async (socket) => {
      const link = await transport.open({ data: (bytes) => socket.write(bytes), lost: () => socket.destroy() });
      socket.on('data', (bytes) => link.write(bytes)).on('error', () => {});
    });
    args.push('--printer', `${name}=tcp://127.0.0.1:${await listen(server)}`);
  }
  const spare = createServer();
  const port = await listen(spare);
  await once(spare.close(), 'close');
  const bridge = spawn(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...args, '--port', port], {
    env: { ...process.env, ...env },
  });
  stops.push(() => bridge.kill());
  await once(bridge.stdout, 'data');
  return { printers, port };
}

async function open(page, attributes = '') {
  await page.goto('lab.html');
  await page.evaluate(
    (markup) => void window.lab.mount(markup),
    `<h1>Till</h1><thermal-printer id="till" ${attributes}></thermal-printer><thermal-receipt>Soup</thermal-receipt>`,
  );
}

test.beforeEach(({ page }) =>
  page.addInitScript(() => ['usb', 'serial', 'bluetooth'].forEach((name) => delete Navigator.prototype[name])),
);

test.afterEach(() => stops.splice(0).forEach((stop) => stop()));

test('nothing is loaded for, or asked of, a printer that nobody chose', async ({ page, baseURL }) => {
  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  page.on('websocket', (socket) => asked.push(socket.url()));
  await page.goto('plain.html');
  await expect(page.locator('canvas')).toBeVisible();
  expect(asked.filter((url) => /remote/.test(url))).toEqual([]);
  for (const name of ['Network printer…', 'Bridge…']) {
    await press(page, name);
    await expect(page.locator('input').first()).toBeFocused();
    expect(await axeViolations(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('button', { name })).toBeFocused();
  }
  expect(asked.some((url) => /remote/.test(url))).toBe(true);
  expect(asked.filter((url) => !url.startsWith(baseURL))).toEqual([]);
});

test('the form asks for the model of a network printer, and remembers it', async ({ page }) => {
  const { printer, address } = await serveWeb(FakeWebPrnt, 'star-mc-print2');
  await open(page);
  await press(page, 'Network printer…');
  await page.getByLabel('Model').selectOption('Epson TM-m30III');
  await page.getByLabel('Service').selectOption('Star WebPRNT');
  await expect(page.getByLabel('Model')).toHaveValue('');
  await page.getByLabel('Model').selectOption('Star mC-Print2');
  await page.getByLabel('address').fill(address);
  await page.keyboard.press('Enter');
  await expect(statusOf(page)).toContainText(/Ready.*mC-Print2/);
  await open(page);
  const result = await page.locator('thermal-receipt').evaluate((receipt) => receipt.print());
  expect([result, printer.paper.text]).toEqual([{ outcome: 'confirmed', warnings: [] }, 'Soup']);
  await expect(statusOf(page)).toContainText('mC-Print2');
});

for (const [label, link, Service, profile] of [
  ['Epson ePOS-Print', 'epson', FakeEposPrint, 'epson-tm-t20'],
  ['Star WebPRNT', 'star', FakeWebPrnt, 'star-tsp650'],
])
  test(`${label} is chosen by its address, and remembered`, async ({ page }) => {
    const { printer, address } = await serveWeb(Service, profile);
    await open(page, `profile="${profile}"`);
    await press(page, 'Network printer…');
    await page.getByLabel('Service').selectOption(label);
    await page.getByLabel('address').fill(` ${address} `);
    await page.keyboard.press('Enter');
    await expect(statusOf(page)).toContainText(new RegExp(`Ready.*${address}`));
    await expect(page.getByRole('button')).toHaveText(['Disconnect']);
    await expect(page.getByRole('button')).toBeFocused();
    expect(JSON.parse(await stored(page))).toEqual({
      version: 1,
      device: expect.stringMatching(`^${link}:.*${address}`),
    });
    await open(page, `profile="${profile}"`);
    expect([await print(page), printer.paper.text]).toEqual(['confirmed', 'Soup']);
    await press(page, 'Disconnect');
    expect(await stored(page)).toBe(null);
  });

test('a failure keeps the form, names its cause and is not remembered', async ({ page }) => {
  const { service, address } = await serveWeb(FakeEposPrint, 'epson-tm-t20');
  service.reachable = false;
  await open(page);
  await page.locator('thermal-printer').evaluate((element) => {
    window.failures = [];
    element.addEventListener('connecterror', ({ detail }) => window.failures.push([detail.link, detail.error.code]));
  });
  await press(page, 'Network printer…');
  for (const wrong of ['<b> no', address]) {
    await page.getByLabel('address').fill(wrong);
    await press(page, 'Connect');
    await expect(alertOf(page)).toContainText(wrong);
  }
  expect(await page.evaluate(() => window.failures)).toEqual([
    ['network', 'invalid-argument'],
    ['network', 'disconnected'],
  ]);
  expect(await stored(page)).toBe(null);
  service.reachable = true;
  await press(page, 'Connect');
  await expect(statusOf(page)).toContainText('Ready');
  await expect(alertOf(page)).toBeEmpty();
});

test('a remembered printer that is off is sought until it is on', async ({ lab: page }) => {
  const { service, address } = await serveWeb(FakeEposPrint, 'epson-tm-t20');
  service.reachable = false;
  await page.evaluate(
    (record) => localStorage.setItem('thermal-receipt:printer:till', record),
    `{"version":1,"device":"epson:http://${address}"}`,
  );
  await open(page);
  await expect(alertOf(page)).toContainText(address);
  await expect(page.getByRole('button', { name: 'Disconnect' })).toBeVisible();
  service.reachable = true;
  await expect(statusOf(page)).toContainText('Ready');
  await expect(alertOf(page)).toBeEmpty();
});

test('a spool gets the network printer that was chosen for it again after a reload', async ({ page }) => {
  const { printer, address } = await serveWeb(FakeEposPrint, 'epson-tm-t20');
  const openWithSpool = async () => {
    await open(page);
    await page.evaluate(async () => {
      const connect = (chosen) => chosen && window.lab.Printer.connect(chosen, { profile: 'epson-tm-t20' });
      document.querySelector('thermal-printer').spool = await window.lab.Spool.open({ name: 'till', connect });
    });
  };
  await openWithSpool();
  await press(page, 'Network printer…');
  await page.getByLabel('address').fill(address);
  await press(page, 'Connect');
  await expect(statusOf(page)).toContainText('Ready');
  await openWithSpool();
  expect([await print(page), printer.paper.text]).toEqual(['confirmed', 'Soup']);
});

test('a printer of the bridge is picked by its name, and remembered', async ({ page, baseURL }) => {
  const { printers, port } = await serveBridge(new URL(baseURL).origin, ['Bar', 'Kitchen']);
  await open(page);
  await press(page, 'Bridge…');
  await page.getByLabel('port').fill(String(port));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('group').getByRole('button')).toHaveText(['Bar', 'Kitchen']);
  await expect(page.getByRole('button', { name: 'Bar' })).toBeFocused();
  expect(await axeViolations(page)).toEqual([]);
  await press(page, 'Kitchen');
  await expect(statusOf(page)).toContainText(/Ready.*Kitchen/);
  expect(JSON.parse(await stored(page))).toMatchObject({ version: 1, device: `bridge:Kitchen:${port}` });
  await open(page);
  expect(await print(page)).toBe('confirmed');
  expect([printers.Bar.paper.text, printers.Kitchen.paper.text]).toEqual(['', 'Soup']);

  await open(page, `device="bridge:office:${port}"`);
  await expect(alertOf(page)).toContainText('no printer named "office". It has "Bar", "Kitchen"');
});

test("a tablet names another computer's bridge and its token, in the form or in attributes", async ({
  page,
  baseURL,
}) => {
  // The bridge asks for the token under any address but 127.0.0.1, so a second loopback address stands for the network.
  const [host, token] = ['127.0.0.2', 'a-token-for-the-tablet-0123456789'];
  const env = { THERMAL_RECEIPT_TOKEN: token, HOME: test.info().outputPath() };
  const { printers, port } = await serveBridge(new URL(baseURL).origin, ['Kitchen'], ['--listen', host], env);
  const place = `http://${host}:${port}`;
  await open(page);
  await press(page, 'Bridge…');
  await page.getByLabel('port').fill(String(port));
  await page.getByLabel('address').fill(host);
  await press(page, 'List printers');
  await expect(alertOf(page)).toContainText('refused the token');
  await page.getByLabel('Token').fill(token);
  await press(page, 'List printers');
  await press(page, 'Kitchen');
  await expect(statusOf(page)).toContainText(/Ready.*Kitchen/);
  // This is version 1 of the stored token, which later releases must read.
  const key = `thermal-receipt:bridge:${place}`;
  expect(await page.evaluate((key) => localStorage.getItem(key), key)).toBe(`{"version":1,"token":"${token}"}`);
  await open(page);
  expect(await print(page)).toBe('confirmed');

  await page.evaluate(() => localStorage.clear());
  await open(page, `device="bridge:kitchen:${host}:${port}" token="${token}"`);
  expect([await print(page), printers.Kitchen.paper.text.match(/Soup/g).length]).toEqual(['confirmed', 2]);
});
