import type { DeviceInfo } from '../../transports/transport.js';

/** Names a device in the keys of stored records. Printers that look alike share one. */
export function deviceKey({ link, vendorId, productId, serialNumber, name }: DeviceInfo): string {
  return [link, vendorId, productId, serialNumber ?? name].join(':');
}
