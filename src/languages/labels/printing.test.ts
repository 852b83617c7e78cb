import { createHash } from 'node:crypto';
import { encode, Printer, resolveProfile } from 'thermal-receipt';
import { describe, expect, test } from 'vitest';
import { latin1, text } from '../../testing/paper.fixture.js';
import { plugIn, resultOf, rig } from '../../testing/rig.fixture.js';
import { languages } from '../language.js';
import { verdictOn } from './confirmation.js';

const stock = (id, more) => ({ extends: id, label: { width: '40mm', height: '30mm' }, ...more });
const labels = (...names) => ({ version: 1, content: names.flatMap((name) => [text(name), { type: 'cut' }]) });
const countOn = ({ paper }) => paper.events.filter(({ detail }) => detail === 'label').length;
const sentText = (received) => Buffer.from(received).toString('latin1');

async function untilPrinting({ clock, device }, count) {
  while (countOn(device) < count) await clock.advance(20);
}

test.each([
  ['still busy', { sawBusy: true, idleFor: undefined }, undefined],
  ['idle for only a moment', { sawBusy: true, idleFor: 40 }, undefined],
  ['busy and then idle', { sawBusy: true }, 'printed'],
  ['busy again after a silence', { sawBusy: true, mayHaveRestarted: true }, 'printed'],
  ['busy, perhaps with an earlier label', { sawBusy: true, wasBusyBefore: true }, 'unproven'],
  ['not started yet', {}, undefined],
  ['never started', { idleFor: 2000 }, 'unproven'],
  ['a count of none', { countsWaitingLabels: true }, 'printed'],
  [
    'a count of none behind another label',
    { countsWaitingLabels: true, sawBusy: true, wasBusyBefore: true },
    'printed',
  ],
  ['a count of none, too early', { countsWaitingLabels: true, idleFor: 100 }, undefined],
  ['a count of none after a silence', { countsWaitingLabels: true, mayHaveRestarted: true, idleFor: 2000 }, 'unproven'],
])('%s', (_, facts, verdict) => {
  const usual = {
    countsWaitingLabels: false,
    wasBusyBefore: false,
    sawBusy: false,
    mayHaveRestarted: false,
    idleFor: 500,
  };
  expect(verdictOn({ ...usual, ...facts })).toBe(verdict);
});

