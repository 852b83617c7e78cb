import { preload, Printer } from 'thermal-receipt';
import { serial } from 'thermal-receipt/serial';
import { stream } from 'thermal-receipt/stream';
import { SimulatedClock, VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { picture } from '../testing/paper.fixture.js';
import { linesOf, plugIn, resultOf, rig, ticket } from '../testing/rig.fixture.js';

const profile = 'epson-tm-t20';
const NEVER = new Promise(() => {});
const withLogo = {
  version: 1,
  content: [{ type: 'image', pixels: picture(384, 200, (x) => (x % 6 < 2 ? 0 : 255)) }, ...ticket('item', 15).content],
};

afterEach(() => vi.unstubAllGlobals());

async function bench() {
  await preload();
  const clock = new SimulatedClock();
  return { clock, device: await VirtualPrinter.create({ profile, clock }) };
}

describe('links', () => {
  async function overSockets() {
    const { clock, device } = await bench();
    const sockets = [];
    const open = async () => {
      const socket = { dead: false, closed: false };
      let input;
      const readable = new ReadableStream({ start: (controller) => void (input = controller) });
      const link = await virtualTransport(device).open({ data: (bytes) => socket.dead || input.enqueue(bytes) });
      const close = () => {
        socket.closed = true;
        return link.close();
      };
      sockets.push(socket);
      return { readable, writable: new WritableStream({ write: (bytes) => socket.dead || link.write(bytes), close }) };
    };
    const printer = await clock.run(Printer.connect(stream.from(open, { clock }), { profile, clock }));
    return { clock, device, sockets, printer };
  }

  test.each([0, 60_000])('a socket that died %i ms before a job is closed and opened again', async (idle) => {
    const { clock, device, sockets, printer } = await overSockets();
    sockets[0].dead = true;
    await clock.advance(idle);
    expect([await clock.run(resultOf(printer.print(ticket('a')))), device.paper.text]).toEqual(['confirmed', 'a']);
    expect(sockets.map(({ closed }) => closed)).toEqual([true, false]);
  });

  test('a socket that opens after its deadline is closed', async () => {
    const { clock } = await bench();
    const close = vi.fn();
    const late = () =>
      new Promise((resolve) => clock.after(17_000, () => resolve({ writable: new WritableStream({ close }) })));
    await expect(clock.run(Printer.connect(stream.from(late, { clock }), { profile, clock }))).rejects.toThrow('15 s');
    await clock.advance(5000);
    expect(close).toHaveBeenCalledOnce();
  });

  test('opening any device has a deadline, and one that opens later is closed', async () => {
    const { clock } = await bench();
    const close = vi.fn(async () => {});
    const open = () => new Promise((resolve) => clock.after(60_000, () => resolve({ close })));
    const connecting = Printer.connect({ info: { link: 'own' }, open }, { profile, clock });
    await expect(clock.run(connecting)).rejects.toMatchObject({ code: 'timeout' });
    await clock.advance(60_000);
    expect(close).toHaveBeenCalledOnce();
  });

  test('a device that never finishes closing holds up neither the next link nor close()', async () => {
    const { clock, device } = await bench();
    const direct = virtualTransport(device);
    const open = async (listener) => ({ ...(await direct.open(listener)), close: () => NEVER });
    const printer = await clock.run(Printer.connect({ info: direct.info, open }, { profile, clock }));
    device.powerOff();
    device.powerOn();
    expect(await clock.run(resultOf(printer.print(ticket('a'))))).toBe('confirmed');
    await clock.run(printer.close());
    expect(printer.state).toBe('closed');
  });

  test.each([
    [{ plug: { oneWay: true } }, 9, 'sent'],
    [{ plug: { oneWay: true } }, 12, 'timeout/partial'],
    [{ mute: true }, 9, 'sent'],
    [{ model: 'pos-58' }, 9, 'sent'],
  ])('a blocked link that cannot say why (%j), after %i minutes: %s', async (settings, minutes, expected) => {
    const { printer, device, clock, run } = await rig('usb', settings);
    const onProgress = vi.fn().mockImplementationOnce(() => device.set({ paper: 'out' }));
    const job = resultOf(printer.print(await printer.encode(withLogo), { onProgress }));
    await clock.advance(minutes * 60_000);
    device.set({ paper: 'ok' });
    expect(await run(job)).toBe(expected);
  });
});

test('a stop that blocks the last query of a job is waited for too', async () => {
  const settings = { model: 'pos-58', plug: { handshake: 'hardware' }, options: { flowControl: 'hardware' } };
  const { printer, device, clock, run } = await rig('serial', settings);
  const fillBuffer = () => {
    device.set({ paper: 'out' });
    device.receive(new Uint8Array(device.room));
  };
  printer.addEventListener('progress', ({ detail }) => detail.sent === detail.total && fillBuffer());
  const job = resultOf(printer.print(await printer.encode(ticket('a'))));
  await clock.advance(60_000);
  device.set({ paper: 'ok' });
  expect(await run(job)).toBe('sent');
});

test.each([25_000, 3_600_000])(
  '%i ms in which the page did not run are not the silence of the printer',
  async (length) => {
    const { clock, device } = await bench();
    let resumeAt = 0;
    const whenRunning = (callback) =>
      clock.now() < resumeAt ? clock.after(resumeAt - clock.now(), callback) : callback();
    const page = {
      now: () => clock.now(),
      after(delay, callback) {
        let cancelled = false;
        clock.after(delay, () => whenRunning(() => cancelled || callback()));
        return () => (cancelled = true);
      },
    };
    const direct = virtualTransport(device);
    const open = (listener) => direct.open({ ...listener, data: (bytes) => whenRunning(() => listener.data(bytes)) });
    const printer = await clock.run(Printer.connect({ info: direct.info, open }, { profile, clock: page }));
    const job = resultOf(printer.print(await printer.encode(ticket('a', 30))));
    await clock.advance(100);
    device.set({ paper: 'out' });
    await clock.advance(50);
    resumeAt = clock.now() + length;
    await clock.advance(length + 2000);
    device.set({ paper: 'ok' });
    expect([await clock.run(job), device.paper.text.split('\n')]).toEqual(['confirmed', linesOf('a', 30)]);
  },
);

test.each([
  ['xon-xoff', 9600],
  ['dtr-dsr', 19_200],
  ['hardware', 38_400],
  ['hardware', 115_200],
  ['auto', 9600],
])('a hidden tab prints with %s at %i baud in nearly the same simulated time', async (flowControl, baudRate) => {
  const document = { hidden: false };
  const { api, clock, device, run, request } = await plugIn('serial', {
    model: profile,
    plug: { handshake: flowControl === 'auto' ? 'none' : flowControl },
  });
  const onWholeSeconds = (delay) => Math.ceil((clock.now() + delay) / 1000) * 1000 - clock.now();
  const tab = {
    now: () => clock.now(),
    after: (delay, f) => clock.after(document.hidden ? onWholeSeconds(delay) : delay, f),
  };

  await request();
  const [transport] = await serial.granted({ api, clock: tab, flowControl, baudRate });
  const printer = await run(Printer.connect(transport, { profile, clock: tab }));
  const job = await printer.encode(withLogo);
  vi.stubGlobal('document', document);
  const times = [];
  for (document.hidden of [false, true]) {
    const start = clock.now();
    expect(await run(resultOf(printer.print(job)))).toBe('confirmed');
    times.push(clock.now() - start);
  }
  expect([times[1] < times[0] * 1.2, device.lostBytes]).toEqual([true, 0]);
});

test('in a hidden tab, a job does not start on a printer that lost power just after it was synchronised', async () => {
  const model = 'star-tsp650';
  const { api, clock, device, run, request } = await plugIn('serial', { model });
  const onWholeSeconds = (delay) => Math.ceil((clock.now() + delay) / 1000) * 1000 - clock.now();
  const tab = { now: () => clock.now(), after: (delay, f) => clock.after(onWholeSeconds(delay), f) };
  await request();
  const [transport] = await serial.granted({ api, clock: tab, baudRate: 115_200 });
  const printer = await run(Printer.connect(transport, { profile: model, clock: tab }));
  // A query leaves a Star to be synchronised again before the next job.
  await run(printer.identify());
  const printing = resultOf(printer.print(ticket('soup')));
  clock.after(300, () => device.powerOff());
  clock.after(3000, () => device.powerOn());
  expect([await run(printing), device.paper.text.trim()]).toEqual(['confirmed', 'soup']);
});
