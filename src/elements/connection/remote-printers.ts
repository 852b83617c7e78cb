// Printers that no chooser lists: those on the network, and those behind the bridge. This loads on demand.
import { bridgeUrl, portOf } from '../../bridge/address.js';
import { profiles } from '../../profiles/catalogue.js';
import { PrintError, quote } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import type { Transport } from '../../transports/transport.js';
import { loadToken, saveToken } from './bridge-tokens.js';

const loadNetwork = lazy('support for network printers', async () => (await import('../../network/index.js')).network);
const loadBridge = lazy('support for the bridge', async () => (await import('../../bridge/index.js')).bridge);

export type Service = 'epson' | 'star';

/** A transport, and the name under which it is remembered for the next page load. */
export interface Choice {
  transport: Transport;
  name: string;
}

/** `model` is a profile's id. It is remembered after a "#", which earlier releases ignore in an address. */
export async function networkPrinter(service: Service, address: string, model?: string): Promise<Choice> {
  const known = profiles.find(({ id }) => id === model)?.id;
  const transport = (await loadNetwork())[service](address.trim(), { model: known });
  return { transport, name: `${service}:${transport.info.name}${known ? `#${known}` : ''}` };
}

/** `place` is a port on this computer, an address, or empty for the default. It becomes the end of each printer's name. */
async function printersAt(place: string, token: string | undefined): Promise<Choice[]> {
  const where = /^\d*$/.test(place) ? { port: place ? Number(place) : undefined } : { address: place };
  const transports = await (await loadBridge()).granted({ ...where, token: token ?? loadToken(place) });
  return transports.map((transport) => ({
    transport,
    name: ['bridge', transport.info.name, ...(place ? [place] : [])].join(':'),
  }));
}

/** The printers of the bridge that a person has named in the form. A token that the bridge accepts is remembered. */
export async function bridgePrinters(address: string, port: number, token: string): Promise<Choice[]> {
  const url = address ? bridgeUrl(address, port) : undefined;
  // `URL` leaves the scheme's usual port out, and an address without a port would mean the bridge's default.
  const place = url ? `${url.protocol}//${url.hostname}:${portOf(url)}` : String(port);
  const printers = await printersAt(place, token || undefined);
  if (token) saveToken(place, token);
  return printers;
}

/** The printer named `epson:ADDRESS`, `star:ADDRESS`, `bridge:NAME`, `bridge:NAME:PORT` or `bridge:NAME:ADDRESS`. */
export async function transportNamed(name: string, token?: string): Promise<Transport> {
  const [kind, ...rest] = name.trim().split(':');
  const link = kind.toLowerCase();
  if (link !== 'bridge') {
    const [address, model] = rest.join(':').split('#');
    return (await networkPrinter(link as Service, address, model)).transport;
  }
  const [wanted, ...place] = rest;
  const offered = (await printersAt(place.join(':'), token)).map(({ transport }) => transport);
  const found = offered.find(({ info }) => info.name?.toLowerCase() === wanted.toLowerCase());
  if (found) return found;
  const names = offered.map(({ info }) => quote(info.name)).join(', ');
  throw new PrintError('disconnected', `The bridge has no printer named ${quote(wanted)}. It has ${names}.`);
}
