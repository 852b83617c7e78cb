// Bytes and simulated time. They do not depend on the machine, and receiptline reads pictures only in Node.
import peer from 'receiptline';
import { encode, preload, Printer } from 'thermal-receipt';
import { bluetooth } from 'thermal-receipt/bluetooth';
import { serial } from 'thermal-receipt/serial';
import { FakeBluetooth, FakeSerial, SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { logo, PROFILE, rows } from './content.mjs';
import { png } from './png.mjs';
import { rpe } from './rpe.mjs';
import { checkSameDots, checkSameText } from './same-paper.mjs';
import { ours, receiptline } from './workloads.mjs';

const options = { profile: PROFILE };
const viaReceiptline = (text) => receiptline.toBytes(peer.transform(text, receiptline.settings));

export async function bytes() {
  const cells = rows(1000, 1);
  const table = [
    (await encode(ours.table(cells), options)).bytes,
    rpe.table(cells),
    viaReceiptline(receiptline.table(cells)),
  ];
  const logos = [(await encode(ours.picture(logo()), options)).bytes, rpe.picture(logo(), 'threshold')];
  await checkSameText(table);
  await checkSameDots(logos, logo().height);
  return { table: table.map(({ length }) => length), logo: logos.map(({ length }) => length) };
}

const LINKS = {
  '9,600 baud': { link: serial, Fake: FakeSerial, packet: 64, packetTime: 64 / 0.96 },
  '20-byte BLE': { link: bluetooth, Fake: FakeBluetooth, plug: { withResponse: false }, packet: 20, packetTime: 7.5 },
};

async function untilIdle(device) {
  while (!device.idle) await new Promise((resolve) => device.clock.after(1, resolve));
}

/** The best that any driver could do with these bytes: the link never pauses, and the buffer never fills. */
async function streamed(job, { packet, packetTime }) {
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile: { extends: PROFILE, bufferSize: 2 ** 20 }, clock });
  for (let at = 0; at < job.length; at += packet) {
    await clock.advance(packetTime);
    device.receive(job.subarray(at, at + packet));
  }
  await clock.run(untilIdle(device));
  return clock.now();
}

/** From `print()` until it is confirmed, with every status query and marker. */
async function printed(job, { link, Fake, plug }) {
  const clock = new SimulatedClock();
  const api = new Fake();
  api.attach(await VirtualPrinter.create({ profile: PROFILE, clock }), plug);
  const printer = await clock.run(Printer.connect(await link.request({ api, clock }), { profile: PROFILE, clock }));
  const start = clock.now();
  await clock.run(printer.print(job));
  return clock.now() - start;
}

export async function timeToPaper() {
  await preload();
  const cells = rows(8, 1);
  const job = await encode(ours.cafe(logo(), cells), options);
  const peers = [rpe.cafe(logo(), cells), viaReceiptline(receiptline.cafe(png(logo()).toString('base64'), cells))];
  await checkSameText([job.bytes, ...peers]);
  await checkSameDots([job.bytes, ...peers], logo().height);
  const results = [];
  for (const [name, link] of Object.entries(LINKS))
    results.push({
      name,
      ours: await printed(job, link),
      bound: await streamed(job.bytes, link),
      peer: Math.min(await streamed(peers[0], link), await streamed(peers[1], link)),
    });
  return results;
}
