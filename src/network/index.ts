import { SERVICE, type ServiceTransport } from '../printer/session.js';
import { guessWarning } from '../profiles/fallbacks.js';
import { resolveProfile } from '../profiles/resolve.js';
import { checked, integer, oneOf } from '../support/checks.js';
import { PrintError } from '../support/errors.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import type { Transport } from '../transports/transport.js';
import { serviceUrl, shortAddress } from './address.js';
import type { ServiceProtocol } from './protocol.js';
import { Endpoint } from './endpoint.js';
import { epos } from './epos/protocol.js';
import { ServiceSession } from './session.js';
import { webPrnt } from './webprnt.js';

/** The options of `network.star()` and `network.epson()`. */
export interface NetworkOptions {
  /**
   * Bytes in one request, at least 4096. A longer job goes in parts, which get smaller if the printer refuses them.
   * @default 1000000
   */
  maxRequestSize?: number;
  /** In place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** @internal The id of the profile that a person has chosen in the element's form. */
  model?: string;
}

/** The options of `network.epson()`. */
export interface EpsonOptions extends NetworkOptions {
  /**
   * How a job is written.
   * - `elements`: the service's own text, pictures, symbols, cuts and pulses. Every Epson with ePOS-Print takes them.
   * - `pictures`: all ink as pictures, for a service that only imitates ePOS-Print and ignores the positions of text.
   * - `commands`: the job's ESC/POS bytes in `<command>`. They also carry density and speed, but a printer with Secure
   *   Printing holds them and never prints them.
   *
   * @default 'elements'
   * @example
   * ```ts
   * import { network } from 'thermal-receipt/network';
   *
   * const transport = network.epson('192.0.2.10', { format: 'commands' });
   * ```
   */
  format?: 'elements' | 'pictures' | 'commands';
}

/** The smallest limit that Epson gives for a current model. Star gives none. */
const DEFAULT_REQUEST_SIZE = 1_000_000;

const STAR_OPTIONS: OptionNames<NetworkOptions> = { maxRequestSize: true, fetch: true, model: false };
const EPSON_OPTIONS: OptionNames<EpsonOptions> = { ...STAR_OPTIONS, format: true };

function transportOf(protocol: ServiceProtocol, address: string | URL, options: EpsonOptions): ServiceTransport {
  const {
    maxRequestSize = DEFAULT_REQUEST_SIZE,
    format = 'elements',
    model,
    fetch: fetcher = (url, init) => fetch(url, init),
  } = options;
  checked(integer(4096, 2 ** 30), maxRequestSize, 'maxRequestSize', 'invalid-argument');
  checked(oneOf('elements', 'pictures', 'commands'), format, 'format', 'invalid-argument');
  const endpoint = new Endpoint(serviceUrl(address, protocol), protocol, fetcher);
  const settings = { maxRequestSize, partSize: maxRequestSize, format };
  return {
    info: { link: protocol.link, name: shortAddress(endpoint.url, protocol) },
    async open() {
      throw new PrintError(
        'unsupported',
        `${protocol.name} takes only whole jobs. Give it to Printer.connect() as it is.`,
      );
    },
    [SERVICE]: {
      model: model
        ? { profile: resolveProfile(model), source: 'detected' }
        : { profile: protocol.fallbackProfile, source: 'fallback', warning: guessWarning(protocol.fallbackProfile) },
      async open(profile, host) {
        if (!protocol.languages.includes(profile.language))
          throw new PrintError(
            'invalid-profile',
            `The profile "${profile.id}" is for ${profile.language}, which ${protocol.name} does not take. Choose one such as "${protocol.fallbackProfile.id}".`,
          );
        return ServiceSession.open(endpoint, settings, profile, host);
      },
    },
  };
}

/**
 * Printers on the network that have a web service. An address is a host, an origin, or the service's whole URL.
 * Nothing is sent until `Printer.connect()`.
 */
export const network = {
  /**
   * Epson ePOS-Print. A device id other than `local_printer` goes in the address, as `?devid=kitchen`.
   *
   * @throws `invalid-argument` for a bad address or option.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { network } from 'thermal-receipt/network';
   *
   * const printer = await Printer.connect(network.epson('https://192.0.2.10'), { profile: 'epson-tm-m30iii' });
   * ```
   */
  epson: (address: string | URL, options: EpsonOptions = {}): Transport =>
    withWarnings(transportOf(epos, address, options), unknownOptions('network.epson()', options, EPSON_OPTIONS)),
  /**
   * Star WebPRNT.
   *
   * @throws `invalid-argument` for a bad address or option.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { network } from 'thermal-receipt/network';
   *
   * const printer = await Printer.connect(network.star('192.0.2.11'), { profile: 'star-mc-print3' });
   * ```
   */
  star: (address: string | URL, options: NetworkOptions = {}): Transport =>
    withWarnings(
      transportOf(webPrnt, address, { ...options, format: 'commands' }),
      unknownOptions('network.star()', options, STAR_OPTIONS),
    ),
};
