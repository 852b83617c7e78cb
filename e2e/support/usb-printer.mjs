// Puts virtual printers that run in Node behind `navigator.usb`, so that reloads and tabs all meet the same paper.
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';

/** Runs in the page. */
function addDevice(serialNumber) {
  const call = (...request) => window[`usb${serialNumber}`](...request);
  const endpoints = ['in', 'out'].map((direction) => ({ direction, type: 'bulk', endpointNumber: 1, packetSize: 64 }));
  const alternate = { alternateSetting: 0, interfaceClass: 7, interfaceSubclass: 1, interfaceProtocol: 2, endpoints };
  const configuration = {
    configurationValue: 1,
    interfaces: [{ interfaceNumber: 0, alternate, alternates: [alternate] }],
  };
  const device = {
    vendorId: 0x0483,
    productId: 0x5743,
    serialNumber,
    configuration,
    configurations: [configuration],
    open: async () => {},
    releaseInterface: async () => {},
    close: () => call('close'),
    controlTransferIn: async () => ({ status: 'stall' }),
    async claimInterface() {
      if (!(await call('claim'))) throw new DOMException('Unable to claim interface.', 'NetworkError');
    },
    transferOut: (_, bytes) => call('write', [...bytes]).then(() => ({ status: 'ok', bytesWritten: bytes.length })),
    transferIn: async () => ({ status: 'ok', data: new DataView(Uint8Array.from(await call('read')).buffer) }),
  };
  const devices = (window.usbDevices ??= []);
  devices.push({ device, isOn: () => call('isOn') });
  const getDevices = async () =>
    (await Promise.all(devices.map(async (entry) => ((await entry.isOn()) ? [entry.device] : [])))).flat();
  const usb = Object.assign(new EventTarget(), { getDevices, requestDevice: async () => (await getDevices())[0] });
  Object.defineProperty(navigator, 'usb', { value: usb, configurable: true });
}

export async function attachPrinter(context, serialNumber = 'TILL', profile = 'volcora-80') {
  const printer = await VirtualPrinter.create({ profile });
  const transport = virtualTransport(printer);
  /** One page at a time holds the interface, until it closes it or goes away. */
  let claim;
  const release = (page) => {
    if (claim?.page !== page) return;
    void claim.link.close();
    claim.replies.error(new Error('The device was closed.'));
    claim = undefined;
  };
  const calls = {
    isOn: () => printer.powered,
    close: release,
    write: (_, bytes) => claim.link.write(Uint8Array.from(bytes)),
    read: async () => [...(await claim.reader.read()).value],
    async claim(page) {
      if (claim) return false;
      let replies;
      const reader = new ReadableStream({ start: (controller) => (replies = controller) }).getReader();
      const link = await transport.open({ data: (bytes) => replies.enqueue(bytes), lost: () => release(page) });
      claim = { page, link, replies, reader };
      page.once('close', () => release(page));
      page.on('framenavigated', (frame) => frame === page.mainFrame() && release(page));
      return true;
    },
  };
  await context.exposeBinding(`usb${serialNumber}`, ({ page }, name, data) => calls[name](page, data));
  await context.addInitScript(addDevice, serialNumber);
  return printer;
}
