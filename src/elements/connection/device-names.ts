// How the `device` attribute and the remembered printer name a device.
import { hex } from '../../support/bytes.js';
import type { DeviceInfo } from '../../transports/transport.js';
import { isLinkName } from './links.js';

/** `link:vendor:product:serial`. Printers of one make that have no serial number of their own share a name. */
export function deviceName({ link, vendorId, productId, serialNumber }: DeviceInfo): string {
  const ids = [vendorId, productId].map((id) => (id === undefined ? '' : hex(id, 4)));
  return [link, ...ids, serialNumber ?? ''].join(':');
}

export function partsOf(name: string): string[] {
  return name.trim().toLowerCase().split(':');
}

/** Any ending of `pattern` may be left off. */
export function matchesName(pattern: string, info: DeviceInfo): boolean {
  const wanted = partsOf(pattern);
  return partsOf(deviceName(info)).every((part, i) => part === (wanted[i] ?? part));
}

/** `epson:ADDRESS`, `star:ADDRESS`, `bridge:NAME` or `bridge:NAME:PORT`. */
export function isRemoteName(name: string): boolean {
  return /^\s*(epson|star|bridge):/i.test(name);
}

/** A chooser's devices are compared by their make. Any other printer is known only by its name. */
export function isSameModel(a: DeviceInfo, b: DeviceInfo): boolean {
  const isSameMake = a.link === b.link && a.vendorId === b.vendorId && a.productId === b.productId;
  return isSameMake && (isLinkName(a.link) || a.name === b.name);
}
