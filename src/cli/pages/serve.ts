import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import { PROTOCOL_PATH } from '../../bridge/messages.js';
import { PageConnection } from './page-connection.js';
import type { PageContext } from './page-context.js';
import { Version1Connection } from './version-1.js';

/** A tablet that leaves the network closes nothing, so the system has to find out that it has gone. */
const KEEP_ALIVE_MS = 15_000;

/** Serves a page's WebSocket, whose `Origin` and `Host` the server has accepted. */
export function servePage(socket: WebSocket, request: IncomingMessage, context: PageContext): void {
  request.socket.setKeepAlive(true, KEEP_ALIVE_MS);
  if (request.url === PROTOCOL_PATH) new PageConnection(socket, context);
  else new Version1Connection(socket, context);
}
