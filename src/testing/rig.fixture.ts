import { preload, Printer } from 'thermal-receipt';
import { bluetooth } from 'thermal-receipt/bluetooth';
import { serial } from 'thermal-receipt/serial';
import { FakeBluetooth, FakeSerial, FakeUsb, SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';

const LINKS = { usb: [usb, FakeUsb], serial: [serial, FakeSerial], bluetooth: [bluetooth, FakeBluetooth] };

/** A virtual printer behind a double of a browser API, in simulated time. `model` is what it is; `profile` is what the driver is told. */
export async function plugIn(
  link = 'usb',
  { model = 'volcora-80', mute = false, plug: plugOptions = {}, options = {} } = {},
) {
  await preload();
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile: model, clock, mute });
  const [transports, Fake] = LINKS[link];
  const api = new Fake();
  const plug = api.attach(device, plugOptions);
  const received = [];
  const receive = device.receive.bind(device);
  device.receive = (bytes) => (received.push(...bytes), receive(bytes));
  const request = () => transports.request({ api, clock, ...(link === 'serial' && { baudRate: 115_200 }), ...options });
  const connect = async (more = { profile: model }) => clock.run(Printer.connect(await request(), { clock, ...more }));
  const printed = async () => {
    do await clock.advance(200);
    while (!device.idle);
    return device.paper.text;
  };
  return { clock, device, api, plug, received, request, connect, printed, run: (work) => clock.run(work) };
}

export async function rig(link, settings = {}) {
  const parts = await plugIn(link, settings);
  return { ...parts, printer: await parts.connect({ profile: settings.model ?? 'volcora-80', ...settings.connect }) };
}

export const ticket = (name, lines = 1) => ({
  version: 1,
  content: linesOf(name, lines).map((text) => ({ type: 'text', text })),
});
export const linesOf = (name, count) =>
  Array.from({ length: count }, (_, i) => (count === 1 ? name : `${name} ${i} `.padEnd(30, '.')));

/** The outcome, or "code/delivery". */
export const resultOf = (printing) =>
  printing.then(
    ({ outcome }) => outcome,
    ({ code, delivery }) => `${code}/${delivery}`,
  );
