import { encode, Printer, PrintError } from 'thermal-receipt';
import { serial } from 'thermal-receipt/serial';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';
import { describe, expect, test } from 'vitest';
import { memoryStore } from '../../support/storage.js';
import { linesOf, plugIn, ticket } from '../../testing/rig.fixture.js';
import { printable } from '../printable.js';
import { MemoryStore } from './memory-store.fixture.mjs';
import { QueueWorker } from './queue-worker.js';

const profile = 'epson-tm-t20';
const contentOf = ({ content }, model) => printable(content, model);

/** A kiosk in simulated time. Unless it is given another, its `connect` takes the first granted device. */
async function kiosk(link = 'usb', { plug = {}, mute = false } = {}) {
  const rig = await plugIn(link, { model: profile, mute, plug: { granted: true, ...plug } });
  const { clock, api } = rig;
  const store = new MemoryStore();
  const storage = memoryStore();
  const errors = [];
  const granted = () =>
    link === 'usb' ? usb.granted({ api, clock }) : serial.granted({ api, clock, baudRate: 115_200 });
  const open = (transport, more) => transport && Printer.connect(transport, { profile, clock, storage, ...more });
  let worker;
  return {
    ...rig,
    store,
    errors,
    granted,
    open,
    start({ connect = async () => open((await granted())[0]), isLoading = () => false } = {}) {
      const quiet = { interruptedMessage: 'Interrupted.', onJob() {}, onProgress() {}, onPrinter() {} };
      const onError = ({ code }) => errors.push(code);
      worker = new QueueWorker({ store, connect, contentOf, keepDays: 30, clock, isLoading, onError, ...quiet });
      return Object.assign(worker, { stopped: worker.run() });
    },
    async submit(id, { lines = 1, model = profile } = {}) {
      const { bytes, profile } = await encode(ticket(id, lines), { profile: model });
      store.add(id, { bytes, language: profile.language, width: profile.width });
      worker?.wake();
    },
    async attach(options, settings) {
      const device = await VirtualPrinter.create({ profile, clock, ...settings });
      return { device, plug: api.attach(device, { granted: true, ...options }) };
    },
    states: () => [...store.records.values()].map(({ id, state }) => `${id} ${state}`).join(', '),
  };
}

describe('a silent printer', () => {
  test.each([
    ['has answered before', undefined, { profile }],
    ['is said to answer', true, { profile }],
    ['is said to answer, and whose model is not known', true, { profile: undefined }],
  ])('that %s gets the backlog only when it is switched on', async (_, answers, more) => {
    const { clock, device, start, submit, states, granted, open, errors } = await kiosk('serial');
    const connect = async () => open((await granted())[0], { answers, ...more });
    if (!answers) await clock.run(connect().then((printer) => printer.close()));
    device.powerOff();
    for (const id of 'abc') await submit(id);
    start({ connect });
    await clock.advance(120_000);
    expect([states(), errors]).toEqual(['a queued, b queued, c queued', []]);
    device.powerOn();
    await clock.advance(20_000);
    expect([states(), device.paper.text]).toEqual(['a printed, b printed, c printed', 'a\nb\nc']);
  });

  test('that was never heard is printed to, and the job carries the warning', async () => {
    const { clock, start, submit, store } = await kiosk('serial', { mute: true });
    await submit('a');
    start();
    await clock.advance(20_000);
    expect(store.records.get('a')).toMatchObject({ outcome: 'sent', warnings: [{ code: 'no-answer' }] });
  });
});

describe('a spare printer', () => {
  test.each(['OLD', null])('is taken when the old one, with the serial number %s, stays away', async (serialNumber) => {
    const { clock, plug, device, start, submit, attach } = await kiosk('usb', { plug: { serialNumber } });
    const worker = start();
    await clock.advance(3000);
    const old = worker.printer;
    plug.unplug();
    const spare = await attach({ serialNumber: 'SPARE', productId: 2 });
    await submit('a');
    await clock.advance(4000);
    expect(spare.device.paper.text).toBe('');
    await clock.advance(6000);
    expect([spare.device.paper.text, device.paper.text, old.state]).toEqual(['a', '', 'closed']);
  });

  test('on a serial port is taken only once it answers', async () => {
    const { clock, device, start, submit, attach, granted, open, states } = await kiosk('serial');
    const spare = await attach({ info: { usbVendorId: 0x067b, usbProductId: 0x2303 } });
    spare.device.powerOff();
    let calls = 0;
    start({ connect: async () => open((await granted())[calls++ ? 1 : 0]) });
    await clock.advance(3000);
    device.powerOff();
    await submit('a');
    await clock.advance(90_000);
    expect([states(), calls > 2]).toEqual(['a queued', true]);
    spare.device.powerOn();
    await clock.advance(30_000);
    expect(spare.device.paper.text).toBe('a');
  });

  test.each([5000, 5400, 5800, 6200, 8900, 9300])(
    'is not missed when the old one returns after %i ms',
    async (away) => {
      const { clock, plug, device, start, submit, states } = await kiosk();
      start();
      await clock.advance(3000);
      plug.unplug();
      await submit('a', { lines: 20 });
      await clock.advance(away);
      plug.plugIn();
      await clock.advance(20_000);
      expect([states(), device.paper.text]).toEqual(['a printed', linesOf('a', 20).join('\n')]);
    },
  );

  test('does not cost an app the one Printer that it keeps', async () => {
    const { clock, plug, device, start, submit, granted, open } = await kiosk();
    const printer = await clock.run(open((await granted())[0]));
    start({ connect: () => printer });
    plug.unplug();
    await submit('a');
    await clock.advance(60_000);
    plug.plugIn();
    await clock.advance(5000);
    expect(device.paper.text).toBe('a');
  });

  test('that is the twin of the old one waits for a person', async () => {
    const { clock, plug, device, start, submit, attach, granted } = await kiosk('serial');
    const twin = await attach();
    const worker = start();
    await clock.advance(3000);
    for (const each of [plug, twin.plug]) each.unplug();
    await clock.advance(1000);
    twin.plug.plugIn();
    await submit('a');
    await clock.advance(60_000);
    expect([worker.printer.state, twin.device.paper.text]).toEqual(['needs-click', '']);
    plug.plugIn();
    await clock.run(worker.connect((await granted())[0]));
    await clock.advance(5000);
    expect([device.paper.text, twin.device.paper.text]).toEqual(['a', '']);
  });
});

