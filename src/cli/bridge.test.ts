// The page's side and the program together, over real sockets on loopback.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { constants, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { bridge } from 'thermal-receipt/bridge';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { freePort, ORIGIN } from './harness.fixture.mjs';
import { latin1 } from '../testing/paper.fixture.js';
import { linesOf, resultOf, ticket } from '../testing/rig.fixture.js';
import { bridgeTo, eventually, linesOn, networkPrinter, scratchFolder } from './bridge.fixture.js';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});

describe('a network printer', () => {
  test('confirms a job, is let go when idle, and is taken again', async () => {
    const { device, address, sockets } = await networkPrinter();
    const printer = await (await bridgeTo(address)).connect();
    expect(printer.device).toEqual({ link: 'bridge', name: 'kitchen' });
    expect(await resultOf(printer.print(ticket('Soup')))).toBe('confirmed');
    await eventually(() => expect(sockets.size).toBe(0));
    expect(await resultOf(printer.print(ticket('Fish')))).toBe('confirmed');
    expect(linesOn(device)).toEqual(['Soup', 'Fish']);
    device.set({ coverOpen: true });
    await eventually(() => expect(printer.status.coverOpen).toBe(true));
  });

  test('is shared by two pages of one bridge and a second bridge, and no jobs mix', async () => {
    const { device, address } = await networkPrinter();
    const [near, far] = [await bridgeTo(address), await bridgeTo(address)];
    const tills = [await near.connect(), await near.connect(), await far.connect()];
    const jobs = tills.flatMap((till, i) => ['A', 'B'].map((letter) => ({ till, name: letter + i })));
    const results = await Promise.all(jobs.map(({ till, name }) => resultOf(till.print(ticket(name, 40)))));
    expect(results).toEqual(jobs.map(() => 'confirmed'));
    const order = [...new Set(linesOn(device).map((line) => line.slice(0, 2)))];
    expect([order.length, linesOn(device)]).toEqual([6, order.flatMap((name) => linesOf(name, 40))]);
  });

  test('is reached again after the bridge restarts', async () => {
    const { device, address } = await networkPrinter();
    const first = await bridgeTo(address);
    const printer = await first.connect();
    await first.close();
    await eventually(() => expect(printer.state).toBe('reconnecting'));
    const result = resultOf(printer.print(ticket('Soup')));
    await bridgeTo(address, { port: first.port });
    expect([await result, linesOn(device)]).toEqual(['confirmed', ['Soup']]);
  });

  test('that goes away in mid-job makes it partial', async () => {
    const { address, close } = await networkPrinter();
    const printer = await (await bridgeTo(address)).connect();
    expect(await resultOf(printer.print(ticket('Soup', 400), { onProgress: close }))).toBe('disconnected/partial');
  });

  test('that is off is named, with the remedy', async () => {
    const port = await freePort();
    const { connect } = await bridgeTo(`tcp://127.0.0.1:${port}`);
    await expect(connect()).rejects.toThrow(`cannot reach 127.0.0.1:${port} (ECONNREFUSED). Check`);
  });
});

describe('a device file', () => {
  test('that takes nothing holds the page back, and loses nothing', async () => {
    const path = join(scratchFolder(), 'lp0');
    execFileSync('mkfifo', [path]);
    const reader = await open(path, constants.O_RDWR);
    onTestFinished(() => reader.close());
    const link = await (await bridgeTo(path)).link();
    const bytes = Uint8Array.from({ length: 500_000 }, (_, i) => i % 251);
    const writing = link.write(bytes);
    expect(await Promise.race([writing, sleep(300, 'held back')])).toBe('held back');
    const received = Buffer.alloc(bytes.length);
    for (let at = 0; at < received.length;) at += (await reader.read(received, at)).bytesRead;
    await writing;
    expect([link.twoWay, received.equals(bytes)]).toEqual([false, true]);
  });

  test('that is missing is not created', async () => {
    const path = join(scratchFolder(), 'lp0');
    await expect((await bridgeTo(path)).connect()).rejects.toThrow('that the printer is plugged in');
    expect(existsSync(path)).toBe(false);
  });
});

