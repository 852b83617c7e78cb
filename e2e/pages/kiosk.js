import { Printer } from 'thermal-receipt';
import 'thermal-receipt/elements';
import { Spool } from 'thermal-receipt/spool';
import { usb } from 'thermal-receipt/usb';

window.violations = [];
addEventListener('securitypolicyviolation', (event) => window.violations.push(event.violatedDirective));

/** A spool for the granted printer whose serial number is its name. */
window.openSpool = (name) =>
  Spool.open({
    name,
    async connect() {
      const transport = (await usb.granted()).find(({ info }) => info.serialNumber === name);
      return transport && Printer.connect(transport, { profile: 'volcora-80' });
    },
  });

window.ticket = (name, lines = 1) => ({
  version: 1,
  content: Array.from({ length: lines }, (_, i) => ({
    type: 'text',
    text: lines === 1 ? name : `${name} ${i} `.padEnd(48, '.'),
  })),
});
