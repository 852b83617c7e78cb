import { encode, Printer } from 'thermal-receipt';
import { describe, expect, test, vi } from 'vitest';
import { inkOf, latin1, picture, toHex } from '../testing/paper.fixture.js';
import { linesOf, plugIn, resultOf, rig, ticket } from '../testing/rig.fixture.js';

const LONG = 300;
const photo = (height) => ({
  version: 1,
  content: [
    { type: 'image', pixels: picture(384, height, (x, y) => (x * 7 + y * 13) % 256), dither: 'ordered' },
    { type: 'text', text: 'END' },
  ],
});

describe('outcomes', () => {
  test.each([
    'volcora-80',
    'epson-tm-t20',
    'citizen-cbm-262ii',
    'codesoft-tp-290xiii',
    'star-tsp650',
    'star-mc-print3',
  ])('%s confirms only when all is printed', async (model) => {
    const { printer, device, run } = await rig('serial', { model });
    expect(await run(resultOf(printer.print(ticket('a', LONG))))).toBe('confirmed');
    expect([device.paper.text.split('\n'), device.idle, device.lostBytes]).toEqual([linesOf('a', LONG), true, 0]);
  });

  test.each([{ mute: true }, { model: 'pos-58' }, { plug: { oneWay: true } }])(
    'a printer that cannot answer in turn gives "sent": %j',
    async (settings) => {
      const { printer, run, printed } = await rig('usb', settings);
      expect(await run(resultOf(printer.print(ticket('a'))))).toBe('sent');
      expect(await printed()).toBe('a');
    },
  );

  test("Star's counter confirms any number of jobs", async () => {
    const { printer, run, device } = await rig('usb', { model: 'star-tsp650' });
    for (let i = 0; i < 70; i++) {
      expect(await run(resultOf(printer.print(ticket(`job ${i}`))))).toBe('confirmed');
      expect(device.tearOff().text).toBe(`job ${i}`);
    }
  });

  test('bad input sends nothing, and does not hold up the next job', async () => {
    const { printer, run, received, printed } = await rig();
    const before = received.length;
    expect(
      await resultOf(printer.print({ version: 1, content: [{ type: 'barcode', symbology: 'ean8', value: '1' }] })),
    ).toBe('invalid-receipt/none');
    expect(await resultOf(printer.print(await encode(ticket('a'), { profile: 'star-tsp650' })))).toBe(
      'invalid-profile/none',
    );
    expect(received).toHaveLength(before);
    await run(printer.print(ticket('b')));
    expect(await printed()).toBe('b');
  });

  test('a printer that has gone silent is not taken for a mute one', async () => {
    const { printer, device, run } = await rig('serial');
    device.powerOff();
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('timeout/none');
    device.powerOn();
    expect(await run(resultOf(printer.print(ticket('b'))))).toBe('confirmed');
    expect(device.paper.text).toBe('b');
  });

  test('a stale byte is not taken for an answer', async () => {
    const { plug, connect, clock, run } = await plugIn('usb', { mute: true });
    plug.inject([0, 0x12]);
    await clock.advance(10);
    const printer = await connect();
    expect([await run(resultOf(printer.print(ticket('a')))), printer.status]).toEqual(['sent', {}]);
  });

  test('an error that no person can clear fails the job', async () => {
    const { printer, device, run } = await rig();
    device.set({ error: 'unrecoverable' });
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('printer-error/none');
  });

  test('raw bytes may ask their own questions and hold a picture larger than the buffer', async () => {
    const { printer, device, run } = await rig('serial', { model: 'epson-tm-t20' });
    const raw = latin1(`\x1b@a\n\x1dr1\x1dv0\x00\x48\x00\xc8\x00${'\xff'.repeat(72 * 200)}b\n\x1dr1`);
    expect(await run(resultOf(printer.print(raw)))).toBe('confirmed');
    expect([device.paper.text, device.lostBytes]).toEqual(['a\nb', 0]);
  });
});

