// Printers that no chooser lists: those on the network, and those behind the bridge. This loads on demand.
import { PrintError, quote } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import type { Transport } from '../../transports/transport.js';

const loadNetwork = lazy('support for network printers', async () => (await import('../../network/index.js')).network);
const loadBridge = lazy('support for the bridge', async () => (await import('../../bridge/index.js')).bridge);

export type Service = 'epson' | 'star';

/** A transport, and the name under which it is remembered for the next page load. */
export interface Choice {
  transport: Transport;
  name: string;
}

export async function networkPrinter(service: Service, address: string): Promise<Choice> {
  const transport = (await loadNetwork())[service](address.trim());
  return { transport, name: `${service}:${transport.info.name}` };
}

export async function bridgePrinters(port: number | undefined): Promise<Choice[]> {
  const transports = await (await loadBridge()).granted({ port });
  return transports.map((transport) => ({
    transport,
    name: ['bridge', transport.info.name, ...(port === undefined ? [] : [port])].join(':'),
  }));
}

/** The printer named `epson:ADDRESS`, `star:ADDRESS`, `bridge:NAME` or `bridge:NAME:PORT`. */
export async function transportNamed(name: string): Promise<Transport> {
  const [kind, ...rest] = name.trim().split(':');
  const link = kind.toLowerCase();
  if (link !== 'bridge') return (await networkPrinter(link as Service, rest.join(':'))).transport;
  const [wanted, port] = rest;
  const offered = (await bridgePrinters(port ? Number(port) : undefined)).map(({ transport }) => transport);
  const found = offered.find(({ info }) => info.name?.toLowerCase() === wanted.toLowerCase());
  if (found) return found;
  const names = offered.map(({ info }) => quote(info.name)).join(', ');
  throw new PrintError('disconnected', `The bridge has no printer named ${quote(wanted)}. It has ${names}.`);
}