describe.each(['generic-tspl', 'generic-zpl'])('%s', (id) => {
  const model = stock(id);

  test.each(['usb', 'serial', 'bluetooth'])(
    'over %s, jobs at the same moment are confirmed when printed',
    async (link) => {
      const { printer, device, run } = await rig(link, { model });
      const { bytes } = await encode(labels('raw', 'bytes'), { profile: model });
      const print = async (content) => [await resultOf(printer.print(content)), countOn(device), device.idle];
      expect(await run(Promise.all([labels('a', 'b'), bytes, labels('c', 'c', 'c')].map(print)))).toEqual([
        ['confirmed', 2, true],
        ['confirmed', 4, true],
        ['confirmed', 7, true],
      ]);
    },
  );

  test.each([
    [{ paper: 'out' }, { paper: 'ok' }],
    [{ coverOpen: true }, { coverOpen: false }],
  ])('a job waits through %j, and no label is sent twice', async (fault, cleared) => {
    const parts = await rig('usb', { model });
    const { printer, device, clock, run } = parts;
    const printing = resultOf(printer.print(labels('a', 'b', 'c')));
    await untilPrinting(parts, 1);
    device.set(fault);
    await clock.advance(60_000);
    expect([printer.status, countOn(device)]).toEqual([expect.objectContaining({ online: false, ...fault }), 1]);
    device.set(cleared);
    // A TSPL printer that stops while it prints cannot show afterwards that it has finished that label.
    expect(await run(printing)).toBe(id === 'generic-zpl' ? 'confirmed' : 'sent');
    await parts.printed();
    expect(countOn(device)).toBe(3);
  });

  test('a power cut on a serial line is reported, and nothing is sent again', async () => {
    const parts = await rig('serial', { model });
    const { printer, device, clock, run } = parts;
    const printing = resultOf(printer.print(labels('a', 'b', 'c')));
    await untilPrinting(parts, 1);
    device.powerOff();
    await clock.advance(3000);
    device.powerOn();
    expect(await run(printing)).toBe('data-lost/partial');
    await parts.printed();
    expect(countOn(device)).toBe(1);
  });

  test('an abort ends the job after the label that is printing', async () => {
    const parts = await rig('usb', { model });
    const aborter = new AbortController();
    const printing = resultOf(parts.printer.print(labels('a', 'b', 'c'), { signal: aborter.signal }));
    await untilPrinting(parts, 1);
    aborter.abort();
    expect(await parts.run(printing)).toBe('aborted/partial');
    await parts.printed();
    expect(countOn(parts.device)).toBe(1);
  });

  test('a mute clone is sent its labels with a warning', async () => {
    const { printer, device, run, printed } = await rig('usb', { model, mute: true });
    const { outcome, warnings } = await run(printer.print(labels('a', 'b')));
    await printed();
    expect([outcome, warnings.map(({ code }) => code), countOn(device)]).toEqual(['sent', ['no-answer'], 2]);
  });

  test('a profile without the status query is never asked', async () => {
    const silent = stock(id, { commands: ['-~HS', '-ESC ! ?'] });
    const { printer, run, received } = await rig('usb', { model: silent });
    expect([await run(resultOf(printer.print(labels('a')))), printer.contact]).toEqual(['sent', 'one-way']);
    expect(sentText(received)).not.toMatch(/~H|\x1b!/);
  });

  test('half a label from an earlier program leaves nothing on the next', async () => {
    const { connect, device, run, printed } = await plugIn('usb', { model, mute: true });
    const { bytes } = await encode(labels('Left over\n'.repeat(6)), { profile: model });
    device.receive(bytes.subarray(0, bytes.length - 30));
    const printer = await connect({ profile: model });
    await run(printer.print(labels('a')));
    await printed();
    const first = device.tearOff().image;
    await run(printer.print(labels('a')));
    await printed();
    expect(Buffer.from(first.data).equals(Buffer.from(device.paper.image.data))).toBe(true);
  });

  test('the self-test fits a label, and a job for other labels is refused', async () => {
    const { printer, device, run } = await rig('usb', { model });
    await run(printer.selfTest());
    const other = await encode(labels('a'), { profile: stock(id, { label: { width: '40mm', height: '60mm' } }) });
    expect([await run(resultOf(printer.print(other))), countOn(device)]).toEqual(['invalid-profile/none', 1]);
  });
});

test('a stop inside a long ZPL picture, with no flow control, fails the job and spares the next', async () => {
  const options = { baudRate: 9600, flowControl: 'none' };
  const model = stock('generic-zpl', { label: { width: '60mm', height: '60mm' } });
  const parts = await rig('serial', { model, options, plug: { handshake: 'none' } });
  const { printer, device, clock, run } = parts;
  // A hash's output cannot be compressed, so the picture is several times as long as the buffer.
  const noise = createHash('shake128', { outputLength: 448 * 400 * 4 }).digest();
  const pixels = { width: 448, height: 400, data: Uint8ClampedArray.from(noise) };
  const printing = resultOf(printer.print({ version: 1, content: [{ type: 'image', pixels }] }));
  while (parts.received.length < 2000) await clock.advance(20);
  device.set({ coverOpen: true });
  expect([await run(printing), device.lostBytes > 0]).toEqual(['data-lost/partial', true]);
  device.set({ coverOpen: false });
  await run(printer.print(labels('a')));
  await parts.printed();
  expect(countOn(device)).toBe(1);
});

test.each([
  ['always says that it is ready', 0x00],
  ['always says that it prints', 0x20],
])('a TSPL clone that %s is not believed', async (_, byte) => {
  const { clock } = await plugIn();
  const open = async ({ data }) => ({
    twoWay: true,
    backPressure: true,
    write: async (bytes) => void (sentText(bytes) === '\x1b!?' && data(Uint8Array.of(byte))),
    close: async () => {},
  });
  const connecting = Printer.connect({ info: { link: 'virtual' }, open }, { profile: stock('generic-tspl'), clock });
  const printer = await clock.run(connecting);
  expect(await clock.run(resultOf(printer.print(labels('a', 'b'))))).toBe('sent');
});

