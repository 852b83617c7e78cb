// Each printer has its own spool, so a fault in the kitchen does not hold up the customer's receipt.
import { Printer } from 'thermal-receipt';
import { serial } from 'thermal-receipt/serial';
import { Spool } from 'thermal-receipt/spool';
import { usb } from 'thermal-receipt/usb';

const isReal = new URLSearchParams(location.search).get('printer') === 'real';
export const virtual = isReal ? undefined : await import('./virtual-printers.jsx');

function openSpool(name, findRealPrinter) {
  return Spool.open({
    // Jobs that were left from a trial must not come out of a real printer.
    name: virtual ? `virtual-${name}` : name,
    // The spool calls this until it has a printer. `chosen` is the device that a person picked with a Connect button.
    async connect(chosen) {
      const transport = virtual?.transportOf(name) ?? chosen ?? (await findRealPrinter());
      // With `answers`, a silent printer counts as switched off, and its jobs wait.
      return transport && Printer.connect(transport, { answers: true });
    },
  });
}

// Each spool must find only its own printer. If both are on USB, choose by `transport.info.serialNumber`.
export const till = await openSpool('till', async () => (await usb.granted())[0]);
export const kitchen = await openSpool('kitchen', async () => (await serial.granted({ baudRate: 9600 }))[0]);
