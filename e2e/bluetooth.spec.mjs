// Chromium's own Web Bluetooth, with the peripheral played through DevTools.
import { VirtualPrinter } from 'thermal-receipt/testing';
import { expect, test } from './support/test.mjs';

const address = '02:00:00:00:00:01';
const uuid = (short) => `0000${short}-0000-1000-8000-00805f9b34fb`;

/** A real click, since on a busy machine the chooser can miss the gesture that `evaluate` only pretends. */
async function chooseByClick(page) {
  await page.evaluate(() => {
    const button = document.body.appendChild(document.createElement('button'));
    button.textContent = 'Connect';
    button.addEventListener('click', () => (window.chosen = window.lab.bluetooth.request()));
  });
  await page.getByRole('button', { name: 'Connect' }).click();
}

for (const [mode, properties, longest] of [
  ['write-with-response', { write: true }, 180],
  ['write-without-response', { writeWithoutResponse: true }, 20],
])
  test(`a job arrives whole with ${mode}`, async ({ playwright, launchOptions, baseURL }) => {
    // The emulated adapter belongs to the whole browser, so each test has its own.
    const browser = await playwright.chromium.launch(launchOptions);
    const devtools = await browser.newBrowserCDPSession();
    const send = (method, parameters) => devtools.send(`BluetoothEmulation.${method}`, parameters);
    const printer = await VirtualPrinter.create({ profile: 'volcora-80' });
    const writes = [];
    await send('enable', { state: 'powered-on', leSupported: true });
    await send('simulatePreconnectedPeripheral', {
      address,
      name: 'Printer',
      manufacturerData: [],
      knownServiceUuids: [uuid('18f0')],
    });
    const { serviceId } = await send('addService', { address, serviceUuid: uuid('18f0') });
    await send('addCharacteristic', { serviceId, characteristicUuid: uuid('2af1'), properties });
    devtools.on('BluetoothEmulation.gattOperationReceived', ({ type }) =>
      send('simulateGATTOperationResponse', { address, type, code: 0 }),
    );
    devtools.on('BluetoothEmulation.characteristicOperationReceived', ({ characteristicId, type, data, writeType }) => {
      const bytes = Buffer.from(data, 'base64');
      writes.push({ writeType, length: bytes.length });
      printer.receive(bytes);
      if (properties.write) void send('simulateCharacteristicOperationResponse', { characteristicId, type, code: 0 });
    });

    const page = await browser.newPage({ baseURL });
    await page.goto('lab.html');
    const chooser = await page.context().newCDPSession(page);
    await chooser.send('DeviceAccess.enable');
    // Only once: the event repeats as the list changes, and a second choice crashes the browser.
    chooser.once('DeviceAccess.deviceRequestPrompted', ({ id }) =>
      chooser.send('DeviceAccess.selectPrompt', { id, deviceId: address }),
    );
    const lines = Array.from({ length: 80 }, (_, i) => `Line ${i} `.padEnd(48, '.'));
    await chooseByClick(page);
    const { outcome } = await page.evaluate(async (text) => {
      const connected = await window.lab.Printer.connect(await window.chosen, { profile: 'volcora-80' });
      return connected.print({ version: 1, content: [{ type: 'text', text }] });
    }, lines.join('\n'));

    await expect.poll(() => printer.paper.text.split('\n')).toEqual(lines);
    expect([outcome, printer.lostBytes]).toEqual(['sent', 0]);
    expect([...new Set(writes.map(({ writeType }) => writeType))]).toEqual([mode]);
    expect(Math.max(...writes.map(({ length }) => length))).toBe(longest);
    await browser.close();
  });
