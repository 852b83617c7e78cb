import { disassemble } from 'thermal-receipt/virtual';
import { SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { expect, test } from 'vitest';
import { fromHex, latin1, toHex } from '../testing/paper.fixture.js';

export const ff = (count) => new Uint8Array(count).fill(255);
export const FF = (count) => toHex(ff(count));

/** All that can be seen of a printer that has every command, after it was sent these bytes. */
async function observe(profile, bytes, sensors = {}) {
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile, clock });
  const replies = [];
  device.observe({ reply: (reply) => replies.push(...reply) });
  device.set(sensors);
  device.receive(bytes);
  await clock.advance(60_000);
  const { paper, journal, flashWrites } = device;
  return JSON.stringify([
    paper.text,
    Buffer.from(paper.image.data).toString('base64'),
    paper.length,
    paper.events,
    journal.text,
    replies,
    flashWrites,
  ]);
}

/**
 * Each case is `[arguments, the manual's bytes, a job]`. The job has "§" where the command goes, and must come out
 * differently with it and without it. A job of null says that the command rightly does nothing.
 */
export function testCommands(builders, table, base, cases) {
  const profile = { ...base, commands: Object.values(table).map(({ feature }) => feature) };

  test('every command has a case', () => expect(Object.keys(cases).sort()).toEqual(Object.keys(builders).sort()));

  test.each(Object.entries(cases))('%s', async (name, [args, hex, job = '§Ab#\x9b0\tc\nd\n', sensors]) => {
    const bytes = builders[name](args);
    expect(toHex(bytes)).toBe(toHex(fromHex(hex)));

    const [before, after] = (job ?? 'a§b\n').split('§').map(latin1);
    const whole = Uint8Array.from([...before, ...bytes, ...after]);
    const entry = (await disassemble(whole, { profile })).find(({ offset }) => offset === before.length);
    expect(entry).toMatchObject({
      command: table[name].mnemonic,
      length: bytes.length,
      description: expect.stringContaining(table[name].title),
    });
    expect(entry.problem).toBeUndefined();

    const changed =
      (await observe(profile, whole, sensors)) !==
      (await observe(profile, Uint8Array.from([...before, ...after]), sensors));
    expect(changed).toBe(job !== null);
  });
}
