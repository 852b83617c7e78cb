// How the `device` attribute and the remembered printer name a device.
import { hex } from '../../support/bytes.js';
import type { DeviceInfo, Transport } from '../../transports/transport.js';
import { isLinkName } from './links.js';

/** Gives `link:vendor:product:serial`. Printers of one model that have no serial number get the same name. */
export function deviceName({ link, vendorId, productId, serialNumber }: DeviceInfo): string {
  const ids = [vendorId, productId].map((id) => (id === undefined ? '' : hex(id, 4)));
  return [link, ...ids, serialNumber ?? ''].join(':');
}

/** The name under which a device from a browser's chooser is remembered. Other transports cannot be found again. */
export function storedNameOf(transport: Transport): string | undefined {
  return isLinkName(transport?.info?.link) ? deviceName(transport.info) : undefined;
}

/** Whether the name is that of a network printer or of a printer behind the bridge. */
export function isRemoteName(name: string): boolean {
  return /^\s*(epson|star|bridge):/i.test(name);
}

/**
 * Devices from a browser's chooser are compared by their ids. Other printers have no ids, so their names must match.
 */
export function isSameModel(a: DeviceInfo, b: DeviceInfo): boolean {
  const isSameMake = a.link === b.link && a.vendorId === b.vendorId && a.productId === b.productId;
  return isSameMake && (isLinkName(a.link) || a.name === b.name);
}
