// Why a page cannot use the bridge, and what to do about it.
import { type Clock, withDeadline } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { blockedByBrowser, promptHint } from '../transports/local-network.js';
import { portOf } from './address.js';
import { BRIDGE_HOST, DEFAULT_PORT } from './messages.js';

/** A program on the shop's network answers a plain request well within this time. */
const PROBE_MS = 2000;

export function oldBridgeError(): PrintError {
  return new PrintError(
    'unsupported',
    "The bridge is from an older release of thermal-receipt than this page. To upgrade it, copy dist/thermal-receipt.mjs from the page's package to the bridge's computer, stop the old bridge, and start the new one with the same options: node thermal-receipt.mjs bridge …",
  );
}

/** A WebSocket does not say why it failed. A plain request shows at least whether anything listens. */
export async function explainFailure(url: URL, clock: Clock, cause: unknown): Promise<PrintError> {
  const blocked = await blockedByBrowser(
    url,
    'Start the bridge with a certificate, and give the page its https:// address.',
    cause,
  );
  if (blocked) return blocked;
  const origin = globalThis.location?.origin ?? 'ORIGIN';
  const isLocal = url.hostname === BRIDGE_HOST;
  const port = portOf(url);
  const place = isLocal ? `on port ${port}` : `at ${url.host}`;
  const probe = fetch(url, { mode: 'no-cors', cache: 'no-store', credentials: 'omit' });
  if (await withDeadline(clock, PROBE_MS, probe, () => new Error('no answer')).catch(ignore))
    return new PrintError(
      'access-denied',
      `The program ${place} refused this page. If it is the bridge, start it with --allow ${origin}`,
      { cause },
    );
  const options = [
    ...(isLocal ? [] : [`--listen ${url.hostname}`]),
    ...(port === DEFAULT_PORT ? [] : [`--port ${port}`]),
    `--allow ${origin} --printer NAME=ADDRESS`,
  ];
  const certificate = url.protocol === 'https:' ? " This device must trust the bridge's certificate." : '';
  return new PrintError(
    'disconnected',
    `No bridge answers ${place}.${await promptHint(url)}${certificate} A Content-Security-Policy must allow ${url.origin.replace('http', 'ws')}. Start the bridge on ${isLocal ? 'this' : 'that'} computer with: node thermal-receipt.mjs bridge ${options.join(' ')}`,
    { cause },
  );
}