describe('the queue', () => {
  test('keeps the order of the calls, also when the first is slow to get ready', async () => {
    const { printer, clock, run, printed } = await rig('bluetooth');
    const slow = new Promise((resolve) => clock.after(500, () => resolve(ticket('1'))));
    await run(Promise.all([printer.print(slow), printer.print(ticket('2')), printer.print(latin1('3\n'))]));
    expect(await printed()).toBe('1\n2\n3');
  });

  test('reports progress up to the last byte', async () => {
    const { printer, run } = await rig();
    const [onProgress, listener] = [vi.fn(), vi.fn()];
    printer.addEventListener('progress', listener);
    await run(printer.print(ticket('a', LONG), { onProgress }));
    const sent = onProgress.mock.calls.map(([progress]) => progress.sent);
    expect(sent).toEqual([...new Set(sent)].sort((a, b) => a - b));
    expect([sent.length > 5, sent.at(-1), listener.mock.calls.length]).toEqual([
      true,
      onProgress.mock.lastCall[0].total,
      sent.length,
    ]);
  });

  test.each(['volcora-80', 'pos-58', 'star-tsp650'])(
    'an abort stops at a whole line, and %s goes on with the next job',
    async (model) => {
      const { printer, run, printed } = await rig('serial', { model });
      const aborter = new AbortController();
      const first = resultOf(
        printer.print(ticket('a', LONG), {
          signal: aborter.signal,
          onProgress: ({ sent }) => sent > 2000 && aborter.abort(),
        }),
      );
      const waiting = resultOf(printer.print(ticket('never'), { signal: aborter.signal }));
      await run(printer.print(ticket('next')));
      const lines = (await printed()).split('\n');
      expect([await first, await waiting, lines.pop(), lines.length < LONG]).toEqual([
        'aborted/partial',
        'aborted/none',
        'next',
        true,
      ]);
      expect(lines).toEqual(linesOf('a', LONG).slice(0, lines.length));
    },
  );

  test('close() rejects what is left', async () => {
    const { printer, device, clock, run } = await rig();
    device.set({ coverOpen: true });
    const job = resultOf(printer.print(ticket('a')));
    await clock.advance(1000);
    await run(printer.close());
    expect([await job, printer.state, await resultOf(printer.print(ticket('b')))]).toEqual([
      'disconnected/none',
      'closed',
      'disconnected/none',
    ]);
  });
});

describe('flow control', () => {
  test.each([
    ['volcora-80', false],
    ['epson-tm-t20', false],
    ['star-mc-print3', false],
    ['star-tsp100', false],
    ['pos-58', false],
    ['volcora-80', true],
  ])('a slow %s (mute: %s) loses nothing and is busy 90%% of the time', async (id, mute) => {
    const { printer, device, clock, run, printed } = await rig('serial', { model: { extends: id, speed: 8 }, mute });
    const job = await printer.encode(photo(900));
    const start = clock.now();
    await run(printer.print(job));
    await printed();
    expect(device.lostBytes).toBe(0);
    expect(device.busyTime / (clock.now() - start)).toBeGreaterThan(0.9);
  });

  test('nothing follows GS r on the Volcora until it is answered', async () => {
    const { printer, device, run } = await rig();
    let [waiting, violations] = [false, 0];
    const receive = device.receive;
    device.observe({ reply: () => (waiting = false) });
    device.receive = (bytes) => {
      violations += waiting;
      waiting = toHex(bytes).endsWith('1d 72 01');
      receive(bytes);
    };
    await run(Promise.all([printer.print(ticket('a', LONG)), printer.print(ticket('b'))]));
    expect([violations, device.paper.text.endsWith('b')]).toEqual([0, true]);
  });

  test.each([
    ['xon-xoff', undefined],
    ['xon-xoff', 'xon-xoff'],
    ['dtr-dsr', 'dtr-dsr'],
    ['hardware', 'hardware'],
  ])('a mute printer that is slower than its profile is held by %s (%s)', async (handshake, flowControl) => {
    const { connect, device, run, printed } = await plugIn('serial', {
      model: { extends: 'volcora-80', speed: 5 },
      mute: true,
      plug: { handshake },
      options: { flowControl },
    });
    const printer = await connect({ profile: 'volcora-80' });
    await run(printer.print(await printer.encode(photo(640))));
    expect([await printed(), device.lostBytes]).toEqual(['END', 0]);
  });
});

describe('status', () => {
  test.each(['volcora-80', 'pos-58', 'star-tsp650'])(
    'an open cover holds the job on %s for as long as it takes',
    async (model) => {
      const { printer, device, clock, run, printed } = await rig('serial', { model });
      const settled = vi.fn();
      const job = printer.print(ticket('a', LONG)).then(settled);
      await clock.advance(1500);
      device.set({ coverOpen: true });
      await clock.advance(3_600_000);
      expect([settled.mock.calls, printer.status.coverOpen]).toEqual([[], true]);
      device.set({ coverOpen: false });
      await run(job);
      expect((await printed()).split('\n')).toEqual(linesOf('a', LONG));
    },
  );

  test('a printer that is switched off with its cover open is not waited for', async () => {
    const { printer, device, clock, run } = await rig('serial');
    const job = resultOf(printer.print(ticket('a', LONG)));
    await clock.advance(1000);
    device.set({ coverOpen: true });
    await clock.advance(5000);
    device.powerOff();
    expect(await run(job)).toBe('timeout/partial');
  });

  test.each(['volcora-80', 'pos-58', 'codesoft-tp-290xiii', 'star-tsp100'])(
    '%s tells of paper running out while it is idle',
    async (model) => {
      const { printer, device, clock, run } = await rig('usb', { model });
      await run(printer.print(ticket('a')));
      const seen = [];
      printer.addEventListener('statuschange', ({ detail }) => seen.push(detail.paper));
      for (const paper of ['out', 'ok']) {
        device.set({ paper });
        await clock.advance(1500);
      }
      expect(seen).toEqual(['out', 'ok']);
    },
  );

  test('recover() goes on after a cutter jam', async () => {
    const { printer, device, clock, run } = await rig();
    device.set({ error: 'cutter' });
    const job = resultOf(printer.print(ticket('a')));
    await clock.advance(30_000);
    expect(printer.status).toMatchObject({ online: false, error: 'cutter' });
    await run(printer.recover());
    expect(await run(job)).toBe('confirmed');
  });

  test('the drawer opens once, with or without paper', async () => {
    const { printer, device, clock, run } = await rig();
    await run(printer.openDrawer());
    device.set({ paper: 'out' });
    await clock.advance(100);
    await run(printer.openDrawer(2));
    device.set({ paper: 'ok' });
    expect(device.paper.events.map(({ type, detail }) => `${type} ${detail}`)).toEqual(['drawer 1', 'drawer 2']);
  });
});

