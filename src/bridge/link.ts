import { Mutex } from '../support/mutex.js';
import type { Link, LinkListener } from '../transports/transport.js';
import type { LinkTraits } from './messages.js';
import type { BridgeSocket } from './socket.js';

/**
 * For code that calls a transport's `open()` itself. `Printer` hands the bridge whole jobs instead. Each write reaches
 * the printer in one piece, but another page's job may come between two writes.
 */
export async function openLink(socket: BridgeSocket, name: string, listener: LinkListener): Promise<Link> {
  const opening = socket.request({ type: 'link', printer: name }).result.catch((error: unknown) => {
    socket.close();
    throw error;
  });
  const { twoWay, serial } = (await opening) as LinkTraits;
  const writing = new Mutex();
  socket.onLost = (error): void => listener.lost(error);
  socket.onEvent = (message): void => {
    if (message.type === 'data') listener.data(Uint8Array.from(message.bytes));
  };
  return {
    twoWay,
    backPressure: !serial,
    isSerialLine: serial,
    write: (bytes) =>
      writing.run(async () => {
        await socket.upload(bytes);
        await socket.request({ type: 'write' }).result;
      }),
    close: async () => socket.close(),
  };
}
