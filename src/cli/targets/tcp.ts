import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { ignore, messageOf, PrintError } from '../../support/errors.js';
import { codeOf, type Outlet, type OutletListener, type Target } from './target.js';

const CONNECT_MS = 4000;
/** How long a printer is given to close its side, which shows that it has read everything. */
const CLOSE_MS = 3000;
const KEEP_ALIVE_MS = 5000;

function outletOf(socket: Socket, listener: OutletListener): Outlet {
  let cause: unknown = 'it closed the connection';
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  socket.on('data', listener.data);
  socket.on('error', (error) => (cause = error));
  socket.on('close', () => listener.lost(cause));
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
    async finish(): Promise<void> {
      const timer = setTimeout(() => socket.destroy(), CLOSE_MS);
      socket.end();
      await closed;
      clearTimeout(timer);
    },
    async drop(): Promise<void> {
      // After a plain close the system would go on sending the rest, perhaps into the next page's job.
      if (!socket.destroyed) socket.resetAndDestroy();
      await closed;
    },
  };
}

/** A printer's raw port, usually 9100. */
export function tcpTarget(host: string, port: number): Target {
  return {
    address: `tcp://${host.toLowerCase()}:${port}`,
    queued: false,
    inspect: async () => ({ twoWay: true }),
    async connect(listener, signal): Promise<Outlet> {
      const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS });
      const timer = setTimeout(() => socket.destroy(new Error('no answer')), CONNECT_MS);
      try {
        await once(socket, 'connect', { signal });
        return outletOf(socket, listener);
      } catch (cause) {
        socket.on('error', ignore).destroy();
        throw new PrintError(
          'disconnected',
          `The bridge cannot reach ${host}:${port} (${codeOf(cause) ?? messageOf(cause)}). Check the printer's address, cable and power, and that no other program holds it.`,
          { cause },
        );
      } finally {
        clearTimeout(timer);
      }
    },
  };
}
