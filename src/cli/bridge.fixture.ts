import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Printer } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { expect, onTestFinished, vi } from 'vitest';
import { ORIGIN, PageSocket, rawPort } from './harness.fixture.mjs';
import { parseCommand } from './settings/arguments.js';
import { startBridge } from './server.js';

export const PROFILE = { extends: 'volcora-80', speed: 1000 };
export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

export const linesOn = (device) => device.paper.text.split('\n').filter(Boolean);

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'thermal-receipt-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export async function networkPrinter(options = { profile: PROFILE }) {
  const device = await VirtualPrinter.create(options);
  const { port, sockets, close } = await rawPort(device);
  onTestFinished(close);
  return { device, sockets, close, address: `tcp://127.0.0.1:${port}` };
}

/** A bridge in this process that offers `address` as "kitchen". */
export async function bridgeTo(
  address,
  { port = 0, origin = ORIGIN, data = scratchFolder(), flags = [], token = '' } = {},
) {
  vi.stubGlobal('WebSocket', PageSocket);
  const log = [];
  const args = ['bridge', '--port', `${port}`, '--allow', origin, '--printer', `kitchen=${address}`, '--data', data];
  const settings = parseCommand([...args, ...flags], { THERMAL_RECEIPT_TOKEN: token });
  const running = await startBridge(settings, (line) => log.push(line));
  onTestFinished(running.close);
  const transport = async () => (await bridge.granted({ port: running.port }))[0];
  return {
    ...running,
    log,
    data,
    shared: running.printers.get('kitchen'),
    async connect(options = { profile: PROFILE }) {
      const printer = await Printer.connect(await transport(), options);
      onTestFinished(() => printer.close());
      return printer;
    },
    async link() {
      const link = await (await transport()).open({ data() {}, lost() {} });
      onTestFinished(() => link.close());
      return link;
    },
  };
}

export const TOKEN = 'a-token-that-is-only-for-tests';

/** Calls the HTTP routes for the printer "kitchen". Each call resolves with the status and the parsed body. */
export function backEnd(port) {
  async function call(method, path, { headers, ...init } = {}) {
    const url = `http://127.0.0.1:${port}${path}`;
    const response = await fetch(url, { method, headers: { authorization: `Bearer ${TOKEN}`, ...headers }, ...init });
    return { status: response.status, body: await response.json() };
  }
  const pathOf = (id) => `/printers/kitchen/jobs/${encodeURIComponent(id)}`;
  const job = async (id) => (await call('GET', pathOf(id))).body;
  return {
    call,
    job,
    /** `content` is a receipt, or else the body as it is to be sent. */
    put: (id, content, type = 'application/json') =>
      call('PUT', pathOf(id), {
        headers: { 'content-type': type },
        body: content.version ? JSON.stringify(content) : content,
        duplex: 'half',
      }),
    reaches: (id, state) => eventually(async () => expect(await job(id)).toMatchObject({ state })),
  };
}
