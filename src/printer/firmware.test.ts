import { describe, expect, test } from 'vitest';
import { picture, toHex } from '../testing/paper.fixture.js';
import { linesOf, plugIn, resultOf, rig, ticket } from '../testing/rig.fixture.js';

const photo = (height) => ({
  version: 1,
  content: [
    { type: 'text', text: 'START' },
    { type: 'image', pixels: picture(384, height, (x, y) => (x * 7 + y * 13) % 256), dither: 'ordered' },
    { type: 'text', text: 'END' },
  ],
});

describe('a picture in one run', () => {
  const MODELS = ['epson-tm-t20', 'volcora-80', 'generic-58', 'star-tsp650', 'star-mc-print3', 'star-tsp100'];

  test.each(MODELS)('over USB, the head of a %s never stops, and progress ends at the total', async (model) => {
    const { printer, device, run } = await rig('usb', { model });
    const job = await printer.encode(photo(700));
    const reports = [];
    const outcome = await run(resultOf(printer.print(job, { onProgress: (progress) => reports.push(progress) })));
    const total = job.bytes.length;
    expect([outcome, device.headStops, reports.length > 3, reports.at(-1)]).toEqual([
      'confirmed',
      0,
      true,
      { sent: total, total },
    ]);
  });

  test.each(MODELS)('on a %s it waits for paper, and can be aborted', async (model) => {
    const { printer, device, clock, run } = await rig('usb', { model: { extends: model, speed: 20 } });
    const job = await printer.encode(photo(1500));
    const whole = resultOf(printer.print(job));
    await clock.advance(2000);
    device.set({ paper: 'out' });
    await clock.advance(60_000);
    expect(printer.status.paper).toBe('out');
    device.set({ paper: 'ok' });
    expect(await run(whole)).toBe('confirmed');
    const { length } = device.tearOff();

    const aborter = new AbortController();
    const aborted = resultOf(printer.print(job, { signal: aborter.signal }));
    await clock.advance(1000);
    aborter.abort();
    expect([await run(aborted), await run(resultOf(printer.print(ticket('next'))))]).toEqual([
      'aborted/partial',
      'confirmed',
    ]);
    expect(device.paper.length).toBeLessThan(length);
  });

  test('the drawer opens between two bands, but not long after it was asked for', async () => {
    const { printer, device, clock, run } = await rig('usb', { model: { extends: 'volcora-80', speed: 20 } });
    const pulses = () => device.paper.events.filter(({ type }) => type === 'drawer').length;
    const job = printer.print(await printer.encode(photo(1500)));
    await clock.advance(500);
    await run(printer.openDrawer());
    expect([pulses(), device.paper.length < 600]).toEqual([1, true]);
    device.set({ paper: 'out' });
    await clock.advance(500);
    await expect(run(printer.openDrawer())).rejects.toMatchObject({ code: 'timeout', delivery: 'none' });
    device.set({ paper: 'ok' });
    await run(job);
    expect(pulses()).toBe(1);
  });

  test.each(
    ['xon-xoff', 'hardware', 'dtr-dsr'].flatMap((handshake) =>
      ['epson-tm-t20', 'star-mc-print3'].map((model) => [handshake, model]),
    ),
  )('a power cut inside it is not confirmed, with %s on a %s', async (handshake, model) => {
    const { printer, device, clock, run } = await rig('serial', {
      model,
      plug: { handshake },
      options: { flowControl: handshake, baudRate: 19_200 },
    });
    const job = resultOf(printer.print(await printer.encode(photo(500))));
    await clock.advance(2000);
    device.powerOff();
    await clock.advance(2500);
    device.powerOn();
    expect(await run(job)).toMatch(/partial$/);
  });
});

