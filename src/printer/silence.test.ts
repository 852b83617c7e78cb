import { describe, expect, test } from 'vitest';
import { memoryStore } from '../support/storage.js';
import { latin1 } from '../testing/paper.fixture.js';
import { linesOf, plugIn, resultOf, rig, ticket } from '../testing/rig.fixture.js';

const MODELS = ['epson-tm-t20', 'volcora-80', 'codesoft-tp-290xiii', 'star-tsp650'];
const rawPicture = (rows) =>
  Uint8Array.from([
    0x1b,
    0x40,
    0x1d,
    0x76,
    0x30,
    0,
    48,
    0,
    rows & 255,
    rows >> 8,
    ...Array(48 * rows).fill(0xf0),
    0x0a,
  ]);

describe('a printer that is off at the start', () => {
  test.each([...MODELS, 'pos-58'])('%s is away if it has answered this origin', async (profile) => {
    const { device, connect, run, printed } = await plugIn('serial', { model: profile });
    const storage = memoryStore();
    await run((await connect({ profile, storage })).close());
    device.powerOff();
    const printer = await connect({ profile, storage });
    expect([printer.contact, printer.status]).toEqual(['away', { online: false }]);
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('timeout/none');
    device.powerOn();
    expect(await run(resultOf(printer.print(ticket('b'))))).toBe(profile === 'pos-58' ? 'sent' : 'confirmed');
    expect([await printed(), printer.contact]).toEqual(['b', 'answering']);
  });

  test.each(['none', 'hardware', 'dtr-dsr'])(
    'with answers: true, a job waits for it (handshake %s)',
    async (handshake) => {
      const { device, connect, clock, run } = await plugIn('serial', {
        plug: { handshake },
        options: { flowControl: handshake },
      });
      device.powerOff();
      const printer = await connect({ profile: 'volcora-80', answers: true });
      const job = resultOf(printer.print(ticket('a')));
      await clock.advance(8000);
      device.powerOn();
      expect([await run(job), device.paper.text]).toEqual(['confirmed', 'a']);
    },
  );

  test.each(MODELS)(
    'a %s that was never heard gets "sent" with a warning, and later its confirmation',
    async (profile) => {
      const { device, connect, clock, run } = await plugIn('serial', { model: profile });
      device.powerOff();
      const printer = await connect();
      const contacts = [printer.contact];
      printer.addEventListener(
        'statuschange',
        () => contacts.at(-1) === printer.contact || contacts.push(printer.contact),
      );
      expect(await run(printer.print(ticket('lost')))).toEqual({
        outcome: 'sent',
        warnings: [{ code: 'no-answer', message: expect.stringMatching(/power, baud rate and cable/) }],
      });
      await clock.advance(10_000);
      device.powerOn();
      await clock.advance(6000);
      expect(contacts).toEqual(['unheard', 'answering']);
      expect([await run(printer.print(ticket('b'))), device.paper.text]).toEqual([
        { outcome: 'confirmed', warnings: [] },
        'b',
      ]);
    },
  );

  test('answers: false overrules the record, and needs no warning', async () => {
    const { device, connect, run } = await plugIn('serial');
    const storage = memoryStore();
    await run((await connect({ profile: 'volcora-80', storage })).close());
    device.mute = true;
    const printer = await connect({ profile: 'volcora-80', storage, answers: false });
    expect([await run(printer.print(ticket('a'))), printer.contact]).toEqual([
      { outcome: 'sent', warnings: [] },
      'one-way',
    ]);
  });

  test('a mute printer of another model behind the same kind of adapter is not taken to be away', async () => {
    const storage = memoryStore();
    await (await plugIn('serial')).connect({ profile: 'volcora-80', storage });
    const { printer, run } = await rig('serial', { model: 'generic-58', mute: true, connect: { storage } });
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('sent');
  });

  test('a device record in format 1 opens', async () => {
    const storage = memoryStore();
    const record = '{"version":1,"voices":{"volcora-80":"markers"},"unfinished":0}';
    storage.setItem('thermal-receipt:device:serial:1027:24577:', record);
    const { printer } = await rig('serial', { mute: true, connect: { storage } });
    expect(printer.contact).toBe('away');
  });

  test('a device record in format 1 tells of a picture that was cut off', async () => {
    const storage = memoryStore();
    const record = '{"version":1,"voices":{"pos-58":"status"},"unfinished":96008,"dots":2000}';
    storage.setItem('thermal-receipt:device:serial:1027:24577:', record);
    const { device, connect, run, printed } = await plugIn('serial', { model: 'pos-58' });
    device.receive(rawPicture(2000).subarray(0, 100));
    await run((await connect({ profile: 'pos-58', storage })).print(ticket('next', 300)));
    expect((await printed()).split('\n')).toEqual(linesOf('next', 300));
  });

  test('storage that refuses to write stops nothing', async () => {
    const full = () => {
      throw new Error('full');
    };
    const { printer, run } = await rig('usb', { connect: { storage: { getItem: () => null, setItem: full } } });
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('confirmed');
  });
});

test('a printer without markers that restarts in mid-job does not get "sent"', async () => {
  const { printer, device, clock, run } = await rig('serial', { model: 'pos-58' });
  const job = resultOf(printer.print(await printer.encode(ticket('a', 400))));
  await clock.advance(3000);
  device.powerOff();
  await clock.advance(2500);
  device.powerOn();
  expect(await run(job)).toBe('data-lost/partial');
});