describe('a chosen device', () => {
  test.each([
    ['takes it', (open) => (chosen) => open(chosen), 'given'],
    ['gives another', (open, first) => () => open(first), 'given'],
    ['gives another, of a detected model', (open, first) => () => open(first, { profile: undefined }), 'detected'],
    ['gives nothing', () => () => undefined, 'detected'],
  ])('is printed on where connect() %s', async (_, makeConnect, source) => {
    const { clock, device, start, submit, attach, granted, open } = await kiosk();
    const other = await attach({ serialNumber: 'OTHER' });
    const [first, chosen] = await granted();
    const worker = start({ connect: makeConnect(open, first) });
    await clock.run(worker.connect(chosen));
    await submit('a');
    await clock.advance(5000);
    expect([device.paper.text, other.device.paper.text, worker.printer.profileSource]).toEqual(['', 'a', source]);
  });
});

describe('a job whose code', () => {
  /** The first job meets `trouble` in place of its code until `arrive()`. */
  async function withTrouble(trouble) {
    const shop = await kiosk();
    const printer = await shop.clock.run(shop.open((await shop.granted())[0]));
    await shop.submit('symbol');
    await shop.submit('text');
    let missing = shop.store.records.get('symbol').content.bytes;
    const print = printer.print.bind(printer);
    printer.print = (content, options) => print(content === missing ? trouble() : content, options);
    shop.start({ connect: () => printer, isLoading: () => Boolean(missing) });
    return { ...shop, arrive: () => (missing = undefined) };
  }

  test.each([
    ['fails to load', () => Promise.reject(new PrintError('load-failed', 'Offline.'))],
    ['never arrives', () => new Promise(() => {})],
  ])('%s lets the others by, and prints when it can', async (_, trouble) => {
    const { clock, device, states, errors, arrive } = await withTrouble(trouble);
    await clock.advance(10_000);
    expect([states(), errors]).toEqual(['symbol queued, text printed', ['load-failed']]);
    arrive();
    await clock.advance(30_000);
    expect(device.paper.text).toBe('text\nsymbol');
  });
});

describe('a worker that is told to stop after its job', () => {
  async function stoppedInMidJob() {
    const shop = await kiosk();
    await shop.submit('long', { lines: 200 });
    await shop.submit('next');
    const worker = shop.start();
    while (!shop.device.paper.length) await shop.clock.advance(50);
    shop.device.set({ paper: 'out' });
    worker.stopAfterJob();
    const finish = () => {
      shop.device.set({ paper: 'ok' });
      return shop.clock.run(worker.stopped);
    };
    return { ...shop, finish };
  }

  test('finishes its job, replaces the `unsure` of the tab that took over, and starts no other', async () => {
    const { store, states, finish } = await stoppedInMidJob();
    await store.move('long', ['printing'], { state: 'unsure', error: { code: 'aborted' } });
    await finish();
    expect([states(), store.records.get('long').error]).toEqual(['long printed, next queued', undefined]);
  });

  test("leaves another tab's second attempt alone", async () => {
    const { store, states, finish } = await stoppedInMidJob();
    await store.move('long', ['printing'], { attempt: 'another' });
    await finish();
    expect(states()).toBe('long printing, next queued');
  });

  test('leaves a job that waits for paper as it was', async () => {
    const { clock, device, start, submit, store } = await kiosk();
    device.set({ paper: 'out' });
    await submit('a');
    const before = store.records.get('a');
    const worker = start();
    await clock.advance(5000);
    worker.stopAfterJob();
    await clock.run(worker.stopped);
    expect([store.records.get('a'), worker.printer.state]).toEqual([before, 'closed']);
  });
});
