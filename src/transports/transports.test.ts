import { once } from 'node:events';
import { connect as connectSocket, createServer } from 'node:net';
import { Duplex } from 'node:stream';
import { Printer } from 'thermal-receipt';
import { serial } from 'thermal-receipt/serial';
import { stream } from 'thermal-receipt/stream';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';
import { describe, expect, test } from 'vitest';
import { linesOf, plugIn, resultOf, rig, ticket } from '../testing/rig.fixture.js';
import { usbAccessError } from './usb-errors.js';

const LINES = linesOf('a', 100).join('\n');

describe.each(['usb', 'serial', 'bluetooth'])('the %s chooser', (link) => {
  test('needs a click, and may be closed', async () => {
    const { api, request } = await plugIn(link);
    api.userChooses = false;
    await expect(request()).rejects.toMatchObject({
      code: 'cancelled',
      message: expect.stringMatching(link === 'bluetooth' ? /Bluetooth Classic.*Web Serial/ : /./),
    });
    api.userGesture = false;
    await expect(request()).rejects.toMatchObject({ code: 'needs-click' });
  });
});

describe('WebUSB', () => {
  test('a browser without it says so', async () => {
    await expect(usb.request()).rejects.toMatchObject({ code: 'unsupported' });
    expect(await usb.granted()).toEqual([]);
  });

  test("the chooser lists a known maker's vendor-class printer, but no stranger's device", async () => {
    const known = await plugIn('usb', { plug: { vendorClass: true, vendorId: 0x04b8 } });
    expect((await known.connect()).state).toBe('connected');
    await expect(
      (await plugIn('usb', { plug: { vendorClass: true, vendorId: 0x1234 } })).request(),
    ).rejects.toMatchObject({ code: 'cancelled' });
  });

  test('the interface and endpoints come from the descriptors', async () => {
    const bulk = (direction, endpointNumber) => ({ type: 'bulk', direction, endpointNumber, packetSize: 64 });
    const setting = (alternateSetting, interfaceClass, interfaceProtocol, ...endpoints) => ({
      alternateSetting,
      interfaceClass,
      interfaceProtocol,
      endpoints,
    });
    const interfaces = [
      { interfaceNumber: 0, alternates: [setting(0, 8, 0x50, bulk('out', 1), bulk('in', 1))] },
      {
        interfaceNumber: 2,
        alternates: [
          setting(0, 7, 1, bulk('out', 3)),
          setting(1, 7, 2, bulk('out', 4), bulk('in', 5)),
          setting(2, 7, 4, bulk('out', 6), bulk('in', 7)),
        ],
      },
    ];
    const calls = [];
    const note =
      (name, result) =>
      (...args) => (calls.push([name, ...args.filter(Number.isInteger)].join(' ')), result ?? Promise.resolve());
    const device = {
      configurations: [{ configurationValue: 3, interfaces }],
      ...Object.fromEntries(
        ['open', 'selectConfiguration', 'claimInterface', 'selectAlternateInterface', 'controlTransferIn', 'close'].map(
          (name) => [name, note(name)],
        ),
      ),
      transferIn: note('in', new Promise(() => {})),
      transferOut: note('out', { status: 'ok', bytesWritten: 2 }),
    };
    const [transport] = await usb.granted({
      api: Object.assign(new EventTarget(), { getDevices: async () => [device] }),
    });
    const link = await transport.open({});
    await link.write(new Uint8Array(4));
    await link.close();
    expect(calls).toEqual([
      'open',
      'selectConfiguration 3',
      'claimInterface 2',
      'selectAlternateInterface 2 1',
      'controlTransferIn 1024',
      'in 5 64',
      'out 4',
      'out 4',
      'close',
    ]);
  });

  test.each([
    ['open', /udev rule.*ATTR\{idVendor\}=="0483", ATTR\{idProduct\}=="5743"/],
    ['claim', /other tab.*usblp/],
  ])('a refusal to %s names the remedy', async (step, remedy) => {
    const { plug, connect } = await plugIn();
    plug.refuse = step;
    await expect(connect()).rejects.toMatchObject({ code: 'access-denied', message: expect.stringMatching(remedy) });
    plug.refuse = undefined;
    expect((await connect()).state).toBe('connected');
  });

  test('on Windows the remedy is WinUSB or a COM port', async () => {
    expect((await usbAccessError('open', { vendorId: 1, productId: 2 }, 'Access denied.', 'windows')).message).toMatch(
      /WinUSB.*COM port/,
    );
  });

  test('empty reads and a stalled read do no harm', async () => {
    const { printer, plug, run } = await rig('usb', { plug: { emptyReads: true } });
    plug.stall = 'in';
    expect(await run(resultOf(printer.print(ticket('a', 100))))).toBe('confirmed');
  });

  test('a stalled write is never resumed', async () => {
    const { printer, plug, run, printed } = await rig();
    const job = printer.print(ticket('a', 100), { onProgress: ({ sent }) => sent > 500 && (plug.stall ??= 'out') });
    expect(await run(resultOf(job))).toBe('data-lost/partial');
    await run(printer.print(ticket('next')));
    expect((await printed()).split('\n').at(-1)).toBe('next');
  });

  test('an identical second printer is never taken for the first', async () => {
    const { api, plug, clock, connect } = await plugIn('usb', { plug: { serialNumber: null, granted: true } });
    api.attach(await VirtualPrinter.create({ profile: 'volcora-80', clock }), { serialNumber: null, granted: true });
    const printer = await connect();
    plug.unplug();
    await clock.advance(5000);
    expect(printer.state).toBe('needs-click');
    plug.plugIn();
    await clock.advance(5000);
    expect(printer.state).toBe('connected');
  });
});

