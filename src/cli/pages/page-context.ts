// What both versions of the pages' protocol need from the bridge.
import type { Failure } from '../../bridge/messages.js';
import { isRecord } from '../../support/checks.js';
import type { Clock } from '../../support/clock.js';
import { PrintError, quote, toPrintError } from '../../support/errors.js';
import type { SharedPrinter } from '../shared-printer.js';

export interface PageContext {
  printers: ReadonlyMap<string, SharedPrinter>;
  /** Whether this page may print. One on the bridge's own computer needs no token. */
  acceptsToken(token: string | undefined): boolean;
  log(line: string): void;
  clock?: Clock;
}

/** A page that leaves this much unread is cut off, so that it cannot fill the bridge's memory. */
export const MAX_UNREAD_BYTES = 2 ** 20;

export function printerNamed(name: unknown, { printers }: PageContext): SharedPrinter {
  const printer = printers.get(name as string);
  if (printer) return printer;
  throw new PrintError('disconnected', `The bridge has no printer ${quote(name)}. Start it with that --printer.`);
}

export function misuseError(what: string): PrintError {
  return new PrintError('invalid-argument', `The bridge got ${what}. Use it through thermal-receipt/bridge.`);
}

export function tokenError(): PrintError {
  return new PrintError(
    'access-denied',
    "The bridge refused the token. A page on another computer must pass the bridge's token to bridge.granted().",
  );
}

export function parseMessage(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw misuseError('a message that is not JSON');
  }
  if (!isRecord(value)) throw misuseError('a request that it does not know');
  return value;
}

export function failureOf(cause: unknown): Failure {
  const { code, message, delivery } = toPrintError(cause, 'disconnected');
  return { code, message, delivery };
}
