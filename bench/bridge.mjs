// What the bridge adds to a job, and whether its memory grows. The page's side runs in Node, beside the printer.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Printer } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import { stream } from 'thermal-receipt/stream';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { freePort, ORIGIN, PageSocket, rawPort } from '../src/cli/harness.fixture.mjs';
import { weighSnapshot } from './weigh-heap.mjs';

const PROFILE = { extends: 'epson-tm-t20ii', speed: 10_000 };
const ONE_LINE = { version: 1, cut: 'none', content: [{ type: 'text', text: '1 Soup' }] };
const TOKEN = 'a-token-for-the-benchmark-0123456789';
/** The bridge lets the printer go half a second after a job, so the job after this pause needs a new connection. */
const PAUSE_MS = 700;
const REPORT_HEAP = `data:text/javascript,import { writeHeapSnapshot } from 'node:v8';
  process.on('message', (path) => process.send(writeHeapSnapshot(path)));`;

async function networkPrinter() {
  const device = await VirtualPrinter.create({ profile: PROFILE });
  return { device, ...(await rawPort(device)) };
}

/** Runs `use` with the one-file program in a process of its own, and with a `Printer` that is connected through it. */
async function withBridge(use) {
  const [lan, port] = [await networkPrinter(), await freePort()];
  const home = mkdtempSync(join(tmpdir(), 'thermal-receipt-bench-'));
  const args = ['bridge', '--port', port, '--allow', ORIGIN, '--printer', `kitchen=tcp://127.0.0.1:${lan.port}`];
  const child = fork(new URL('../dist/thermal-receipt.mjs', import.meta.url), args, {
    env: { HOME: home, THERMAL_RECEIPT_TOKEN: TOKEN },
    execArgv: ['--import', REPORT_HEAP],
    stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
  });
  await once(child.stdout, 'data');
  child.stdout.resume();
  globalThis.WebSocket = PageSocket;
  const printer = await Printer.connect((await bridge.granted({ port }))[0], { profile: PROFILE });
  const weigh = async () => {
    child.send(join(home, 'heap'));
    return weighSnapshot(readFileSync((await once(child, 'message'))[0], 'utf8')).data;
  };
  try {
    return await use({ printer, port, device: lan.device, weigh });
  } finally {
    await printer.close();
    await once((child.kill(), child), 'exit');
    lan.close();
    rmSync(home, { recursive: true });
  }
}

async function timeOf(printer) {
  const start = performance.now();
  await printer.print(ONE_LINE);
  return performance.now() - start;
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** From `print()` to `confirmed`, through the bridge and over a socket that stays open. The two take turns. */
export function bridgeLatency() {
  return withBridge(async ({ printer }) => {
    const lan = await networkPrinter();
    const socket = Duplex.toWeb(connect({ host: '127.0.0.1', port: lan.port, noDelay: true }));
    const direct = await Printer.connect(stream.from(socket), { profile: PROFILE });
    const measure = async (rounds, pause) => {
      const times = { bridged: [], direct: [] };
      for (let round = 0; round < rounds; round++) {
        if (pause) await sleep(pause);
        times.bridged.push(await timeOf(printer));
        times.direct.push(await timeOf(direct));
      }
      return { bridged: median(times.bridged), direct: median(times.direct) };
    };
    const result = { inARow: await measure(101, 0), afterPause: await measure(15, PAUSE_MS) };
    await direct.close();
    lan.close();
    return result;
  });
}

/** The growth of the bridge's heap over `count` jobs, half from a page and half by HTTP, after a fifth as many to warm up. */
export function bridgeMemory(count) {
  return withBridge(async ({ printer, port, device, weigh }) => {
    let orders = 0;
    const order = async () => {
      const url = `http://127.0.0.1:${port}/printers/kitchen/jobs/${orders++}`;
      const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
      let job = await (await fetch(url, { method: 'PUT', headers, body: JSON.stringify(ONE_LINE) })).json();
      while (['queued', 'printing'].includes(job.state))
        job = await sleep(2).then(async () => (await fetch(url, { headers })).json());
      if (job.outcome !== 'confirmed') throw new Error(`An order ended as ${JSON.stringify(job)}.`);
    };
    const weighAfter = async (jobs) => {
      for (let i = 0; i < jobs; i++) {
        await (i < jobs / 2 ? printer.print(ONE_LINE) : order());
        device.tearOff();
      }
      return weigh();
    };
    const before = await weighAfter(count / 5);
    return { before, growth: (await weighAfter(count)) - before };
  });
}
