// A label printer in software, which shows its labels at the end of the page. A real shop does not need this file.
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';

export async function createVirtualPrinter(profile) {
  const device = await VirtualPrinter.create({ profile });
  const view = document.body.appendChild(document.createElement('thermal-paper'));
  device.observe({
    change() {
      if (device.idle && device.paper.length) view.paper = device.paper;
    },
  });
  return virtualTransport(device);
}
