// The messages here are those that a page of release 1.1 sends and expects. They must never change.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { latin1 } from '../../testing/paper.fixture.js';
import { resultOf, ticket } from '../../testing/rig.fixture.js';
import { bridgeTo, eventually, linesOn, networkPrinter } from '../bridge.fixture.js';
import { rawPage } from './pages.fixture.js';

afterEach(() => void vi.unstubAllGlobals());

const TAKE = { type: 'take', purpose: 'job' };
const END = { type: 'end', complete: true };

async function shop(options) {
  const { device, address } = await networkPrinter(options);
  const running = await bridgeTo(address);
  const oldPage = async () => {
    const page = await rawPage(`ws://127.0.0.1:${running.port}/`);
    expect(await page.next()).toEqual({ type: 'hello', version: 1, printers: ['kitchen'] });
    const opened = await page.ask({ type: 'open', printer: 'kitchen' });
    expect(opened).toEqual({ type: 'opened', queued: false, twoWay: true, serial: false });
    return page;
  };
  return { device, running, oldPage };
}

test("an old page writes and hears the printer, and a new page's job waits for its lease", async () => {
  const { device, running, oldPage } = await shop();
  const [printer, page] = [await running.connect(), await oldPage()];
  expect(await page.ask(TAKE)).toEqual({ type: 'turn', result: 'regained' });
  const result = resultOf(printer.print(ticket('Tea')));
  expect(await page.ask(latin1('Soup\n\x10\x04\x01'))).toEqual({ type: 'written' });
  await eventually(() => expect(page.bytes).toHaveLength(1));
  expect(await page.ask(END)).toEqual({ type: 'ended' });
  expect([await result, linesOn(device)]).toEqual(['confirmed', ['Soup', 'Tea']]);
});

test('a lease for the status does not wait, and one for a job can be cancelled', async () => {
  const { oldPage } = await shop();
  const [one, two] = [await oldPage(), await oldPage()];
  await one.ask(TAKE);
  expect(await two.ask({ type: 'take', purpose: 'status' })).toEqual({ type: 'turn', result: 'declined' });
  two.send(TAKE);
  expect(await two.ask({ type: 'cancel' })).toEqual({ type: 'turn', result: 'declined' });
  await one.ask(END);
  expect(await two.ask(TAKE)).toEqual({ type: 'turn', result: 'regained' });
  expect(await one.ask(latin1('Soup\n'))).toMatchObject({ type: 'failed', code: 'invalid-argument', delivery: 'none' });
});

test("a picture that an old page leaves unfinished does not swallow a new page's job", async () => {
  const { device, running, oldPage } = await shop({ profile: { extends: 'generic-80', speed: 1000 }, mute: true });
  const [printer, page] = [await running.connect({ profile: 'generic-80' }), await oldPage()];
  await page.ask(TAKE);
  await page.ask(Uint8Array.of(0x1d, 0x76, 0x30, 0, 72, 0, 100, 0, 255));
  page.socket.close();
  expect(await resultOf(printer.print(ticket('Tea')))).toBe('sent');
  await eventually(() => expect(linesOn(device)).toContain('Tea'));
});

test('an old page that stands still loses its lease, but only to one that waits', async () => {
  const { oldPage } = await shop();
  const [frozen, other] = [await oldPage(), await oldPage()];
  await frozen.ask(TAKE);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  await frozen.ask(latin1('Soup\n'));
  vi.advanceTimersByTime(600_000);
  expect(await frozen.ask(latin1('Fish\n'))).toEqual({ type: 'written' });
  const waiting = other.ask(TAKE);
  while (!(await Promise.race([waiting, sleep(20)]))) vi.advanceTimersByTime(30_000);
  expect((await frozen.next()).message).toContain('sent nothing for 30 s');
});
