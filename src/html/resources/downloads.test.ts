import { SimulatedClock } from 'thermal-receipt/testing';
import { expect, test } from 'vitest';
import { sleep } from '../../support/clock.js';
import { Downloads } from './downloads.js';

/** `hosts` gives each address its delay and its content. Without content it fails, and without an entry it is silent. */
function setUp(hosts = {}) {
  const clock = new SimulatedClock();
  const downloads = new Downloads(clock);
  const requests = [];
  const download = (address, signal) =>
    new Promise((resolve, reject) => {
      requests.push(address);
      signal.onabort = reject;
      const [delay, content] = hosts[address] ?? [];
      if (delay !== undefined) clock.after(delay, () => (content ? resolve(content) : reject(new Error('refused'))));
    });
  /** Tries the addresses in turn, as a font's sources are tried. It gives the content and the seconds waited. */
  async function receipt(...addresses) {
    const [load, start] = [downloads.withSharedDeadline(download), clock.now()];
    let content;
    for (const address of addresses) content ??= await load(address).catch(() => undefined);
    return [content, (clock.now() - start) / 1000];
  }
  const run = (...addresses) => clock.run(receipt(...addresses));
  return { clock, hosts, requests, receipt, run, pause: (ms) => clock.run(sleep(clock, ms)) };
}

test('silent sources share one deadline, and the next receipt does not wait for them', async () => {
  const { run, requests } = setUp({ local: [100, 'font'] });
  expect(await run('a', 'b', 'local')).toEqual(['font', 10.6]);
  expect(await run('a', 'b', 'local')).toEqual(['font', 0]);
  expect(requests).toEqual(['a', 'b', 'local']);
});

test('a file that arrives after its deadline serves later receipts', async () => {
  const { run, pause } = setUp({ a: [30_000, 'font'] });
  expect(await run('a')).toEqual([undefined, 10]);
  await pause(25_000);
  expect(await run('a')).toEqual(['font', 0]);
});

test('a host that was silent is asked again without a long wait, and is used once it is back', async () => {
  const { run, pause, hosts } = setUp();
  await run('a');
  await pause(60_000);
  expect(await run('a')).toEqual([undefined, 0.5]);
  await pause(60_000);
  hosts.a = [200, 'font'];
  expect(await run('a')).toEqual(['font', 0.2]);
});

test('a failure that takes seconds is not waited for twice, but a quick one is tried again in full', async () => {
  const { run, hosts } = setUp({ slow: [8000], quick: [10] });
  expect([await run('slow'), await run('slow')]).toEqual([
    [undefined, 8],
    [undefined, 0.5],
  ]);
  await run('quick');
  hosts.quick = [3000, 'font'];
  expect(await run('quick')).toEqual(['font', 3]);
});

test('receipts at the same moment share one request', async () => {
  const { clock, receipt, requests } = setUp({ a: [2000, 'font'] });
  expect(await clock.run(Promise.all([receipt('a'), receipt('a')]))).toEqual(Array(2).fill(['font', 2]));
  expect(requests).toEqual(['a']);
});