describe('Web Serial', () => {
  test('reading goes on after a non-fatal error', async () => {
    const { printer, plug, clock, run } = await rig('serial');
    for (const name of ['FramingError', 'ParityError', 'BreakError', 'BufferOverrunError']) {
      plug.failRead(name);
      await clock.advance(1);
    }
    expect([await run(resultOf(printer.print(ticket('a')))), printer.state]).toEqual(['confirmed', 'connected']);
  });

  test('close() lets the last bytes out', async () => {
    const { printer, run, printed } = await rig('serial', { mute: true, options: { baudRate: 2400 } });
    await run(printer.print(ticket('last')).then(() => printer.close()));
    expect(await printed()).toBe('last');
  });

  test('a port with no USB ids is reopened when it is the only one', async () => {
    const { printer, plug, run } = await rig('serial', { plug: { info: {} } });
    plug.unplug();
    plug.plugIn();
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('confirmed');
  });

  test('bad options are refused before the chooser opens', async () => {
    const { api } = await plugIn('serial');
    await expect(serial.request({ api, flowControl: 'software' })).rejects.toThrow('flowControl must be one of');
    expect(await serial.granted({ api })).toEqual([]);
  });
});

describe('Web Bluetooth', () => {
  test.each([
    ...[20, 64, 200, 512].flatMap((packetSize) => [
      [{ packetSize, withResponse: false }, {}],
      [{ packetSize, withResponse: false }, { packetSize }],
      [{ packetSize }, {}],
    ]),
    [{ longestWrite: 20 }, {}],
    [{ service: 0xff00, write: 0xff02, notify: 0xff01 }, {}],
    [{ service: 0xabcd, write: 1, notify: 2 }, { service: { service: 0xabcd, write: 1, notify: 2 } }],
  ])('everything arrives over %j with %j', async (plug, options) => {
    const { printer, run, printed } = await rig('bluetooth', { plug, options });
    expect([await run(resultOf(printer.print(ticket('a', 100)))), await printed()]).toEqual(['confirmed', LINES]);
  });

  test('without notifications it prints, unconfirmed', async () => {
    const { printer, run, printed } = await rig('bluetooth', { plug: { notify: null } });
    expect([await run(resultOf(printer.print(ticket('a', 100)))), await printed()]).toEqual(['sent', LINES]);
  });
});

test('streams: a TCP printer on loopback, which hangs up in between', async () => {
  const device = await VirtualPrinter.create({ profile: { extends: 'epson-tm-t20', speed: 10_000 } });
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    socket
      .on('data', (bytes) => device.receive(bytes))
      .on('error', () => {})
      .on('close', device.observe({ reply: (bytes) => socket.write(bytes) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const open = async () => {
    const socket = connectSocket({ host: '127.0.0.1', port: server.address().port, noDelay: true });
    await once(socket, 'connect');
    return Duplex.toWeb(socket);
  };
  const printer = await Printer.connect(stream.from(open));
  expect([printer.profile.id, await resultOf(printer.print(ticket('a', 100))), device.tearOff().text]).toEqual([
    'epson-tm-t20',
    'confirmed',
    LINES,
  ]);
  sockets[0].destroy();
  await once(printer, 'statechange');
  expect([await resultOf(printer.print(ticket('b'))), device.paper.text]).toEqual(['confirmed', 'b']);
  await printer.close();
  await once(server.close(), 'close');
});