describe('a printer with only part of the status commands', () => {
  test.each([[[1]], [[2]], [[3]], [[1, 2, 3]]])('without DLE EOT %j still tells of its paper', async (missing) => {
    const { connect, device, clock, run } = await plugIn('serial', {
      model: { extends: 'generic-80', commands: ['-GS a'] },
    });
    device.unansweredStatus = missing;
    const printer = await connect({ profile: 'generic-80' });
    device.set({ paper: 'low' });
    await clock.advance(3000);
    expect(printer.status).toMatchObject({ online: true, paper: 'low' });
    expect(await run(resultOf(printer.print(ticket('a'))))).toBe('confirmed');
  });

  test('with automatic status and no DLE EOT stays online, waits for its cover, and is missed when off', async () => {
    const { connect, device, clock, run } = await plugIn('serial', { model: 'generic-80' });
    device.unansweredStatus = [1, 2, 3, 4];
    const printer = await connect();
    await clock.advance(30_000);
    expect(printer.status.online).toBe(true);
    device.set({ coverOpen: true });
    await clock.advance(10_000);
    const job = resultOf(printer.print(ticket('a')));
    await clock.advance(60_000);
    expect([printer.status.coverOpen, printer.contact]).toEqual([true, 'answering']);
    device.set({ coverOpen: false });
    expect(await run(job)).toBe('confirmed');
    device.powerOff();
    await clock.advance(15_000);
    expect(printer.contact).toBe('away');
  });

  test.each([
    ['serial', []],
    ['serial', ['-GS I']],
    ['bluetooth', ['-GS I']],
    ['usb', ['-GS I']],
  ])('that answers GS r on arrival loses nothing over %s, and is not confirmed early (%j)', async (link, commands) => {
    const { connect, device, run } = await plugIn(link, { model: { extends: 'generic-58', commands } });
    device.answersOnArrival = true;
    const printer = await connect({ profile: 'generic-58' });
    expect(await run(resultOf(printer.print(ticket('a', 400))))).toBe('confirmed');
    expect([device.lostBytes, device.paper.text.split('\n')]).toEqual([0, linesOf('a', 400)]);
  });

  test('that answers GS r on arrival does not confirm a job after a power cut of two seconds', async () => {
    const { connect, device, clock, run } = await plugIn('serial', { model: 'generic-80' });
    device.answersOnArrival = true;
    const printer = await connect();
    const job = resultOf(printer.print(await printer.encode(ticket('a', 400))));
    clock.after(700, () => device.powerOff());
    clock.after(2700, () => device.powerOn());
    expect(await run(job)).toBe('data-lost/partial');
  });

  test('that seemed to answer all four queries is asked again which it has', async () => {
    const { connect, device, clock } = await plugIn('serial', {
      model: { extends: 'generic-80', commands: ['-GS a'] },
    });
    const printer = await connect({ profile: 'generic-80' });
    device.unansweredStatus = [3];
    device.set({ coverOpen: true });
    await clock.advance(30_000);
    expect(printer.status.coverOpen).toBe(true);
  });

  test('without DLE EOT 3 prints again after a jam whose end it did not report', async () => {
    const { connect, device, clock, run } = await plugIn('serial', { model: 'generic-80' });
    device.unansweredStatus = [3];
    const printer = await connect();
    device.set({ error: 'cutter' });
    await clock.advance(1000);
    expect(printer.status.error).toBe('cutter');
    device.mute = true;
    device.set({ error: null });
    await clock.advance(100);
    device.mute = false;
    const job = resultOf(printer.print(ticket('a')));
    await clock.advance(10_000);
    expect(printer.status.error).toBe(null);
    expect(await run(job)).toBe('confirmed');
  });

  test('whose markers do wait their turn is not held to the speed of its profile', async () => {
    const model = { extends: 'generic-58', commands: ['-GS I'], speed: 200 };
    const { connect, device, clock, run } = await plugIn('serial', { model });
    const printer = await connect({ profile: 'generic-58' });
    const job = await printer.encode(ticket('a', 400));
    const start = clock.now();
    await run(printer.print(job));
    expect(device.busyTime / (clock.now() - start)).toBeGreaterThan(0.9);
  });
});

test('Star is never sent ESC ACK SOH while its automatic status is on', async () => {
  const { printer, device, clock, run, received } = await rig('serial', { model: 'star-tsp650' });
  await clock.advance(10_000);
  const job = printer.print(ticket('a', 200));
  await clock.advance(1000);
  device.set({ coverOpen: true });
  await clock.advance(30_000);
  device.set({ coverOpen: false });
  await run(job);
  await clock.advance(10_000);
  const commands = toHex(received).match(/1b 1e 61 0[01]|1b 06 01/g);
  expect(commands.filter((command) => command === '1b 06 01').length).toBeGreaterThan(3);
  expect(commands.join()).not.toMatch(/(^|61 01,)1b 06 01/);
  expect(commands.at(-1)).toBe('1b 1e 61 01');
});

test.each([
  [{ extends: 'epson-tm-t20', deviceNames: ['TM-X999'] }, { vendorId: 0x04b8, productId: 0x0999 }, 'generic-epson'],
  [{ extends: 'epson-tm-u220', deviceNames: ['TM-U999'] }, { vendorId: 0x04b8, productId: 0x0999 }, 'epson-tm-u220'],
  [
    { extends: 'epson-tm-t70ii-ch', deviceNames: ['TM-T70II'], doubleByte: 'gbk' },
    { productName: 'TM-T70II' },
    'epson-tm-t70ii-ch',
  ],
  [{ extends: 'star-tsp100', deviceNames: ['Nameless'] }, { vendorId: 0x0519, productId: 0x0999 }, 'generic-star'],
])('an unknown model or variant gets the nearest profile: %j', async (model, plug, expected) => {
  const { connect, device, run } = await plugIn('usb', { model, plug });
  const printer = await connect({});
  expect([printer.profile.id, await run(resultOf(printer.print(ticket('a'))))]).toEqual([expected, 'confirmed']);
  expect(device.paper.length).toBeGreaterThan(0);
});
