import { encode, Printer } from 'thermal-receipt';
import 'thermal-receipt/elements';
import { Spool } from 'thermal-receipt/spool';
import { usb } from 'thermal-receipt/usb';

window.violations = [];
addEventListener('securitypolicyviolation', (event) => window.violations.push(event.violatedDirective));

const granted = async (serialNumber) => (await usb.granted()).find(({ info }) => info.serialNumber === serialNumber);
Object.assign(window, { granted, Printer, Spool, encode });

/** A spool for the granted printer whose serial number is its name. */
window.openSpool = async (name) => {
  const spool = await Spool.open({
    name,
    async connect() {
      const transport = await granted(name);
      return transport && Printer.connect(transport, { profile: 'volcora-80', answers: true });
    },
  });
  window.errors = [];
  spool.addEventListener('error', ({ detail }) => window.errors.push(`${detail.code}: ${detail.message}`));
  return spool;
};

window.ticket = (name, lines = 1) => ({
  version: 1,
  content: Array.from({ length: lines }, (_, i) => ({
    type: 'text',
    text: lines === 1 ? name : `${name} ${i} `.padEnd(48, '.'),
  })),
});
