// The browsers' rules for requests to the local network. A blocked request fails with the same error as one to a dead
// host, so the cause has to be worked out from the address, the browser and the permission.
import { PrintError } from '../support/errors.js';

type AddressSpace = 'loopback' | 'local' | 'unknown';

const PRIVATE_HOST = /^(10(\.\d+){3}|(192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))(\.\d+){2}|\[f[cde].*\]|.*\.local)$/;
const FIRST_CHROME_THAT_ASKS = 142;

/** Judges by the host name alone, because a page cannot look up its address. */
function addressSpaceOf(hostname: string): AddressSpace {
  if (/^(127(\.\d+){3}|\[::1\]|(.*\.)?localhost)$/.test(hostname)) return 'loopback';
  return PRIVATE_HOST.test(hostname) ? 'local' : 'unknown';
}

const agent = (): string => globalThis.navigator?.userAgent ?? '';
const chromeVersion = (): number => Number(/Chrome\/(\d+)/.exec(agent())?.[1] ?? 0);
/** Every browser on an iPad or iPhone is WebKit, and none of them says "Chrome/". */
const isWebKit = (): boolean => agent().includes('AppleWebKit') && !chromeVersion();
const isMixed = (target: URL): boolean => globalThis.location?.protocol === 'https:' && target.protocol === 'http:';

/** Chrome lets an HTTPS page use `http:` with a name of the LAN only if the request says that it is local. */
export function addressSpaceOption(target: URL): { targetAddressSpace?: 'local' } {
  return isMixed(target) && addressSpaceOf(target.hostname) === 'unknown' ? { targetAddressSpace: 'local' } : {};
}

/** Undefined where the browser has no such permission. */
async function permissionFor(target: URL): Promise<PermissionState | undefined> {
  const names = [addressSpaceOf(target.hostname) === 'loopback' ? 'loopback-network' : 'local-network'];
  if (chromeVersion() >= FIRST_CHROME_THAT_ASKS) names.push('local-network-access');
  for (const name of names) {
    try {
      return (await navigator.permissions.query({ name: name as PermissionName })).state;
    } catch {
      // This browser does not know the name.
    }
  }
  return undefined;
}

/** Whether the request goes to a more private place than the page came from, which is what the permission is for. */
function targetsMorePrivateSpace(target: URL): boolean {
  const page = globalThis.location && addressSpaceOf(location.hostname);
  return page === 'unknown' || (page === 'local' && addressSpaceOf(target.hostname) === 'loopback');
}

/** Whether a request may wait for a person to answer the browser's question. */
export async function mayPrompt(target: URL): Promise<boolean> {
  return targetsMorePrivateSpace(target) && (await permissionFor(target)) === 'prompt';
}

function blocksMixedContent(target: URL): boolean {
  if (!isMixed(target)) return false;
  return addressSpaceOf(target.hostname) === 'loopback' ? isWebKit() : chromeVersion() < FIRST_CHROME_THAT_ASKS;
}

/** The error for a failed request that the browser must have stopped. `whenMixed` is the remedy for mixed content. */
export async function blockedByBrowser(
  target: URL,
  whenMixed: string,
  cause: unknown,
): Promise<PrintError | undefined> {
  const denied = (reason: string): PrintError =>
    new PrintError('access-denied', `The page may not reach ${target.host}: ${reason}`, { cause });
  if (blocksMixedContent(target))
    return denied(`this browser blocks it as mixed content, since the page is on HTTPS. ${whenMixed}`);
  if (globalThis.isSecureContext === false)
    return targetsMorePrivateSpace(target) &&
      chromeVersion() >= FIRST_CHROME_THAT_ASKS &&
      location.hostname.includes('.')
      ? denied('a public page gets the local network permission only over HTTPS. Serve the page over HTTPS.')
      : undefined;
  if ((await permissionFor(target)) !== 'denied') return undefined;
  return denied(
    'the local network permission is denied. Allow it in the site\'s settings; a frame also needs allow="local-network; loopback-network".',
  );
}

/** Advice to add to an error if the browser's permission prompt may have caused it. Otherwise it is empty. */
export async function promptHint(target: URL): Promise<string> {
  return (await mayPrompt(target)) ? ' If the browser asks for the local network permission, allow it.' : '';
}
