import type { Transport } from '../transports/transport.js';
import type { VirtualPrinter } from '../virtual/virtual-printer.js';
import { PrintError } from '../support/errors.js';
import { Cable } from './cable.js';

/** The simplest way to a virtual printer: a link with back-pressure and no browser API in between. */
export function virtualTransport(printer: VirtualPrinter): Transport {
  let onPowerOff: (() => void) | undefined;
  const cable = new Cable(printer, {}, () => printer.powered || onPowerOff?.());
  return {
    info: { link: 'virtual', name: 'Virtual printer' },
    async open(listener) {
      if (!printer.powered) throw new PrintError('disconnected', 'The virtual printer is switched off.');
      let open = true;
      const end = (): void => {
        open = false;
        onPowerOff = undefined;
        cable.listen(undefined);
      };
      onPowerOff = () => (end(), listener.lost('it was switched off'));
      cable.listen((bytes) => listener.data(bytes));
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
