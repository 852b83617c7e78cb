import type { Printer } from '../../printer/printer.js';
import type { AllStrings } from '../strings.js';

export type Level = 'idle' | 'ok' | 'warning' | 'danger';
export type StringKey = Exclude<keyof AllStrings, 'error'>;

/** The fields that both a printer and a spool have. */
export type PrinterSummary = Pick<Printer, 'state' | 'status'> &
  Partial<Pick<Printer, 'contact' | 'profile' | 'profileSource' | 'device'>>;

/** Picks the one message that a cashier most needs to see, and the colour of the lamp. */
export function describePrinter(
  { state, status, contact, device }: PrinterSummary,
  printing: boolean,
): [StringKey, Level] {
  if (state === 'closed') return ['notConnected', 'idle'];
  if (state === 'needs-click') return ['needsClick', 'danger'];
  if (state !== 'connected') return device ? ['reconnecting', 'danger'] : ['notConnected', 'idle'];
  if (status.error) return [`${status.error}Error`, status.error === 'overheated' ? 'warning' : 'danger'];
  if (status.coverOpen) return ['coverOpen', 'danger'];
  if (status.paper === 'out') return ['paperOut', 'danger'];
  if (contact === 'unheard') return ['unheard', 'warning'];
  // Only a serial port stays open with a wrong baud rate or no printer, so it gets the advice to check those.
  if (contact === 'away' && device?.link === 'serial') return ['unheard', 'danger'];
  if (contact === 'away' || status.online === false) return ['offline', 'danger'];
  if (printing) return ['printing', 'ok'];
  return status.paper === 'low' ? ['paperLow', 'warning'] : ['ready', 'ok'];
}

/** Gives the model's name. For a network or bridge printer, its address or name comes first. */
export function namePrinter({ profile, profileSource, device }: PrinterSummary, words: AllStrings): string | undefined {
  const model = profileSource === 'fallback' ? words.genericProfile : profile?.name;
  return device && ['epson', 'star', 'bridge'].includes(device.link) ? `${device.name} · ${model}` : model;
}
