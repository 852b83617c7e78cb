import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { listen, PageSocket } from '../harness.fixture.mjs';

/** A socket on which a test writes the messages itself. `ask` sends one, and resolves with the next text message. */
export async function rawPage(url) {
  const socket = new PageSocket(url);
  const [texts, bytes] = [[], []];
  let isClosed = false;
  socket.on('message', (data, isBinary) => (isBinary ? bytes.push(...data) : texts.push(JSON.parse(data))));
  socket.on('close', () => ((isClosed = true), socket.emit('message', '"closed"')));
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  const next = async () => {
    while (!texts.length && !isClosed) await once(socket, 'message');
    return texts.shift() ?? 'closed';
  };
  const send = (message) =>
    socket.send(typeof message === 'string' || ArrayBuffer.isView(message) ? message : JSON.stringify(message));
  return { socket, bytes, next, send, ask: (message) => (send(message), next()) };
}

/** The network between a page and the bridge, which a test can stall or cut. */
export async function unreliableNetwork(bridgePort) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (page) => {
    const bridge = connect({ host: '127.0.0.1', port: bridgePort, noDelay: true });
    for (const [from, to] of [
      [page, bridge],
      [bridge, page],
    ]) {
      sockets.add(from);
      from.on('data', (data) => to.write(data));
      from.on('error', () => {}).on('close', () => to.destroy());
    }
  });
  const port = await listen(server);
  const cut = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => (cut(), void server.close()));
  return {
    /** A page's WebSocket that goes through this network. */
    Socket: class extends PageSocket {
      constructor(url) {
        super(url.replace(`:${bridgePort}`, `:${port}`), { headers: { host: `127.0.0.1:${bridgePort}` } });
      }
    },
    cut,
    stall: () => sockets.forEach((socket) => socket.pause()),
    resume: () => sockets.forEach((socket) => socket.resume()),
  };
}
