import type { LinkListener, Transport } from '../transports/transport.js';
import type { VirtualPrinter } from '../virtual/virtual-printer.js';
import { PrintError } from '../support/errors.js';
import { Cable } from './cable.js';

/**
 * A transport straight to a virtual printer. Its link has back-pressure, and needs no browser API.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { virtualTransport } from 'thermal-receipt/testing';
 *
 * const printer = await Printer.connect(virtualTransport(virtual), { profile: virtual.profile });
 * ```
 */
export function virtualTransport(printer: VirtualPrinter): Transport {
  /** The listeners of the open links. Only the newest one gets the printer's replies. */
  const listeners: LinkListener[] = [];
  const cable = new Cable(printer, {}, () => {
    if (!printer.powered) for (const listener of [...listeners]) listener.lost('it was switched off');
  });
  return {
    info: { link: 'virtual', name: 'Virtual printer' },
    async open(listener) {
      if (!printer.powered) throw new PrintError('disconnected', 'The virtual printer is switched off.');
      let open = true;
      const end = (): void => {
        open = false;
        listeners.splice(listeners.indexOf(own), 1);
        cable.listen(listeners.at(-1)?.data);
      };
      const own: LinkListener = {
        data: (bytes) => listener.data(bytes),
        lost(cause) {
          end();
          listener.lost(cause);
        },
      };
      listeners.push(own);
      cable.listen(own.data);
      return {
        twoWay: true,
        backPressure: true,
        async write(bytes) {
          for (let at = 0; at < bytes.length;) {
            await cable.until(() => !open || printer.room > 0);
            if (!open) throw new Error('the link is closed');
            printer.receive(bytes.subarray(at, (at += printer.room)));
          }
        },
        close: async () => void (open && end()),
      };
    },
  };
}
