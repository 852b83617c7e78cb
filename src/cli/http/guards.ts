// Who may talk to the bridge. Any site can make a browser send a request to any address, and can point a name of its own
// at this computer (DNS rebinding). So `Origin` and `Host` are checked as well as the token.
import { createHash, timingSafeEqual, type X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { TLSSocket } from 'node:tls';
import { BRIDGE_HOST } from '../../bridge/messages.js';
import { quote } from '../../support/errors.js';
import type { BridgeSettings } from '../settings/settings.js';

const LOOPBACK_NAMES = [BRIDGE_HOST, 'localhost'];

export function isLoopback(address = ''): boolean {
  return /^((::ffff:)?127\.[\d.]+|::1)$/.test(address);
}

function hostOf({ headers }: IncomingMessage): { name: string; port?: string } {
  const [, name = '', port] = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d+))?$/.exec(headers.host?.toLowerCase() ?? '') ?? [];
  return { name: name.replace(/^\[|\]$/g, ''), port };
}

/** The name counts as well as the address, because a proxy on this computer passes on requests from others. */
function isFromThisComputer(request: IncomingMessage): boolean {
  return isLoopback(request.socket.remoteAddress) && LOOPBACK_NAMES.includes(hostOf(request).name);
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export class Guards {
  readonly #settings: BridgeSettings;
  readonly #certificate: X509Certificate | undefined;
  readonly #names: string[];

  constructor(settings: BridgeSettings, certificate?: X509Certificate) {
    const computer = hostname().toLowerCase();
    this.#settings = settings;
    this.#certificate = certificate;
    this.#names = [...LOOPBACK_NAMES, computer, `${computer.split('.')[0]}.local`, ...settings.hostnames];
  }

  /** Says why a request is refused whatever its token. Only a page's WebSocket must have an `Origin`. */
  objectionTo(request: IncomingMessage, { isPage }: { isPage: boolean }): string | undefined {
    const { host = '', origin } = request.headers;
    const { listen, origins } = this.#settings;
    if (!this.#isOwnHost(request)) {
      const remedy = listen ? 'If that name is this computer, add it with --hostname.' : `Use ${BRIDGE_HOST}.`;
      return `Refused a request for the host ${quote(host)}. ${remedy}`;
    }
    if (this.#certificate && !(request.socket as TLSSocket).encrypted && !isFromThisComputer(request))
      return 'Refused a request without encryption. This bridge has a certificate, so use https: or wss:.';
    if (origin === undefined)
      return isPage ? 'Refused a WebSocket without an origin. Only pages may open one.' : undefined;
    const isStatusPage = !isPage && [`http://${host}`, `https://${host}`].includes(origin);
    if (isStatusPage || origins.has(origin)) return undefined;
    return `Refused the page ${quote(origin)}. If it is yours, add it with --allow.`;
  }

  /** Comparing digests takes the same time whatever is sent, so the time tells nothing about the token. */
  isToken(given: unknown): boolean {
    const { token } = this.#settings;
    return token !== undefined && typeof given === 'string' && timingSafeEqual(digest(given), digest(token));
  }

  /** A page on this computer needs no token. */
  admitsPage(request: IncomingMessage, token: unknown): boolean {
    return isFromThisComputer(request) || this.isToken(token);
  }

  #isOwnHost(request: IncomingMessage): boolean {
    const { name, port = '80' } = hostOf(request);
    if (name && this.#certificate?.checkHost(name)) return true;
    // No other site can have an IP address of ours as its name. The port may differ, as it does behind a container.
    if (this.#settings.listen) return isIP(name) !== 0 || this.#names.includes(name);
    return LOOPBACK_NAMES.includes(name) && port === String(request.socket.localPort);
  }
}
