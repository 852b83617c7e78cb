import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { BRIDGE_HOST, MAX_MESSAGE_BYTES } from '../bridge/messages.js';
import { ignore, messageOf, PrintError, quote } from '../support/errors.js';
import { servePage } from './pages/serve.js';
import type { SharedPrinter } from './shared-printer.js';
import { codeOf } from './targets/target.js';

export interface BridgeSettings {
  port: number;
  origins: ReadonlySet<string>;
  printers: ReadonlyMap<string, SharedPrinter>;
}

export interface RunningBridge {
  port: number;
  close(): Promise<void>;
}

const MAX_CONNECTIONS = 256;
const REPEAT_MS = 60_000;

/** A page tries again every second, which must not fill the log. */
function withoutRepeats(log: (line: string) => void): (line: string) => void {
  const recent = new Set<string>();
  return (line) => {
    if (recent.has(line) || recent.size >= 100) return;
    recent.add(line);
    setTimeout(() => recent.delete(line), REPEAT_MS).unref();
    log(line);
  };
}

/** Any site may open a WebSocket to any address, and may point a name of its own at this computer. */
function objectionTo({ headers, socket }: IncomingMessage, origins: ReadonlySet<string>): string | undefined {
  const { host = '', origin } = headers;
  const [name, port = '80'] = host.toLowerCase().split(':');
  if (![BRIDGE_HOST, 'localhost'].includes(name) || port !== String(socket.localPort))
    return `Refused a request for the host ${quote(host)}. Pages must use ${BRIDGE_HOST}.`;
  if (origin === undefined) return 'Refused a request without an origin. The bridge serves web pages only.';
  return origins.has(origin) ? undefined : `Refused the page ${quote(origin)}. If it is yours, add it with --allow.`;
}

export async function startBridge(
  { port, origins, printers }: BridgeSettings,
  log: (line: string) => void,
): Promise<RunningBridge> {
  const note = withoutRepeats(log);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const server = createServer((_, response) => {
    response.writeHead(426, { 'content-type': 'text/plain', connection: 'close' }).end('Use a WebSocket.\n');
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', ignore);
    const objection = objectionTo(request, origins);
    if (objection) {
      note(objection);
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n', () => socket.destroy());
    } else
      sockets.handleUpgrade(request, socket, head, (page) =>
        servePage(page, request, { printers, acceptsToken: () => true, log: note }),
      );
  });
  await once(server.listen(port, BRIDGE_HOST), 'listening').catch((cause: unknown) => {
    const reason = codeOf(cause) === 'EADDRINUSE' ? 'it is in use, perhaps by another bridge' : messageOf(cause);
    throw new PrintError(
      'access-denied',
      `Cannot listen on port ${port}: ${reason}. Choose another with --port, and give the page the same one.`,
    );
  });
  return {
    port: (server.address() as AddressInfo).port,
    async close(): Promise<void> {
      const pages = [...sockets.clients].map((page) => new Promise((resolve) => page.once('close', resolve)));
      server.close();
      server.closeAllConnections();
      for (const page of sockets.clients) page.terminate();
      await Promise.all(pages);
      await Promise.all([...printers.values()].map((printer) => printer.close()));
    },
  };
}
