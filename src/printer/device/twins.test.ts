import { preload, Printer } from 'thermal-receipt';
import { serial } from 'thermal-receipt/serial';
import { FakeSerial, FakeUsb, SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';
import { describe, expect, test } from 'vitest';
import { memoryStore } from '../../support/storage.js';
import { resultOf, ticket } from '../../testing/rig.fixture.js';

const profile = 'epson-tm-t20';

describe.each([
  ['USB without serial numbers', usb, FakeUsb, { serialNumber: null }],
  ['USB with one serial number', usb, FakeUsb, { serialNumber: '0123' }],
  ['serial adapters', serial, FakeSerial, {}],
])('two printers on %s', (_, link, Fake, plugOptions) => {
  async function shop(serialNumbers) {
    await preload();
    const [clock, api, storage] = [new SimulatedClock(), new Fake(), memoryStore()];
    const connect = (transport, more) => clock.run(Printer.connect(transport, { profile, clock, storage, ...more }));
    const granted = () => link.granted({ api, clock });
    const [devices, plugs, printers] = [[], [], []];
    // One after the other, so that the first does not see the second when it connects.
    for (const serialNumber of serialNumbers) {
      devices.push(await VirtualPrinter.create({ profile, clock, serialNumber }));
      plugs.push(api.attach(devices.at(-1), { ...plugOptions, granted: true }));
      printers.push(await connect((await granted()).at(-1)));
    }
    const returnInReverse = async () => {
      for (const plug of plugs) plug.unplug();
      for (const plug of plugs.toReversed()) {
        await clock.advance(5000);
        plug.plugIn();
      }
      await clock.advance(10_000);
    };
    const print = async () => {
      await clock.run(Promise.all(printers.map((printer, i) => resultOf(printer.print(ticket(['slip', 'soup'][i]))))));
      return devices.map(({ paper }) => paper.text);
    };
    return { clock, api, devices, plugs, printers, connect, granted, returnInReverse, print };
  }

  test('are told apart by the serial numbers that they give', async () => {
    const { returnInReverse, print } = await shop(['A', 'B']);
    await returnInReverse();
    expect(await print()).toEqual(['slip', 'soup']);
  });

  test('need a click if those are the same, and then go on', async () => {
    const { returnInReverse, printers, print, clock, api } = await shop(['A', 'A']);
    await returnInReverse();
    expect(printers.map(({ state }) => state)).toEqual(['needs-click', 'needs-click']);
    for (const printer of printers) await clock.run(printer.reconnect(await link.request({ api, clock })));
    expect(await print()).toEqual(['slip', 'soup']);
  });

  test('need none while the other has stayed', async () => {
    const { plugs, clock, print } = await shop(['A', 'A']);
    plugs[0].unplug();
    await clock.advance(3000);
    plugs[0].plugIn();
    await clock.advance(3000);
    expect(await print()).toEqual(['slip', 'soup']);
  });

  test.each([
    [
      ['A', 'B'],
      ['needs-click', 'B'],
    ],
    [
      ['A', 'A'],
      ['needs-click', 'needs-click'],
    ],
  ])('after a reload, with %j, only proof counts', async (serialNumbers, expected) => {
    const { printers, clock, connect, granted } = await shop(serialNumbers);
    const remembered = { signature: printers[1].signature };
    await clock.run(Promise.all(printers.map((printer) => printer.close())));
    const results = [];
    for (const transport of await granted())
      results.push(
        await connect(transport, { remembered }).then(
          ({ signature }) => signature,
          ({ code }) => code,
        ),
      );
    expect(results).toEqual(expected);
  });
});

test('a record of twins in format 1 opens, and counts while one of them is absent', async () => {
  await preload();
  const [clock, api, storage] = [new SimulatedClock(), new FakeSerial(), memoryStore()];
  storage.setItem('thermal-receipt:twins:serial:1027:24577:', '{"version":1,"count":2,"signatures":["A","B"]}');
  api.attach(await VirtualPrinter.create({ profile, clock, serialNumber: 'B' }), { granted: true });
  const [transport] = await serial.granted({ api, clock });
  const connecting = Printer.connect(transport, { profile, clock, storage, remembered: { signature: 'A' } });
  await expect(clock.run(connecting)).rejects.toMatchObject({ code: 'needs-click' });
});