describe('reconnecting', () => {
  test.each(['usb', 'serial', 'bluetooth'])(
    'over %s, the cut-off job is partial and the next one prints clean',
    async (link) => {
      const { printer, plug, clock, run, printed } = await rig(link, { model: { extends: 'volcora-80', speed: 10 } });
      const states = [];
      printer.addEventListener('statechange', ({ detail }) => states.push(detail));
      const jobs = [printer.print(await printer.encode(photo(600))), printer.print(ticket('next'))].map(resultOf);
      await clock.advance(1234);
      plug.unplug();
      await clock.advance(3000);
      plug.plugIn();
      expect(await run(Promise.all(jobs))).toEqual(['disconnected/partial', 'confirmed']);
      expect([await printed(), states]).toEqual(['next', ['reconnecting', 'connected']]);
    },
  );

  test('a job for a printer that stays away is given up, untouched', async () => {
    const { printer, plug, run } = await rig();
    plug.unplug();
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('disconnected/none');
  });

  test('when the grant is gone, waiting jobs are kept until a person chooses the printer', async () => {
    const { printer, plug, clock, run, request } = await rig('usb', { plug: { serialNumber: null } });
    plug.unplug();
    plug.plugIn();
    const job = resultOf(printer.print(ticket('kept')));
    await clock.advance(60_000);
    expect(printer.state).toBe('needs-click');
    await run(printer.reconnect(await request()));
    expect(await run(job)).toBe('confirmed');
  });

  test.each(['volcora-80', 'star-tsp650'])(
    'a %s that another page left inside a picture is brought out of it',
    async (model) => {
      const { device, connect, run, printed } = await plugIn('usb', { model });
      device.receive((await encode(photo(48), { profile: model })).bytes.subarray(0, 200));
      const printer = await connect();
      expect([await run(resultOf(printer.print(ticket('next')))), await printed()]).toEqual(['confirmed', 'next']);
    },
  );
});

describe('detection', () => {
  test.each([
    ['usb', 'epson-tm-t88v', { vendorId: 0x04b8, productName: 'TM-T88V' }, 'epson-tm-t88v detected'],
    ['usb', 'epson-tm-t20ii', { deviceId: 'MFG:EPSON;CMD:ESC/POS;MDL:TM-T20II;' }, 'epson-tm-t20ii detected'],
    ['usb', 'star-tsp100', { vendorId: 0x0519, productId: 3, productName: 'Star TSP143IIIU' }, 'star-tsp100 detected'],
    [
      'usb',
      'star-tsp100iv',
      { vendorId: 0x0519, productId: 3, productName: 'Star TSP143IV' },
      'star-tsp100iv detected',
    ],
    ['usb', 'star-mc-print3', { vendorId: 0x0519, productId: 0x47 }, 'star-mc-print3 detected'],
    ['serial', 'volcora-80', {}, 'volcora-80 detected'],
    ['serial', 'citizen-cbm-262ii', {}, 'citizen-cbm-262ii detected'],
    ['bluetooth', 'star-mpop', {}, 'star-mpop detected'],
    ['serial', 'pos-58', {}, 'generic-58 fallback'],
    ['serial', 'codesoft-tp-290xiii', {}, 'generic-58 fallback'],
    ['serial', { extends: 'volcora-80', deviceNames: ['Nameless'] }, {}, 'generic-80 fallback'],
  ])('over %s, %j', async (link, model, plug, expected) => {
    const { connect, device, run, printed } = await plugIn(link, { model, plug });
    const printer = await connect({});
    expect([`${printer.profile.id} ${printer.profileSource}`, device.paper.length]).toEqual([expected, 0]);
    await run(printer.print(ticket('clean')));
    expect(await printed()).toBe(device.profile.language === 'star-raster' ? '' : 'clean');
  });

  test("a unit's double-byte font is taken from its answer", async () => {
    const { connect } = await plugIn('serial', { model: { extends: 'volcora-80', doubleByte: 'big5' } });
    expect((await connect({})).profile.doubleByte).toBe('big5');
  });
});

