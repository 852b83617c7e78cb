import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { toHex, latin1 } from '../testing/paper.fixture.js';
import { resultOf, rig, ticket } from '../testing/rig.fixture.js';

test('a diagnosis is plain JSON that tells the story, and holds nothing of a receipt', async () => {
  const { printer, device, plug, clock, run } = await rig('usb');
  await run(printer.print(ticket('SECRET', 50)));
  await run(
    resultOf(printer.print({ version: 1, content: [{ type: 'barcode', symbology: 'ean8', value: 'SECRET' }] })),
  );
  device.set({ coverOpen: true });
  await clock.advance(1000);
  plug.unplug();
  await clock.advance(1000);

  const diagnosis = printer.diagnose();
  const json = JSON.stringify(diagnosis);
  expect(JSON.parse(json)).toStrictEqual(diagnosis);
  expect(diagnosis).toMatchObject({
    version: 1,
    library: manifest.version,
    device: { link: 'usb' },
    profile: { id: 'volcora-80' },
    state: 'reconnecting',
    contact: 'away',
  });
  expect(diagnosis.history.map(({ kind, text }) => `${kind} ${text}`).join('\n')).toMatch(
    /query 10 04 01[^]*answer 16[^]*phase counted[^]*state connected[^]*job \d+ bytes confirmed[^]*error invalid-receipt\/none\n[^]*"coverOpen":true[^]*error disconnected\/none: .*unplugged/,
  );
  expect([json.includes('SECRET'), json.includes(toHex(latin1('SECRET')))]).toEqual([false, false]);
});

test('its history is bounded, and hours of polling do not crowd an error out', async () => {
  const { printer, clock, run } = await rig('serial', { model: 'star-tsp650' });
  await resultOf(printer.print({ version: 1, content: [{ type: 'nonsense' }] }));
  await clock.advance(3_600_000);
  expect(printer.diagnose().history.filter(({ kind }) => kind === 'error')).toHaveLength(1);
  for (let i = 0; i < 150; i++) await run(printer.print(ticket('a'.repeat(i % 2))));
  expect(printer.diagnose().history.length).toBeLessThanOrEqual(300);
});

test('an error keeps its message in JSON', async () => {
  const { printer } = await rig();
  const error = await printer.print({ version: 1, content: [{ type: 'nonsense' }] }).catch((error) => error);
  expect(JSON.parse(JSON.stringify(error))).toEqual({
    name: 'PrintError',
    code: 'invalid-receipt',
    delivery: 'none',
    message: error.message,
  });
});
