// A page's `Printer` and the bridge together, over real sockets on loopback.
import { setTimeout as sleep } from 'node:timers/promises';
import { resolveProfile } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { latin1 } from '../../testing/paper.fixture.js';
import { linesOf, resultOf, ticket } from '../../testing/rig.fixture.js';
import { bridgeTo, eventually, linesOn, networkPrinter, PROFILE } from '../bridge.fixture.js';
import { rawPage, unreliableNetwork } from './pages.fixture.js';

afterEach(() => void vi.unstubAllGlobals());

const pulsesOn = (device) => device.paper.events.filter(({ type }) => type === 'drawer').length;

async function shop(printerOptions, connectOptions) {
  const { device, address, sockets } = await networkPrinter(printerOptions);
  const running = await bridgeTo(address);
  return { device, sockets, running, printer: await running.connect(connectOptions) };
}

/** Starts a job on a printer without paper, and resolves once the bridge has it and has seen the paper out. */
async function waitingJob({ device, printer, running }, options) {
  device.set({ paper: 'out' });
  const result = resultOf(printer.print(ticket('Soup'), options));
  await eventually(() => expect([printer.status.paper, running.shared.pageJobs.length]).toEqual(['out', 1]));
  return { result };
}

describe('a Printer through the bridge', () => {
  test('makes a cash sale, with the receipt and the drawer at the same moment', async () => {
    const { device, printer } = await shop();
    for (let sale = 0; sale < 5; sale++) {
      const [{ outcome }] = await Promise.all([printer.print(ticket('Sale')), printer.openDrawer()]);
      expect(outcome).toBe('confirmed');
    }
    await eventually(() => expect([linesOn(device).length, pulsesOn(device)]).toEqual([5, 5]));
  });

  test("opens the drawer while another page's job waits for paper, and a page can connect then", async () => {
    const parts = await shop();
    const { result } = await waitingJob(parts);
    const other = await parts.running.connect({ profile: 'generic-80' });
    expect(other.status.paper).toBe('out');
    await other.openDrawer();
    await eventually(() => expect(pulsesOn(parts.device)).toBe(1));
    parts.device.set({ paper: 'ok' });
    expect([await result, linesOn(parts.device)]).toEqual(['confirmed', ['Soup']]);
  });

  test('learns the model from the bridge, and answers queries', async () => {
    const { printer } = await shop({ profile: 'epson-tm-t20ii', serialNumber: 'X42' }, {});
    expect([printer.profile.id, printer.profileSource, printer.contact]).toEqual([
      'epson-tm-t20ii',
      'detected',
      'answering',
    ]);
    expect(await printer.identify()).toMatchObject({ serialNumber: 'X42' });
    expect(await printer.readCounters()).toHaveProperty('cuts.total');
  });

  test('writes and reads the user memory, and stores a logo', async () => {
    const profile = { extends: 'epson-tm-t20ii', speed: 1000, commands: ['+FS g 1', '+FS g 2'] };
    const { device, printer } = await shop({ profile }, { profile });
    await printer.writeMemory(0, latin1('Till 7'));
    expect(await printer.readMemory(0, 6)).toEqual(latin1('Till 7'));
    await expect(printer.readMemory(-1, 6)).rejects.toMatchObject({ code: 'invalid-argument' });
    const pixels = { width: 8, height: 8, data: new Uint8ClampedArray(256).map((_, i) => (i % 4 === 3 ? 255 : 0)) };
    const writes = device.flashWrites;
    expect([await printer.storeLogos({ shop: { pixels } }), device.flashWrites]).toEqual([
      { written: true },
      writes + 1,
    ]);
  });

  test('reports progress up to the size of the job', async () => {
    const { printer } = await shop();
    const job = await printer.encode(ticket('Soup', 150));
    const sent = [];
    await printer.print(job, { onProgress: (progress) => sent.push(progress.sent) });
    expect([sent.length > 2, sent.at(-1)]).toEqual([true, job.bytes.length]);
    expect(sent).toEqual(sent.toSorted((a, b) => a - b));
  });

  test('aborts a waiting job with delivery none, and a running one with partial', async () => {
    const parts = await shop();
    const { device, printer } = parts;
    const [early, late] = [new AbortController(), new AbortController()];
    const { result } = await waitingJob(parts, { signal: early.signal });
    early.abort();
    expect(await result).toBe('aborted/none');
    device.set({ paper: 'ok' });
    const running = printer.print(ticket('Fish', 2000), { signal: late.signal, onProgress: () => late.abort() });
    expect(await resultOf(running)).toBe('aborted/partial');
    expect(await resultOf(printer.print(ticket('Tea')))).toBe('confirmed');
    const lines = linesOn(device);
    expect([lines.includes('Soup'), lines.length < 2000, lines.at(-1)]).toEqual([false, true, 'Tea']);
  });

  test('withdraws a waiting job when it is closed', async () => {
    const parts = await shop();
    const { result } = await waitingJob(parts);
    await parts.printer.close();
    expect(await result).toBe('disconnected/none');
    parts.device.set({ paper: 'ok' });
    await (await parts.running.connect()).print(ticket('Tea'));
    expect(linesOn(parts.device)).toEqual(['Tea']);
  });

  test('sends nothing if onStart throws, and lets other pages go first while onStart takes long', async () => {
    const { device, printer, running } = await shop();
    const refuse = () => Promise.reject(new Error('not now'));
    await expect(printer.print(ticket('Never'), { onStart: refuse })).rejects.toThrow('not now');
    const other = await running.connect();
    expect(await resultOf(printer.print(ticket('Second'), { onStart: () => other.print(ticket('First')) }))).toBe(
      'confirmed',
    );
    expect(linesOn(device)).toEqual(['First', 'Second']);
  });

  test('tests a clone with status only once, and not after each new connection', async () => {
    const commands = resolveProfile('generic-80').commands.filter((name) => !/^GS [raI]$/.test(name));
    const { device, printer, sockets } = await shop(
      { profile: { extends: 'generic-80', speed: 1000, commands } },
      { profile: 'generic-80' },
    );
    await printer.print(ticket('First'));
    await eventually(() => expect(sockets.size).toBe(0));
    const receive = vi.spyOn(device, 'receive');
    expect(await resultOf(printer.print(ticket('Second')))).toBe('sent');
    expect(receive.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0)).toBeLessThan(200);
  });
});

