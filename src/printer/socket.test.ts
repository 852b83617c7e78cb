// Printers on port 9100.
import { preload, Printer } from 'thermal-receipt';
import { stream } from 'thermal-receipt/stream';
import { SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { expect, test } from 'vitest';
import { lanSocket } from '../testing/lan.fixture.js';
import { resultOf, rig, ticket } from '../testing/rig.fixture.js';

const MINUTE = 60_000;

async function connect(model, { mute = false, ...options } = {}) {
  await preload();
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile: model, clock, mute });
  const [connections, writes] = [[], []];
  const open = () => (connections.push(clock.now()), lanSocket(device, () => writes.push(clock.now())));
  const printer = await clock.run(Printer.connect(stream.from(open, { clock }), { profile: model, clock, ...options }));
  return { clock, device, printer, connections, writes };
}

test.each([
  ['has never answered', {}],
  ['is known to answer', { answers: true }],
])('a silent printer that %s is left alone for longer and longer, and a job still reaches it', async (_, options) => {
  const { clock, device, printer, connections, writes } = await connect('epson-tm-m30iii', { mute: true, ...options });
  await clock.advance(60 * MINUTE);
  const times = [...writes, clock.now()];
  expect(connections.length).toBeLessThan(10);
  expect(Math.max(...times.slice(1).map((time, i) => time - times[i]))).toBeGreaterThan(15 * MINUTE);
  device.mute = false;
  await clock.run(printer.print(ticket('Soup')));
  await clock.advance(10_000);
  expect([device.paper.text, printer.contact]).toEqual(['Soup', 'answering']);
});

test('the advice for a silent printer fits its link', async () => {
  const adviceOf = async ({ printer, clock }) => (await clock.run(printer.print(ticket('Soup')))).warnings[0].message;
  const onSocket = await adviceOf(await connect('epson-tm-m30iii', { mute: true }));
  const others = await Promise.all(
    ['serial', 'usb', 'bluetooth'].map(async (link) => adviceOf(await rig(link, { mute: true }))),
  );
  expect([onSocket, ...others].map((advice) => advice.match(/Secure Printing|baud|in range/g))).toEqual([
    ['Secure Printing'],
    ['baud'],
    null,
    ['in range'],
  ]);
  const { printer, clock } = await connect('epson-tm-m30iii', { mute: true, answers: true });
  await expect(clock.run(printer.print(ticket('Soup')))).rejects.toThrow(/does not answer.*Secure Printing/);
});

test("a Star's wrapped replies give its status and its name", async () => {
  const { printer, device, clock } = await connect('star-tsp650ii');
  device.set({ paper: 'low' });
  await clock.advance(5000);
  expect(printer.status).toMatchObject({ online: true, paper: 'low', error: null });
  expect(await clock.run(printer.identify())).toMatchObject({ model: 'TSP650II' });
});

test("a Star's replies do not pass for those of an ESC/POS printer", async () => {
  const { printer, clock } = await connect('star-tsp650ii', { profile: 'generic-80' });
  expect([await clock.run(resultOf(printer.print(ticket('Soup')))), printer.status]).toEqual(['sent', {}]);
});