test.each([
  ['generic-zpl', '^XA^LL100^FDa^FS^PQ3^XZ\n^XA^FDb^FS^XZ', ['prints 300', 'prints 100']],
  ['generic-zpl', '^XA^FDa^FS^XZ^XA^GFB,3,3,3,^XZ^FS^XZ', ['prints 240', 'answers 240']],
  ['generic-tspl', 'SIZE 2,1\r\nBITMAP 0,0,9,1,1,\nPRINT 1\n\r\nPRINT 2,3\r\n', ['prints 1218']],
  ['generic-tspl', 'DOWNLOAD "A.BAS"\r\nPRINT 1\r\nEOP\r\n', ['answers 240']],
])('%s finds the labels in %j', async (id, raw, expected) => {
  const profile = resolveProfile(stock(id));
  const { bytes, segments } = (await languages[profile.language]()).split(latin1(raw), profile);
  expect(segments.filter(({ effect }) => effect).map(({ effect, dots }) => `${effect} ${dots}`)).toEqual(expected);
  expect([sentText(bytes), segments.at(-1).end]).toEqual([raw, raw.length]);
});

test.each([
  ['generic-tspl', { vendorId: 0x0fe6, productId: 0x811e, deviceId: 'MFG:X;CMD:TSPL2;MDL:LP-1;' }, 'tspl 203'],
  ['generic-tspl', { deviceId: 'MFG:X;CMD:XPP,XL;MDL:Y;' }, 'tspl 203'],
  ['generic-tspl', { vendorId: 0x1203, deviceId: 'COMMAND SET:ZPL,TSPL;' }, 'tspl 203'],
  ['generic-zpl', { vendorId: 0x0a5f, deviceId: 'CMD:TSPL,ZPL;' }, 'zpl 203'],
  [{ extends: 'generic-zpl', dpi: 300 }, { deviceId: 'CMD:ZPL;' }, 'zpl 300'],
  ['generic-zpl', { deviceId: 'CMD:ZPL;MDL:ZTC A-300dpi ZPL;', oneWay: true }, 'zpl 300'],
  ['generic-58', { vendorId: 0x0fe6, productId: 0x811e, deviceId: 'CMD:ESC/POS;' }, 'escpos 203'],
  ['generic-58', { vendorId: 0x0a5f, deviceId: 'CMD:ESC/POS;' }, 'escpos 203'],
])('%j with the ids %j is sent only its own language', async (model, plug, expected) => {
  const { connect, received } = await plugIn('usb', { model, plug });
  const { profile } = await connect({});
  expect(`${profile.language} ${profile.dpi}`).toBe(expected);
  const own = { tspl: /^(\x1b!\?|~!T|\r\n)+$/, zpl: /^(~HQES|~HS|~HI|~JX|\r\n)*$/, escpos: /^[^~]+$/ };
  expect(sentText(received)).toMatch(own[profile.language]);
});

test("an unrecognised printer's warning mentions label printers", async () => {
  const { connect, run, received } = await plugIn('serial', { model: 'generic-tspl' });
  const printer = await connect({});
  const { warnings } = await run(printer.print(labels('a')));
  expect(warnings.find(({ code }) => code === 'no-answer').message).toContain('A label printer needs');
  expect(sentText(received)).not.toContain('~H');
});

test.each([
  ['serial', {}],
  ['usb', { coverOpen: true }],
])('over %s, the byte of XON gives a TSPL printer the status %j', async (link, status) => {
  const { connect, plug, clock } = await plugIn(link, { model: 'generic-tspl', mute: true });
  clock.after(100, () => plug.inject([0x11]));
  const printer = await connect();
  expect({ coverOpen: printer.status.coverOpen }).toEqual(status);
});
