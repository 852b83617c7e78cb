// Every way of reaching a printer that the soak uses. Each returns a transport and the cable to pull.
import { bluetooth } from 'thermal-receipt/bluetooth';
import { serial } from 'thermal-receipt/serial';
import { stream } from 'thermal-receipt/stream';
import { FakeBluetooth, FakeSerial, FakeUsb, virtualTransport } from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';

const over =
  (link, Fake, plugOptions = {}, options = {}) =>
  async (device, splitReplies) => {
    const api = new Fake();
    const plug = api.attach(device, { ...plugOptions, splitReplies });
    return { plug, transport: await link.request({ ...options, api, clock: device.clock }) };
  };

const overSerial = (baudRate, handshake) =>
  over(serial, FakeSerial, { handshake }, { baudRate, flowControl: handshake });

async function overStreams(device) {
  const direct = virtualTransport(device);
  let plugged = true;
  let cut = () => {};
  const open = async () => {
    if (!plugged) throw new Error('connection refused');
    let input;
    const readable = new ReadableStream({
      start: (controller) => void (input = controller),
      cancel: () => link.close(),
    });
    const link = await direct.open({ data: (bytes) => input.enqueue(bytes), lost: () => cut() });
    cut = () => (link.close(), input.error(new Error('connection reset')));
    return { readable, writable: new WritableStream({ write: (bytes) => link.write(bytes) }) };
  };
  const plug = { unplug: () => ((plugged = false), cut()), plugIn: () => (plugged = true), inject() {} };
  return { plug, transport: stream.from(open, { clock: device.clock }) };
}

/** `guarded` links hold the sender back by themselves. `seesPower` ones go down when the printer does. */
export const links = [
  { name: 'USB', guarded: true, seesPower: true, connect: over(usb, FakeUsb) },
  { name: 'one-way USB', guarded: true, seesPower: true, oneWay: true, connect: over(usb, FakeUsb, { oneWay: true }) },
  { name: 'serial 115200', connect: overSerial(115_200) },
  { name: 'serial 9600', connect: overSerial(9600) },
  { name: 'serial RTS/CTS', guarded: true, connect: overSerial(115_200, 'hardware') },
  { name: 'serial XON/XOFF', guarded: true, connect: overSerial(115_200, 'xon-xoff') },
  { name: 'serial DTR/DSR', guarded: true, connect: overSerial(115_200, 'dtr-dsr') },
  { name: 'Bluetooth', seesPower: true, connect: over(bluetooth, FakeBluetooth, { packetSize: 180 }) },
  {
    name: 'Bluetooth, 20 bytes',
    seesPower: true,
    connect: over(bluetooth, FakeBluetooth, { withResponse: false, packetTime: 2 }),
  },
  { name: 'streams', guarded: true, seesPower: true, connect: overStreams },
];
