// A printer in software, which shows its paper at the end of the page. A real kiosk does not need this file.
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';

const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
const view = document.body.appendChild(document.createElement('thermal-paper'));
device.observe({
  change() {
    if (device.idle && device.paper.length) view.paper = device.paper;
  },
});

export const transport = virtualTransport(device);