describe('a lost link to the bridge', () => {
  async function shopOverNetwork(options) {
    const { device, address } = await networkPrinter();
    const running = await bridgeTo(address);
    const network = await unreliableNetwork(running.port);
    vi.stubGlobal('WebSocket', network.Socket);
    return { device, network, printer: await running.connect({ profile: PROFILE, ...options }) };
  }

  test('is partial for a job that the bridge has, which then prints whole', async () => {
    const { device, network, printer } = await shopOverNetwork();
    expect(await resultOf(printer.print(ticket('Soup', 300), { onProgress: network.cut }))).toBe(
      'disconnected/partial',
    );
    await printer.print(ticket('Tea'));
    expect(linesOn(device)).toEqual([...linesOf('Soup', 300), 'Tea']);
  });

  test('is none for a job that still waits for its onStart, which the next link prints once', async () => {
    const { device, network, printer } = await shopOverNetwork();
    const onStart = vi.fn().mockImplementationOnce(() => (network.cut(), sleep(100)));
    expect(await resultOf(printer.print(ticket('Soup'), { onStart }))).toBe('confirmed');
    expect([linesOn(device), onStart.mock.calls.length]).toEqual([['Soup'], 2]);
  });

  test('that only stalls fails the job and the drawer, and neither happens later', async () => {
    const { device, network, printer } = await shopOverNetwork({ timeout: 2000 });
    network.stall();
    const results = await Promise.all([printer.print(ticket('Soup')), printer.openDrawer()].map(resultOf));
    expect(results).toEqual(['timeout/none', 'timeout/none']);
    network.resume();
    await eventually(() => expect(printer.state).toBe('connected'));
    await printer.print(ticket('Tea'));
    expect([linesOn(device), pulsesOn(device)]).toEqual([['Tea'], 0]);
  });
});

describe('the protocol', () => {
  const open = { type: 'open', id: 1, printer: 'kitchen', settings: { timeout: 15_000 } };

  async function admitted() {
    const { device, address } = await networkPrinter();
    const { port } = await bridgeTo(address);
    const page = async () => {
      const raw = await rawPage(`ws://127.0.0.1:${port}/pages`);
      expect(await raw.ask({ type: 'hello' })).toEqual({ type: 'hello', version: 2, printers: ['kitchen'] });
      return raw;
    };
    return { device, address, page };
  }

  test('prints nothing of an upload that is cut short', async () => {
    const { device, page } = await admitted();
    const { ask, send } = await page();
    await ask(open);
    send({ type: 'upload', id: 2, size: 10 });
    expect(await ask(latin1('Soup\n'))).toEqual({ type: 'alive' });
    const reply = await ask({ type: 'print', id: 3, profileId: 'volcora-80', waitsForStart: false });
    expect([reply.type, reply.message, device.paper.text]).toEqual([
      'failure',
      expect.stringContaining('without its bytes'),
      '',
    ]);
  });

  test('goes on after the fields, events and requests of a later release', async () => {
    const { ask, send } = await (await admitted()).page();
    const profile = { ...resolveProfile('volcora-80'), laterField: true };
    expect(await ask({ ...open, later: 1, settings: { timeout: 15_000, profile } })).toMatchObject({ type: 'result' });
    send({ type: 'later-event' });
    expect(await ask({ type: 'later', id: 2 })).toMatchObject({ type: 'failure', id: 2, code: 'unsupported' });
    expect(await ask({ type: 'call', id: 3, method: 'close' })).toMatchObject({ id: 3, code: 'unsupported' });
    expect(await ask({ type: 'ping', id: 4 })).toEqual({ type: 'result', id: 4 });
  });

  test('takes only the names that the bridge was given, and refuses what is out of order or too large', async () => {
    const { address, page } = await admitted();
    const answerTo = async (message) => {
      const reply = await (await page()).ask(message);
      return reply.message ?? reply;
    };
    expect(await answerTo({ ...open, printer: address })).toContain('has no printer');
    expect(await answerTo({ ...open, printer: 'constructor' })).toContain('has no printer');
    expect(await answerTo('{')).toContain('not JSON');
    expect(await answerTo('null')).toContain('does not know');
    expect(await answerTo({ type: 'print', id: 1 })).toContain('out of order');
    expect(await answerTo(latin1('Soup\n'))).toContain('outside an upload');
    expect(await answerTo({ type: 'upload', id: 1, size: 2 ** 30 })).toContain("A job's size");
    expect(await answerTo(Buffer.alloc(65_537))).toBe('closed');
  });

  test('tells a page how to upgrade a bridge that speaks version 1', async () => {
    await bridgeTo((await networkPrinter()).address);
    const old = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => old.close());
    old.on('connection', (socket) => socket.send('{"type":"hello","version":1,"printers":["kitchen"]}'));
    await new Promise((resolve) => old.on('listening', resolve));
    await expect(bridge.granted({ port: old.address().port })).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('copy dist/thermal-receipt.mjs'),
    });
  });
});