describe('the printer itself', () => {
  test('identity and counters', async () => {
    const { printer, run } = await rig();
    await run(printer.print(ticket('a', 3)));
    expect(await run(printer.identify())).toMatchObject({ model: 'SP-POS88', cutter: true });
    await run(printer.resetCounters());
    await run(printer.print(ticket('b')));
    expect(await run(printer.readCounters())).toMatchObject({
      lines: { current: 1, total: 4 },
      cuts: { current: 1, total: 2 },
    });
  });

  test('user memory', async () => {
    const { printer, run } = await rig('serial', { model: 'citizen-cbm-262ii' });
    const data = latin1('0123456789'.repeat(20));
    await run(printer.writeMemory(100, data));
    expect(await run(printer.readMemory(100, 200))).toEqual(data);
    await expect(run(printer.readCounters())).rejects.toMatchObject({ code: 'unsupported' });
  });

  test.each([
    ['volcora-80', 'SELF TEST'],
    ['star-tsp650', 'SELF TEST'],
    ['pos-58', 'Test page'],
  ])('the self-test of %s', async (model, heading) => {
    const { printer, run, printed } = await rig('usb', { model });
    await run(printer.selfTest());
    await run(printer.print(ticket('after')));
    expect(await printed()).toMatch(new RegExp(`^${heading}[^]*after$`));
  });

  const disc = { pixels: picture(100, 60, (x, y) => (Math.hypot(x - 50, y - 30) < 25 ? 0 : 255)) };
  const withLogo = { version: 1, content: [{ type: 'logo', name: 'shop' }] };
  const memory = (entries = new Map()) => ({
    getItem: (key) => entries.get(key) ?? null,
    setItem: (key, value) => entries.set(key, value),
  });

  test.each([
    ['pos-58', 1],
    ['epson-tm-t20', 1],
    ['star-tsp650', 1],
    ['volcora-80', 0],
    ['star-tsp100', 0],
  ])('%s prints a logo by name, after %i flash writes', async (model, writes) => {
    const { connect, device, run, printed } = await plugIn('serial', { model });
    const storage = memory();
    for (const start of ['first', 'after a reload']) {
      const printer = await connect({ profile: model, storage });
      const [stored] = await run(Promise.all([printer.storeLogos({ shop: disc }), printer.print(withLogo)]));
      await printed();
      expect([stored.written, device.flashWrites, inkOf(device.tearOff().image)]).toEqual([
        start === 'first' && writes > 0,
        writes,
        inkOf(disc.pixels),
      ]);
      await run(printer.close());
    }
  });

  test('a logo record in format 1 still opens', async () => {
    const record = '{"version":1,"logos":[{"name":"shop","width":8,"height":8,"dots":"//////////8="}]}';
    const { printer } = await rig('usb', {
      model: 'pos-58',
      connect: { storage: memory(new Map([['thermal-receipt:logos:pos-58:usb:1155:22339:SN1', record]])) },
    });
    expect(toHex((await printer.encode(withLogo)).bytes)).toContain('1c 70 01 00');
  });

  test('logos that exceed the flash are refused, and so is an unknown name', async () => {
    const { printer, run, device } = await rig('usb', { model: 'codesoft-tp-290xiii' });
    await expect(run(printer.storeLogos({ shop: { ...disc, width: 500 } }))).rejects.toThrow('room for 8096 bytes');
    await expect(run(printer.print(withLogo))).rejects.toThrow('"shop" is not stored');
    expect(device.flashWrites).toBe(0);
  });

  test('connect() explains a missing transport', () =>
    expect(Printer.connect([])).rejects.toThrow('granted() gives a list'));
});

test('a query that a jam interrupts is asked again, and its late replies do not spoil the next job', async () => {
  const { printer, device, run, clock, printed } = await rig('usb', { model: 'citizen-cbm-262ii' });
  const receive = device.receive;
  device.receive = (bytes) => {
    // GS I 67 asks for the model's name.
    if (bytes.join() === '29,73,67') {
      device.receive = receive;
      device.set({ error: 'cutter' });
      clock.after(2200, () => device.set({ error: null }));
    }
    receive(bytes);
  };
  const [identity, result] = await run(Promise.all([printer.identify(), resultOf(printer.print(ticket('Soup')))]));
  expect([identity.model, identity.serialNumber, result, await printed()]).toEqual([
    'CBM262',
    'VIRTUAL',
    'confirmed',
    'Soup',
  ]);
});
