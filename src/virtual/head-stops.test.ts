import { encode } from 'thermal-receipt';
import { SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { expect, test } from 'vitest';
import { LANGUAGE_PROFILES, latin1, picture, text } from '../testing/paper.fixture.js';
import { rig } from '../testing/rig.fixture.js';

const photo = { type: 'image', pixels: picture(384, 700, (x, y) => (x * 3 + y * 5) % 256) };
const drawn = Array(4).fill(text('drawn text', { strike: true }));
const receipt = { version: 1, content: [text('Logo'), photo, ...drawn, text('End')] };

/** Each part is bytes to send, or milliseconds to wait. */
async function stopsOf(profile, ...parts) {
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile, clock });
  for (const part of [...parts, 5000]) {
    if (typeof part === 'number') await clock.advance(part);
    else device.receive(latin1(part));
  }
  return device.headStops;
}

const BAND = `\x1dv0\0\x01\0\x18\0${'\xff'.repeat(24)}`;
const STRIPE = `\x1bk\x01\0${'\xff'.repeat(24)}\x1bI\x18`;

test.each([
  ['bands in one run', 0, 'volcora-80', [BAND, 10, BAND, '\x1dr\x01', BAND]],
  ['a band that comes late', 1, 'volcora-80', [BAND, 100, BAND, BAND]],
  ['a late band after a query', 1, 'volcora-80', [BAND, '\x1dr\x01', 100, BAND]],
  ['two pictures with text between them', 0, 'volcora-80', [BAND, 100, 'a\n', 100, BAND]],
  ['two jobs', 0, 'volcora-80', [BAND, 100, '\x1b@', BAND]],
  ['ETB between stripes', 2, 'star-tsp650', [`\x17${STRIPE}\x17${STRIPE}\x17${STRIPE}\x17`]],
])('%s: %i', async (_, stops, profile, parts) => expect(await stopsOf(profile, ...parts)).toBe(stops));

test.each([...LANGUAGE_PROFILES, 'generic-80', 'epson-tm-u220'])(
  '%s: over USB the head never stops in a picture',
  async (model) => {
    const { printer, device, run, printed } = await rig('usb', { model });
    const job = await encode(receipt, { profile: model });
    for (const content of [receipt, job, job.bytes]) await run(printer.print(content));
    await printed();
    expect([device.headStops, device.lostBytes, device.paper.length > 3 * 700]).toEqual([0, 0, true]);
  },
);

test('a line that is slower than the head stops it', async () => {
  const { printer, device, run } = await rig('serial', { options: { baudRate: 9600 }, plug: { baudRate: 9600 } });
  await run(printer.print(receipt));
  expect(device.headStops).toBeGreaterThan(10);
});
