// @vitest-environment jsdom
import { encode, Printer } from 'thermal-receipt';
import { bluetooth } from 'thermal-receipt/bluetooth';
import 'thermal-receipt/elements';
import { network } from 'thermal-receipt/network';
import { serial } from 'thermal-receipt/serial';
import { stream } from 'thermal-receipt/stream';
import { FakeEposPrint, FakeUsb, VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';
import { disassemble, render } from 'thermal-receipt/virtual';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { HOST_PROPERTIES } from './markup/own-attributes.js';

const profile = 'epson-tm-t20';
const RECEIPT = { version: 1, content: [{ type: 'text', text: 'Soup' }] };
const log = vi.spyOn(console, 'warn').mockImplementation(() => {});
afterEach(() => log.mockClear());

const namesIn = ({ warnings }) => warnings.map(({ message }) => /"(.*?)"/.exec(message)[1]);
const newDevice = () => VirtualPrinter.create({ profile });

async function connect(transport, options) {
  const printer = await Printer.connect(transport, options);
  onTestFinished(() => printer.close());
  return printer;
}

test('a job names the ignored options of its transport, its connection and its own call', async () => {
  const [device, browser] = [await newDevice(), new FakeUsb()];
  browser.attach(device, { granted: true });
  const [transport] = await usb.granted({ api: browser.api, filter: [] });
  const printer = await connect(transport, { profile, timout: 1, answers: undefined, left: undefined });
  const results = await Promise.all([printer.print(RECEIPT, { canvas: {} }), printer.print(RECEIPT)]);
  expect(results.map(namesIn)).toEqual([
    ['filter', 'timout', 'canvas'],
    ['filter', 'timout'],
  ]);
  expect(results[0].warnings[2].message).toBe(
    'print() ignored "canvas". Its options are { signal, onProgress, onStart }.',
  );
  expect(device.paper.text).toMatch(/Soup\s+Soup/);
});

test('a profile in place of the options is named', async () => {
  const printer = await connect(virtualTransport(await newDevice()), profile);
  expect(namesIn(await printer.print(RECEIPT))).toEqual([profile]);
});

test('encode() names its ignored options', async () => {
  expect(namesIn(await encode(RECEIPT, { profile, cut: 'full' }))).toEqual(['cut']);
});

test.each([
  ['serial.granted()', (extra) => serial.granted(extra)],
  ['bluetooth.granted()', (extra) => bluetooth.granted(extra)],
  ['stream.from()', (extra) => stream.from({}, extra)],
  ['network.epson()', (extra) => network.epson('127.0.0.1', extra)],
  ['network.star()', (extra) => network.star('127.0.0.1', extra)],
  ['render()', (extra) => render(Uint8Array.of(10), { profile, ...extra })],
  ['disassemble()', (extra) => disassemble(Uint8Array.of(10), { profile, ...extra })],
  ['VirtualPrinter.create()', (extra) => VirtualPrinter.create({ profile, ...extra })],
  ['FakeEposPrint', async (extra) => new FakeEposPrint(await newDevice(), extra)],
])('%s logs an ignored option once', async (name, call) => {
  for (const extra of [{}, { baud: 1 }, { baud: 1 }]) await call(extra);
  expect(log.mock.calls).toEqual([[expect.stringContaining(`${name} ignored "baud"`)]]);
});

test('the elements name attributes and options that have no effect', async () => {
  document.body.innerHTML = `<thermal-printer profile="${profile}" baudrate="9600" class="a" data-till="1"></thermal-printer>
    <thermal-receipt no-preview hidden copys="2">Soup</thermal-receipt>`;
  onTestFinished(() => document.body.replaceChildren());
  const [printer, receipt] = document.body.children;
  await printer.connect(virtualTransport(await newDevice()));
  expect(namesIn(await receipt.print({ id: 'needs a spool' }))).toEqual(['copys', 'id', 'baudrate']);
  expect(namesIn(await receipt.encode({ profle: profile }))).toEqual(['copys', 'profle']);
});

test('nothing that has an effect is named', async () => {
  const job = await encode(RECEIPT, { profile });
  await Promise.all([render(job.bytes, job), disassemble(job.bytes, job)]);
  expect(log).not.toHaveBeenCalled();
  for (const [tag, known] of Object.entries(HOST_PROPERTIES))
    expect(known).toEqual(expect.arrayContaining(Object.keys(customElements.get(tag).properties)));
});

test.each([['G0BTb3VwCg=='], [['G0BTb3VwCg==']], [[{ type: 'raw', flavor: 'base64', data: 'G0BTb3VwCg==' }]]])(
  'the error for %j shows how to decode Base64',
  (content) => expect(encode(content, { profile })).rejects.toThrow('Uint8Array.from(atob(text)'),
);
