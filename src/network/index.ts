import { SERVICE, type ServiceTransport } from '../printer/session.js';
import { checked, integer } from '../support/checks.js';
import { PrintError } from '../support/errors.js';
import type { Transport } from '../transports/transport.js';
import { serviceUrl, shortAddress } from './address.js';
import type { ServiceProtocol } from './protocol.js';
import { Endpoint } from './endpoint.js';
import { epos } from './epos/protocol.js';
import { ServiceSession } from './session.js';
import { webPrnt } from './webprnt.js';

export interface NetworkOptions {
  /** Bytes in one request. A longer job goes in parts. Default: 1,000,000, and less once a printer has refused that. */
  maxRequestSize?: number;
  /** In place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** The smallest limit that Epson gives for a current model. Star gives none. */
const DEFAULT_REQUEST_SIZE = 1_000_000;

function transportOf(protocol: ServiceProtocol, address: string | URL, options: NetworkOptions): ServiceTransport {
  const { maxRequestSize = DEFAULT_REQUEST_SIZE, fetch: fetcher = (url, init) => fetch(url, init) } = options;
  checked(integer(4096, 2 ** 30), maxRequestSize, 'maxRequestSize', 'invalid-argument');
  const endpoint = new Endpoint(serviceUrl(address, protocol), protocol, fetcher);
  const limits = { maxRequestSize, partSize: maxRequestSize, takesCommands: true };
  return {
    info: { link: protocol.link, name: shortAddress(endpoint.url, protocol) },
    async open() {
      throw new PrintError(
        'unsupported',
        `${protocol.name} takes only whole jobs. Give it to Printer.connect() as it is.`,
      );
    },
    [SERVICE]: {
      fallbackProfile: protocol.fallbackProfile,
      async open(profile, host) {
        if (!protocol.languages.includes(profile.language))
          throw new PrintError(
            'invalid-profile',
            `The profile "${profile.id}" is for ${profile.language}, which ${protocol.name} does not take. Choose one such as "${protocol.fallbackProfile}".`,
          );
        return ServiceSession.open(endpoint, limits, profile, host);
      },
    },
  };
}

/**
 * Printers on the network that have a web service. An address is a host, an origin, or the service's whole URL.
 * Nothing is sent until `Printer.connect()`.
 */
export const network = {
  /** Epson ePOS-Print. A device id other than `local_printer` goes in the address, as `?devid=kitchen`. */
  epson: (address: string | URL, options: NetworkOptions = {}): Transport => transportOf(epos, address, options),
  /** Star WebPRNT. */
  star: (address: string | URL, options: NetworkOptions = {}): Transport => transportOf(webPrnt, address, options),
};
