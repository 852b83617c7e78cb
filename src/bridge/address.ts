import { checked, integer, string } from '../support/checks.js';
import { PrintError, quote } from '../support/errors.js';
import { BRIDGE_HOST, DEFAULT_PORT } from './messages.js';

/** The bridge's origin, as an `http:` or `https:` URL. A port in `address` counts before `port`. */
export function bridgeUrl(address = BRIDGE_HOST, port = DEFAULT_PORT): URL {
  checked(integer(1, 65_535), port, "The bridge's port", 'invalid-argument');
  const text = checked(string, address, "The bridge's address", 'invalid-argument').trim();
  const [, scheme = 'http', host, ownPort] =
    /^(?:(https?|wss?):\/\/)?(\[.+\]|[^:/?#@]+)(?::(\d+))?\/?$/i.exec(text) ?? [];
  try {
    return new URL(`${scheme.replace(/^ws/i, 'http')}://${host ?? ''}:${ownPort ?? port}/`);
  } catch {
    throw new PrintError(
      'invalid-argument',
      `The bridge's address must be a host or an origin, such as 192.0.2.5 or https://till.example:9180, not ${quote(address)}.`,
    );
  }
}

export function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}
