// The links that the elements offer. Each one's code loads only when it may be needed.
import { lazy } from '../../support/lazy.js';
import type { FlowControl } from '../../transports/serial-link.js';
import type { Transport } from '../../transports/transport.js';

/** The links for which the browser has a chooser. */
export type LinkName = 'usb' | 'serial' | 'bluetooth';
/** The links that every browser has. A person names the printer in a form. */
export type RemoteLinkName = 'network' | 'bridge';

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
  usb: lazy('WebUSB support', async () => {
    const { usb } = await import('../../transports/usb.js');
    return { request: () => usb.request(), granted: ({ filters }: LinkSettings) => usb.granted({ filters }) };
  }),
  serial: lazy('Web Serial support', async () => (await import('../../transports/serial.js')).serial),
  bluetooth: lazy('Web Bluetooth support', async () => {
    const { bluetooth } = await import('../../transports/bluetooth.js');
    return { request: () => bluetooth.request(), granted: () => bluetooth.granted() };
  }),
};

export const REMOTE_LINKS: RemoteLinkName[] = ['network', 'bridge'];

export const loadRemote = lazy('support for network printers', () => import('./remote-printers.js'));

export function isLinkName(name: string): name is LinkName {
  return Object.hasOwn(links, name);
}

export function availableLinks(): LinkName[] {
  return (Object.keys(links) as LinkName[]).filter((name) => globalThis.navigator?.[name]);
}
