import { PrintError, quote } from '../support/errors.js';
import type { ServiceProtocol } from './protocol.js';

const RAW_PORT = '9100';

/** Whether this is one of the host names for which Epson issues a publicly trusted certificate. */
export function hasTrustedName({ hostname }: URL): boolean {
  return hostname.endsWith('.omnilinkcert.epson.biz');
}

function parse(text: string): URL | undefined {
  const hasScheme = /^[a-z][\w+.-]*:\/\//i.test(text);
  try {
    const url = new URL(hasScheme ? text : `http://${text}`);
    if (!hasScheme && hasTrustedName(url)) url.protocol = 'https:';
    return url;
  } catch {
    return undefined;
  }
}

/** The service's URL from a host, an origin or that URL itself. */
export function serviceUrl(address: unknown, { name, path }: ServiceProtocol): URL {
  const text = typeof address === 'string' || address instanceof URL ? String(address).trim() : '';
  // These two are refused first: browsers parse a space in a host differently, and take "/path" for the host "path".
  const url = /^\/|^[^?]*\s/.test(text) ? undefined : parse(text);
  const refuse = (remedy: string): never => {
    throw new PrintError(
      'invalid-argument',
      `${quote(url?.password ? url.host : address)} is not the address of a printer with ${name}. ${remedy}`,
    );
  };
  if (url?.protocol === 'tcp:' || url?.port === RAW_PORT)
    return refuse('A page cannot use port 9100: leave the port out, or use the bridge.');
  if (!url || !/^https?:$/.test(url.protocol))
    return refuse('Give its IP address or host name, or an http or https URL.');
  if (url.username || url.password) return refuse('Leave the user name and password out.');
  if (url.pathname === '/') url.pathname = path;
  url.hash = '';
  return url;
}

/** The shortest address that gives this URL again. */
export function shortAddress(url: URL, { path }: ServiceProtocol): string {
  return url.origin + (url.pathname === path ? '' : url.pathname) + url.search;
}
