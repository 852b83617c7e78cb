import { hex } from '../support/bytes.js';
import { defaultStore, readRecord } from '../support/storage.js';
import type { DeviceInfo, Transport } from '../transports/transport.js';
import { type LinkName, links, type LinkSettings } from './links.js';

const keyOf = (id: string): string => `thermal-receipt:printer:${id}`;

/** As the `device` attribute names it: `link:vendor:product:serial`, where any ending may be left off. */
export function deviceName({ link, vendorId, productId, serialNumber }: DeviceInfo): string {
  const ids = [vendorId, productId].map((id) => (id === undefined ? '' : hex(id, 4)));
  return [link, ...ids, serialNumber ?? ''].join(':');
}

/** The printer that an element with this id was last connected to. Format version 1. */
export function recall(id: string): string | undefined {
  const device = readRecord(defaultStore(), keyOf(id))?.device;
  return typeof device === 'string' ? device : undefined;
}

export function remember(id: string, device: DeviceInfo | undefined): void {
  try {
    if (device) defaultStore()?.setItem(keyOf(id), JSON.stringify({ version: 1, device: deviceName(device) }));
    else defaultStore()?.removeItem(keyOf(id));
  } catch {
    // With a full store the printer still works; it only needs a click after a reload.
  }
}

/** The one granted device with this name. Of several, none: a guess could send a receipt to the kitchen. */
export async function findGranted(name: string, settings: LinkSettings): Promise<Transport | undefined> {
  const wanted = name.trim().toLowerCase().split(':');
  if (!Object.hasOwn(links, wanted[0])) return undefined;
  const granted = await (
    await links[wanted[0] as LinkName]()
  ).granted(wanted[0] === 'usb' && wanted[1] ? { filters: [] } : settings);
  const found = granted.filter(({ info }) =>
    deviceName(info)
      .toLowerCase()
      .split(':')
      .every((part, i) => part === (wanted[i] ?? part)),
  );
  return found.length === 1 ? found[0] : undefined;
}
