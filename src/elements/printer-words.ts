import type { Printer } from '../printer/printer.js';
import type { Strings } from './strings.js';

export type Level = 'idle' | 'ok' | 'warning' | 'danger';
export type Word = Exclude<keyof Strings, 'error'>;

/** The one thing that a cashier most needs to know. */
export function describePrinter({ state, status }: Printer, printing: boolean): [Word, Level] {
  if (state === 'closed') return ['notConnected', 'idle'];
  if (state !== 'connected') return [state === 'needs-click' ? 'needsClick' : 'reconnecting', 'danger'];
  if (status.error) return [`${status.error}Error`, status.error === 'overheated' ? 'warning' : 'danger'];
  if (status.coverOpen) return ['coverOpen', 'danger'];
  if (status.paper === 'out') return ['paperOut', 'danger'];
  if (status.online === false) return ['offline', 'danger'];
  if (printing) return ['printing', 'ok'];
  return status.paper === 'low' ? ['paperLow', 'warning'] : ['ready', 'ok'];
}
