/* global ThermalReceipt */
// Connects a printer in software, and shows its paper. A real shop does not need this file.

// The library's script is a module, so its global exists only from this event on.
document.addEventListener('DOMContentLoaded', async () => {
  if (new URLSearchParams(location.search).get('printer') === 'real') return;

  // A click before the virtual printer is connected could reach a real printer that the browser already knows.
  document.body.inert = true;
  const { VirtualPrinter, virtualTransport } = await ThermalReceipt.loadVirtualPrinter();
  const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
  device.observe({
    change() {
      if (device.idle && device.paper.length) document.querySelector('thermal-paper').paper = device.paper;
    },
  });
  await document.querySelector('thermal-printer').connect(virtualTransport(device));
  document.body.inert = false;
});
