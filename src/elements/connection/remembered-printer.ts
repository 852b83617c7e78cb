// The printer that an element was last connected to, by the element's id. Format version 1.
import { defaultStore, readRecord } from '../../support/storage.js';

export interface RememberedPrinter {
  /** The device's name, in the form of the `device` attribute. */
  device: string;
  /** The model and serial number that the printer itself gave. */
  signature?: string;
}

const PREFIX = 'thermal-receipt:printer:';

export function loadRemembered(id: string): RememberedPrinter | undefined {
  const { device, signature } = readRecord(defaultStore(), PREFIX + id) ?? {};
  if (typeof device !== 'string') return undefined;
  return { device, signature: typeof signature === 'string' ? signature : undefined };
}

export function saveRemembered(id: string, printer: RememberedPrinter | undefined): void {
  try {
    if (printer) defaultStore()?.setItem(PREFIX + id, JSON.stringify({ version: 1, ...printer }));
    else defaultStore()?.removeItem(PREFIX + id);
  } catch {
    // With a full store the printer still works; it only needs a click after a reload.
  }
}
