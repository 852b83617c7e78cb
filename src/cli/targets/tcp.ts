import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ignore, messageOf, PrintError } from '../../support/errors.js';
import { codeOf, type Outlet, type OutletListener, type Target } from './target.js';

const CONNECT_MS = 4000;
/** How long the next connection waits for the printer to close its side, which shows that it has read everything. */
const CLOSE_MS = { base: 3000, perByte: 1, longest: 60_000 };
/** The socket itself is kept longer: once it is gone, any answer from the printer would reset it and cut the job off. */
const DRAIN_MS = 600_000;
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
    async finish(unconfirmedBytes): Promise<void> {
      // Some printers never close their side. With nothing left to read, there is no need to wait for that.
      if (!unconfirmedBytes) {
        socket.destroySoon();
        return closed;
      }
      const patience = Math.min(CLOSE_MS.base + unconfirmedBytes * CLOSE_MS.perByte, CLOSE_MS.longest);
      socket.setTimeout(DRAIN_MS, () => socket.destroy()).end();
      await Promise.race([closed, sleep(patience, undefined, { ref: false })]);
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
    inspect: async () => ({ twoWay: true, serial: false, socket: true }),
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
