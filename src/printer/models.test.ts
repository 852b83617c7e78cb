// Every built-in model on every link that it can have, with no profile given.
import { preload, Printer, profiles } from 'thermal-receipt';
import { network } from 'thermal-receipt/network';
import { stream } from 'thermal-receipt/stream';
import { FakeEposPrint, FakeWebPrnt, SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { lanSocket } from '../testing/lan.fixture.js';
import { picture } from '../testing/paper.fixture.js';
import { plugIn } from '../testing/rig.fixture.js';

const RECEIPT = {
  version: 1,
  content: [
    { type: 'table', rows: [['Flat white', { text: '7.00', align: 'right' }]] },
    { type: 'image', pixels: picture(64, 8, (x) => (x % 4 ? 255 : 0)) },
  ],
};

const MODELS = profiles.filter(({ id }) => !id.startsWith('generic-'));
const isStar = ({ id }) => id.startsWith('star-');
const isEpson = ({ id }) => id.startsWith('epson-');

function overApi(link, plugOf = () => ({})) {
  return async (model) => {
    const { connect, ...parts } = await plugIn(link, { model, plug: plugOf(model) });
    return { ...parts, printer: await connect({}) };
  };
}

function overNetwork(transportTo) {
  return async (profile) => {
    await preload();
    const clock = new SimulatedClock();
    const device = await VirtualPrinter.create({ profile, clock });
    return { clock, device, printer: await clock.run(Printer.connect(transportTo(device, clock), { clock })) };
  };
}

function usbIdsOf(model) {
  const [vendorId, productId] =
    model.usbIds
      .at(0)
      ?.split(':')
      .map((id) => parseInt(id, 16)) ?? [];
  const maker = isStar(model) ? 0x0519 : isEpson(model) ? 0x04b8 : 0x1234;
  const productName = model.deviceNames.at(0)?.replace('*', '');
  return { vendorId: vendorId ?? maker, productId: productId ?? 0x0999, productName };
}

const LINKS = {
  USB: [MODELS, overApi('usb', usbIdsOf)],
  'USB with no name': [MODELS, overApi('usb', (model) => ({ ...usbIdsOf(model), productName: 'Printer' }))],
  'one-way USB': [MODELS, overApi('usb', (model) => ({ ...usbIdsOf(model), oneWay: true }))],
  serial: [MODELS, overApi('serial')],
  Bluetooth: [MODELS, overApi('bluetooth', () => ({ service: 0xffe0, write: 0xffe1, notify: 0xffe2 }))],
  'port 9100': [MODELS, overNetwork((device, clock) => stream.from(() => lanSocket(device), { clock }))],
  'ePOS-Print': [
    MODELS.filter(isEpson),
    overNetwork((device) => network.epson('127.0.0.1', { fetch: new FakeEposPrint(device).fetch })),
  ],
  WebPRNT: [
    MODELS.filter(({ language }) => ['star-line', 'star-prnt'].includes(language)),
    overNetwork((device) => network.star('127.0.0.1', { fetch: new FakeWebPrnt(device).fetch })),
  ],
};

/** `isWhole` means that the paper is what the preview shows, and that the model was sent nothing that it lacks. */
async function printOn(link, model) {
  const { printer, device, clock } = await LINKS[link][1](model);
  const job = await printer.encode(RECEIPT);
  const { outcome, warnings } = await clock.run(printer.print(job));
  do await clock.advance(500);
  while (!device.idle);
  await clock.run(printer.close());
  const { text, length } = device.paper;
  const { unknown, unsupported } = await render(job.bytes, { profile: model });
  const hasCommands = link === 'ePOS-Print' && !model.impact ? true : !unknown.length && !unsupported.some(isPrinted);
  const isWhole = hasCommands && length > 0 && words(text) === words((await render(job)).text);
  const isGuess = warnings.some(({ code }) => code === 'guessed-model');
  return { outcome, isWhole, isGuess, id: printer.profile.id };
}

/** A head of another resolution puts more spaces between two columns. */
const words = (text) => text.replace(/ +/g, ' ');

/** A printer drops a short command that it lacks, and prints the data of a longer one as text. */
const isPrinted = ({ length }) => length > 4;

describe.each(Object.keys(LINKS))('on %s', (link) => {
  test('each model prints whole, or its result says that the model was a guess', async () => {
    const wrong = [];
    for (const model of LINKS[link][0]) {
      const { isWhole, isGuess, id } = await printOn(link, model);
      if (!isWhole && !isGuess) wrong.push(`${model.id} as ${id}`);
    }
    expect(wrong).toEqual([]);
  }, 120_000);
});

test.each([
  ['WebPRNT', 'star-mc-print3', { isWhole: true, isGuess: true }],
  ['WebPRNT', 'star-tsp650ii', { isWhole: true, isGuess: true }],
  ['ePOS-Print', 'epson-tm-t88vii', { isWhole: true, isGuess: true }],
  ['ePOS-Print', 'epson-tm-m30iii', { isWhole: true, isGuess: true }],
  ['serial', 'star-sp700', { isWhole: false, isGuess: true }],
  ['USB', 'epson-tm-t70-sa', { id: 'epson-tm-t70', isGuess: true }],
  ['serial', 'pos-58', { isWhole: true, isGuess: false }],
  ['port 9100', 'star-tsp650ii', { id: 'star-tsp650ii', outcome: 'confirmed', isWhole: true, isGuess: false }],
  ['USB', 'star-bsc10ii', { id: 'star-bsc10ii', isWhole: true }],
  ['USB', 'star-sm-s230i', { id: 'star-sm-s230i', isWhole: true }],
  ['USB', 'star-sm-s230i-prnt', { id: 'star-sm-s230i-prnt', isWhole: true }],
])('on %s, %s gives %o', async (link, id, expected) => {
  expect(
    await printOn(
      link,
      profiles.find((profile) => profile.id === id),
    ),
  ).toMatchObject(expected);
});

test.each([
  ['star-mc-print3', 'generic-star-line'],
  ['epson-tm-t88vii', 'generic-epson'],
])('a later model of the family of %s prints whole as %s', async (base, id) => {
  const model = { ...profiles.find((profile) => profile.id === base), deviceNames: ['X999'], usbIds: [] };
  expect(await printOn('USB', model)).toMatchObject({ id, isWhole: true, isGuess: true });
});
