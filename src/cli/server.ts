// Puts the bridge together: the printers, the pages' WebSockets, and the orders' HTTP routes.
import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../bridge/messages.js';
import { ignore, type PrintError } from '../support/errors.js';
import { loadCanvas } from './canvas.js';
import { diskKeyValueStore } from './data/disk-key-value-store.js';
import { Guards } from './http/guards.js';
import { listen, readCredentials } from './http/listener.js';
import { handleRequest } from './http/request-handler.js';
import { type Log, withoutRepeats } from './log.js';
import { openOrders, type Orders } from './orders/orders.js';
import { servePage } from './pages/serve.js';
import type { BridgeSettings } from './settings/settings.js';
import { SharedPrinter, type SharedPrinterOptions } from './shared-printer.js';

export interface RunningBridge {
  port: number;
  printers: ReadonlyMap<string, SharedPrinter>;
  close(): Promise<void>;
}

/** Anyone who reaches the port can cause refusals, so only this many are logged in a minute. */
const MAX_LOGGED_REFUSALS = 100;
/** An HTTP connection on which nothing happens for this long is closed. WebSockets are not affected. */
const IDLE_MS = 120_000;

/** Two names for one address get the same printer, or their jobs could mix. */
function sharedPrinters({ printers }: BridgeSettings, options: SharedPrinterOptions): Map<string, SharedPrinter> {
  const byAddress = new Map<string, SharedPrinter>();
  const byName = new Map<string, SharedPrinter>();
  for (const [name, { target, profile }] of printers) {
    const shared = byAddress.get(target.address) ?? new SharedPrinter(target, { ...options, profile });
    byAddress.set(target.address, shared);
    byName.set(name, shared);
  }
  return byName;
}

export async function startBridge(settings: BridgeSettings, log: Log): Promise<RunningBridge> {
  const { dataFolder } = settings;
  const hasToken = settings.token !== undefined;
  const logRefusal = withoutRepeats(log, { most: MAX_LOGGED_REFUSALS });
  const credentials = settings.tls && (await readCredentials(settings.tls));
  const guards = new Guards(settings, credentials?.certificate);
  const canvas = hasToken ? await loadCanvas() : undefined;
  const printers = sharedPrinters(settings, { storage: diskKeyValueStore(dataFolder), canvas });

  // A folder that cannot be used is tried again at each request, so that mending it needs no restart.
  let opening: Promise<Orders> | undefined;
  const orders = (): Promise<Orders> =>
    (opening ??= openOrders({ dataFolder, printers, canvas, log }).catch((error: unknown) => {
      opening = undefined;
      throw error;
    }));

  const queues = async (): Promise<Orders['queues']> => (await orders()).queues;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const http = createServer((request, response) =>
    handleRequest(request, response, { guards, hasToken, queues, log: logRefusal }),
  ).setTimeout(IDLE_MS);
  http.on('upgrade', (request, socket, head) => {
    socket.on('error', ignore);
    const objection = guards.objectionTo(request, { isPage: true });
    if (objection) {
      logRefusal(objection);
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n', () => socket.destroy());
      return;
    }
    const acceptsToken = (token: unknown): boolean => guards.admitsPage(request, token);
    sockets.handleUpgrade(request, socket, head, (page) =>
      servePage(page, request, { printers, acceptsToken, log: logRefusal }),
    );
  });

  const listener = await listen(settings, credentials, (socket) => http.emit('connection', socket));
  async function close(): Promise<void> {
    listener.stop();
    await (await opening?.catch(ignore))?.close();
    const pages = [...sockets.clients].map((page) => new Promise((resolve) => page.once('close', resolve)));
    for (const page of sockets.clients) page.terminate();
    listener.destroyConnections();
    await Promise.all(pages);
    await Promise.all([...printers.values()].map((printer) => printer.close()));
  }

  if (hasToken)
    await orders().catch(async (error: PrintError) => {
      if (error.code === 'storage-failed') return log(`Pages can print, but orders are refused. ${error.message}`);
      await close();
      throw error;
    });
  if (credentials && Date.parse(credentials.certificate.validTo) < Date.now())
    log(`The certificate expired on ${credentials.certificate.validTo}, so browsers will refuse it. Renew it.`);
  return { port: listener.port, printers, close };
}