describe('detection is made up for', () => {
  test.each(['epson-tm-t20', 'star-tsp650'])('when a %s is switched on, and waiting jobs suit it', async (model) => {
    const { device, connect, clock, run } = await plugIn('serial', { model });
    device.powerOff();
    const printer = await connect({ answers: true });
    const job = resultOf(printer.print(ticket('a'.repeat(40))));
    await clock.advance(5000);
    device.powerOn();
    expect([await run(job), printer.profile.id, printer.profileSource]).toEqual(['confirmed', model, 'detected']);
    expect(device.paper.text).toBe('a'.repeat(40));
  });

  test('when its cover is closed', async () => {
    const { device, connect, clock } = await plugIn('serial', { model: 'epson-tm-t20' });
    device.set({ coverOpen: true });
    const printer = await connect({});
    expect(printer.profileSource).toBe('fallback');
    device.set({ coverOpen: false });
    await clock.advance(5000);
    expect([printer.profile.id, device.paper.length]).toEqual(['epson-tm-t20', 0]);
  });

  test('and logos that were stored before still print', async () => {
    const { device, connect, clock, run } = await plugIn('serial', { model: 'epson-tm-t20' });
    device.powerOff();
    const printer = await connect({});
    const pixels = { width: 8, height: 8, data: new Uint8ClampedArray(256).map((_, i) => (i % 4 < 3 ? 0 : 255)) };
    await run(printer.storeLogos({ shop: { pixels } }));
    device.powerOn();
    await clock.advance(8000);
    await run(printer.print({ version: 1, content: [{ type: 'logo', name: 'shop' }] }));
    const black = device.paper.image.data.filter((value, i) => i % 4 === 0 && value === 0).length;
    expect([printer.profile.id, black, device.flashWrites]).toEqual(['epson-tm-t20', 64, 0]);
  });
});

describe('what another page left behind', () => {
  test.each(['epson-tm-t20', 'generic-80'])('a %s that was busy gets its confirmation back', async (profile) => {
    const model = { extends: profile, speed: 20 };
    const { device, connect, clock, run } = await plugIn('serial', { model });
    device.receive(latin1('x\n'.repeat(200)));
    const printer = await connect({ profile: model });
    await clock.advance(60_000);
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('confirmed');
  });

  test.each([
    ['epson-tm-t20', false, 'another origin'],
    ['generic-58', false, 'storage'],
    ['pos-58', false, 'storage'],
    ['generic-58', true, 'storage'],
    ['generic-58', true, 'no storage'],
  ])('a long raw command does not swallow the next job on %s (mute: %s, %s)', async (profile, mute, kept) => {
    const { connect, clock, run, printed } = await plugIn('serial', {
      model: profile,
      mute,
      options: { baudRate: 19_200 },
    });
    const storage = kept === 'no storage' ? undefined : memoryStore();
    const first = await connect({ profile, storage });
    const cut = resultOf(first.print(rawPicture(800)));
    await clock.advance(2000);
    await run(first.close());
    const second = await connect({ profile, storage: kept === 'another origin' ? memoryStore() : storage });
    await run(second.print(ticket('next', 5)));
    expect([await cut, (await printed()).split('\n')]).toEqual(['disconnected/partial', linesOf('next', 5)]);
  });

  test.each([
    ['pos-58', false],
    ['generic-58', true],
  ])('the next job waits while %s prints the picture that padding has completed (mute: %s)', async (profile, mute) => {
    const { connect, clock, run, printed } = await plugIn('serial', { model: profile, mute });
    const storage = memoryStore();
    const first = await connect({ profile, storage });
    const cut = resultOf(first.print(rawPicture(2000)));
    await clock.advance(20);
    await run(first.close());
    const second = await connect({ profile, storage });
    await run(second.print(ticket('next', 300)));
    expect([await cut, (await printed()).split('\n')]).toEqual(['disconnected/partial', linesOf('next', 300)]);
  });

  test.each([400, 700, 1000, 1300])('a clone with room for only %i bytes still confirms', async (room) => {
    const profile = { extends: 'generic-80', speed: 40 };
    const { device, connect, run } = await plugIn('bluetooth', { model: profile });
    device.answersOnArrival = true;
    const storage = memoryStore();
    await run((await connect({ profile, storage })).close());
    while (device.room > room) device.receive(latin1(`${'x'.repeat(47)}\n`));
    const printer = await connect({ profile, storage });
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('confirmed');
  });

  test('a unit that lacks the markers of its profile is padded at length only once', async () => {
    const model = { extends: 'epson-tm-t20', commands: ['-GS r', '-GS a', '-GS I', '-GS ( H'] };
    const { connect, run, received } = await plugIn('serial', { model });
    const storage = memoryStore();
    const bytesFor = async () => {
      received.length = 0;
      const printer = await connect({ profile: 'epson-tm-t20', storage });
      expect(await run(resultOf(printer.print(ticket('a'))))).toBe('sent');
      await run(printer.close());
      return received.length;
    };
    expect([(await bytesFor()) > 60_000, (await bytesFor()) < 5000]).toEqual([true, true]);
  });
});
