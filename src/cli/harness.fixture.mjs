// Both ends of the bridge for tests in Node: a page's WebSocket, a printer's raw port, and the program itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';

export const ORIGIN = 'https://pos.example';
const PROGRAM = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Names its origin as a browser's does. */
export class PageSocket extends WebSocket {
  constructor(url, options) {
    super(url, { origin: ORIGIN, ...options });
  }
}

export async function listen(server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server.address().port;
}

export async function freePort(wanted = 0) {
  const server = createServer();
  const port = await listen(server, wanted);
  await once(server.close(), 'close');
  return port;
}

/** Joins a virtual printer to a pair of streams, and reads no faster than it prints. */
export function wire(device, input, output) {
  let waiting = Buffer.alloc(0);
  let feeding = false;
  const feed = () => {
    if (feeding) return;
    feeding = true;
    while (waiting.length && device.room) {
      const part = waiting.subarray(0, device.room);
      waiting = waiting.subarray(part.length);
      device.receive(part);
    }
    feeding = false;
    if (waiting.length) input.pause();
    else if (input.closed) stop();
    else input.resume();
  };
  const stop = device.observe({ reply: (bytes) => output.writable && output.write(bytes), change: feed });
  input.on('data', (bytes) => {
    waiting = Buffer.concat([waiting, bytes]);
    feed();
  });
  input.on('close', feed);
  for (const stream of [input, output]) stream.on('error', () => {});
}

/** A port that serves one connection at a time and refuses any other, as many printers do. */
export async function rawPort(device) {
  const sockets = new Set();
  let closed = false;
  const server = createServer({ noDelay: true }, (socket) => {
    server.close();
    sockets.add(socket);
    wire(device, socket, socket);
    socket.on('close', () => {
      sockets.delete(socket);
      if (!closed && !sockets.size) server.listen(port, '127.0.0.1');
    });
  });
  const port = await listen(server);
  const close = () => {
    closed = true;
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { port, sockets, close };
}

/** Runs the built program. Its output goes through a file, since Node under Wine cannot write to a Linux pipe. */
export function runProgram(args, { node = [process.execPath], program = PROGRAM, env } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'thermal-receipt-log-'));
  const path = join(folder, 'log');
  const log = openSync(path, 'a');
  const child = spawn(node[0], [...node.slice(1), program, ...args], {
    // The program must not use the data or the token of the person who runs the tests.
    env: { ...process.env, HOME: folder, THERMAL_RECEIPT_TOKEN: '', ...env },
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  const output = () => readFileSync(path, 'utf8');
  const ended = once(child, 'exit').then(([status]) => {
    const result = { status, output: output() };
    rmSync(folder, { recursive: true });
    return result;
  });
  return { child, output, ended };
}

/** Resolves once the bridge listens. */
export async function runBridge(printers, { origin = ORIGIN, port = 0, flags = [], ...settings } = {}) {
  const named = Object.entries(printers).flatMap(([name, address]) => ['--printer', `${name}=${address}`]);
  const { child, output, ended } = runProgram(
    ['bridge', '--port', String(port), '--allow', origin, ...named, ...flags],
    settings,
  );
  const close = async () => {
    child.kill();
    await ended;
  };
  for (;;) {
    const result = await Promise.race([ended, sleep(50)]);
    if (result) throw new Error(`The bridge ended: ${result.output}`);
    const listening = /^Listening on ws:\/\/127\.0\.0\.1:(\d+) /m.exec(output());
    if (listening) return { port: Number(listening[1]), child, output, close };
  }
}
