// Every way of reaching a printer that the soak uses. `attach` returns the cable to pull, and `reach` for a page's transport.
import { bluetooth } from 'thermal-receipt/bluetooth';
import { network } from 'thermal-receipt/network';
import { serial } from 'thermal-receipt/serial';
import { stream } from 'thermal-receipt/stream';
import {
  FakeBluetooth,
  FakeEposPrint,
  FakeSerial,
  FakeUsb,
  FakeWebPrnt,
  virtualTransport,
} from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';
import { BridgeHost } from './bridge-host.mjs';

/** Printers that are attached with the same `shared` object are on one computer. */
const over =
  (link, Fake, plugOptions = {}, options = {}) =>
  (device, shared, more) => {
    const api = (shared.api ??= new Fake());
    const place = (shared.count = (shared.count ?? 0) + 1) - 1;
    const reach = async (page) => {
      // A person picks the right twin. The chooser's list ends with all devices, in the order of attaching.
      if (shared.count > 1) api.choose = (listed) => listed.at(place - shared.count);
      return page.through(await link.request({ ...options, api, clock: page.linkClock }));
    };
    return { plug: api.attach(device, { ...plugOptions, ...more }), reach };
  };

const overSerial = (baudRate, handshake) =>
  over(serial, FakeSerial, { handshake }, { baudRate, flowControl: handshake });

function overStreams(device) {
  const direct = virtualTransport(device);
  let plugged = true;
  /** Set while there is a connection. Like most printers, this one takes no second. */
  let cut;
  const open = async () => {
    if (!plugged || cut) throw new Error('connection refused');
    let input;
    const readable = new ReadableStream({
      start: (controller) => void (input = controller),
      cancel: () => cut === reset && hangUp(),
    });
    const link = await direct.open({ data: (bytes) => input.enqueue(bytes), lost: () => reset() });
    const hangUp = () => {
      cut = undefined;
      return link.close();
    };
    const reset = () => {
      hangUp();
      input.error(new Error('connection reset'));
    };
    cut = reset;
    return { readable, writable: new WritableStream({ write: (bytes) => link.write(bytes) }) };
  };
  const plug = {
    unplug() {
      plugged = false;
      cut?.();
    },
    plugIn: () => (plugged = true),
    inject() {},
  };
  return { plug, reach: async (page) => page.through(stream.from(open, { clock: page.linkClock })) };
}

const overService = (maker, Fake, options) => (device) => {
  const service = new Fake(device, options);
  const plug = { unplug: () => (service.reachable = false), plugIn: () => (service.reachable = true) };
  const reach = async (page) =>
    network[maker]('127.0.0.1', { fetch: (...all) => page.call(() => service.fetch(...all)) });
  return { plug, service, reach };
};

function overBridge(device, { unit, driver }) {
  const host = new BridgeHost(device, unit.profile, driver);
  return { plug: host.plug, host, reach: (page) => host.transportFor(page) };
}

const BRIDGE = { isBridge: true, guarded: true, seesPower: true, attach: overBridge };
const SERVICE = { isService: true, seesPower: true, guarded: true };
const WIRE = { isWire: true, hasTwins: true };

/**
 * `guarded` links hold the sender back by themselves, and `seesPower` ones go down when the printer does. One that `isWire`
 * carries bytes whether or not a printer is there, and keeps some in the computer after they are written. `hasLine`
 * means a handshake line.
 */
export const links = [
  { name: 'USB', guarded: true, seesPower: true, hasTwins: true, attach: over(usb, FakeUsb, { granted: true }) },
  { name: 'one-way USB', guarded: true, seesPower: true, oneWay: true, attach: over(usb, FakeUsb, { oneWay: true }) },
  { name: 'serial 115200', ...WIRE, attach: overSerial(115_200) },
  { name: 'serial 9600', ...WIRE, attach: overSerial(9600) },
  { name: 'serial RTS/CTS', ...WIRE, hasLine: true, guarded: true, attach: overSerial(115_200, 'hardware') },
  { name: 'serial XON/XOFF', ...WIRE, guarded: true, attach: overSerial(115_200, 'xon-xoff') },
  { name: 'serial DTR/DSR', ...WIRE, hasLine: true, guarded: true, attach: overSerial(115_200, 'dtr-dsr') },
  { name: 'Bluetooth', seesPower: true, attach: over(bluetooth, FakeBluetooth, { packetSize: 180 }) },
  {
    name: 'Bluetooth, 20 bytes',
    seesPower: true,
    attach: over(bluetooth, FakeBluetooth, { withResponse: false, packetTime: 2 }),
  },
  { name: 'streams', guarded: true, seesPower: true, attach: overStreams },
  { name: 'bridge', ...BRIDGE },
  { name: 'bridge with two pages and a back end', ...BRIDGE, isShared: true },
  { name: 'ePOS-Print', ...SERVICE, only: ['epson-tm-t20'], attach: overService('epson', FakeEposPrint) },
  { name: 'WebPRNT', ...SERVICE, only: ['star-tsp650', 'star-mc-print3'], attach: overService('star', FakeWebPrnt) },
];
