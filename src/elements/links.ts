// The links that the elements offer. Each loads only in a browser that has it.
import { lazy } from '../support/lazy.js';
import type { FlowControl } from '../transports/serial-link.js';
import type { Transport } from '../transports/transport.js';

export type LinkName = 'usb' | 'serial' | 'bluetooth';

export interface LinkSettings {
  baudRate?: number;
  flowControl?: FlowControl;
  filters?: never[];
}

interface LinkApi {
  request(settings: LinkSettings): Promise<Transport>;
  granted(settings: LinkSettings): Promise<Transport[]>;
}

export const links: Record<LinkName, () => Promise<LinkApi>> = {
  usb: lazy('WebUSB support', async () => (await import('../transports/usb.js')).usb),
  serial: lazy('Web Serial support', async () => (await import('../transports/serial.js')).serial),
  bluetooth: lazy('Web Bluetooth support', async () => {
    const { bluetooth } = await import('../transports/bluetooth.js');
    return { request: () => bluetooth.request(), granted: () => bluetooth.granted() };
  }),
};

export function availableLinks(): LinkName[] {
  return (Object.keys(links) as LinkName[]).filter((name) => globalThis.navigator?.[name]);
}