describe('a system queue', () => {
  const QUEUE = 'Till $(one); "two"';

  /** Puts stand-ins for the programs of CUPS on the PATH. Returns a function that lists what `lp` was given. */
  function fakeCups(exit = '') {
    const folder = scratchFolder();
    const log = join(folder, 'log');
    const script = (name, code) => writeFileSync(join(folder, name), `#!${process.execPath}\n${code}`, { mode: 0o755 });
    writeFileSync(log, '');
    script('lpstat', `console.log(${JSON.stringify(QUEUE)})`);
    script(
      'lp',
      `const fs = require('fs'); ${exit}
       fs.appendFileSync(${JSON.stringify(log)}, JSON.stringify([process.argv.slice(2), fs.readFileSync(0, 'latin1')]) + '\\n')`,
    );
    vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
    return () =>
      readFileSync(log, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
  }

  test('gets each job as one raw document and nothing else, and gives sent', async () => {
    const documents = fakeCups();
    const printer = await (await bridgeTo(`queue:${QUEUE}`)).connect();
    for (const name of ['Soup', 'Fish']) expect(await resultOf(printer.print(latin1(`${name}\n`)))).toBe('sent');
    const args = ['-d', QUEUE, '-o', 'raw', '-t', 'Receipt'];
    expect(documents()).toEqual([
      [args, 'Soup\n'],
      [args, 'Fish\n'],
    ]);
  });

  test('gets nothing of a job that is aborted, and gets the drawer as a document of its own', async () => {
    const documents = fakeCups();
    const printer = await (await bridgeTo(`queue:${QUEUE}`)).connect();
    const aborter = new AbortController();
    const aborted = printer.print(latin1('Half\n'), { signal: aborter.signal, onStart: () => aborter.abort() });
    expect(await resultOf(aborted)).toBe('aborted/none');
    await Promise.all([printer.print(latin1('Whole\n')), printer.openDrawer()]);
    const texts = documents().map(([, text]) => (text.includes('\x1bp') ? 'drawer' : text));
    expect(texts.sort()).toEqual(['Whole\n', 'drawer']);
  });

  test('that refuses a job, or does not exist, says so', async () => {
    fakeCups("console.error('lp: not accepting jobs'); process.exit(1);");
    const printer = await (await bridgeTo(`queue:${QUEUE}`)).connect();
    await expect(printer.print(ticket('Soup'))).rejects.toMatchObject({
      code: 'printer-error',
      delivery: 'none',
      message: expect.stringContaining('not accepting jobs'),
    });
    await expect((await bridgeTo('queue:Other')).connect()).rejects.toThrow('has no queue "Other"');
  });
});

describe('the bridge', () => {
  test('serves only its origins, and only under its own host name', async () => {
    const { port, log } = await bridgeTo((await networkPrinter()).address);
    const admits = (options) => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}`, options);
      return once(socket, 'open').then(
        () => socket.close() ?? true,
        () => false,
      );
    };
    const host = (name) => ({ origin: ORIGIN, headers: { host: name } });
    const others = ['null', 'http://pos.example', `${ORIGIN}:8443`, `${ORIGIN}.test`].map((origin) => ({ origin }));
    for (const options of [{}, ...others, host(`pos.example:${port}`), host('127.0.0.1:1')])
      expect([options, await admits(options)]).toEqual([options, false]);
    expect([await admits({ origin: ORIGIN }), await admits(host(`localhost:${port}`))]).toEqual([true, true]);
    expect(log).toContain('Refused the page "http://pos.example". If it is yours, add it with --allow.');
  });

  test('tells a page whether it is refused or no bridge runs', async () => {
    const { port } = await bridgeTo((await networkPrinter()).address, { origin: 'https://other.example' });
    vi.stubGlobal('location', new URL(ORIGIN));
    await expect(bridge.granted({ port })).rejects.toMatchObject({
      code: 'access-denied',
      message: expect.stringContaining(`--allow ${ORIGIN}`),
    });
    const unused = await freePort();
    await expect(bridge.granted({ port: unused })).rejects.toMatchObject({
      code: 'disconnected',
      message: expect.stringContaining(`node thermal-receipt.mjs bridge --port ${unused} --allow ${ORIGIN}`),
    });
  });

  test('does not start on a port that is in use', async () => {
    const { address } = await networkPrinter();
    const { port } = await bridgeTo(address);
    await expect(bridgeTo(address, { port })).rejects.toThrow('Choose another with --port');
  });
});
