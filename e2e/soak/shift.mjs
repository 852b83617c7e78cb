// One printer on one link for some rounds of jobs, with a fault in about every other round.
import { Printer, resolveProfile } from 'thermal-receipt';
import { SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { makeTicket, readPaper } from './tickets.mjs';

const MODELS = [
  'volcora-80',
  'epson-tm-t20',
  'citizen-cbm-262ii',
  'pos-58',
  'codesoft-tp-290xiii',
  'star-tsp650',
  'star-mc-print3',
  'star-tsp100',
];

/** No printer is back sooner after a power cut. */
const BOOT_MS = 2000;

/** Each starts a fault and returns the function that ends it. */
const FAULTS = {
  cover: ({ device }) => (device.set({ coverOpen: true }), () => device.set({ coverOpen: false })),
  paper: ({ device }) => (device.set({ paper: 'out' }), () => device.set({ paper: 'ok' })),
  jam({ device, printer }) {
    device.set({ error: 'cutter' });
    // Where the page cannot recover the printer, a person does.
    const byHand = () => device.set({ error: null });
    return () => (printer.status.error ? printer.recover().catch(byHand) : byHand());
  },
  unplug: ({ plug }) => (plug.unplug(), () => plug.plugIn()),
  power: ({ device }) => (device.powerOff(), () => device.powerOn()),
  abort: ({ aborter }) => (aborter.abort(), () => {}),
  noise: ({ plug }) => (plug.inject([0]), () => {}),
  silence: ({ device }) => ((device.mute = true), () => (device.mute = false)),
};

/** A fault that neither the printer nor the link can show is beyond any driver, so it is not thrown at this one. */
function faultsFor(link, profile, mute) {
  const answers = !mute && !link.oneWay;
  const confirms = answers && profile.id !== 'pos-58';
  const stops = answers || link.guarded ? ['cover', 'paper', 'jam'] : [];
  const blockEndsJob = answers && profile.id !== 'codesoft-tp-290xiii';
  return [...stops, 'unplug', 'abort', ...(confirms ? ['power', 'silence'] : []), ...(blockEndsJob ? ['noise'] : [])];
}

export async function runShift({ link, random, jobs, firstId, flowControl, tally }) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const clock = new SimulatedClock();
  const wait = (ms) => new Promise((resolve) => clock.after(ms, resolve));
  const profile = resolveProfile(pick(MODELS));
  const mute = random() < 0.15;
  const device = await VirtualPrinter.create({ profile, clock, mute });
  const { plug, transport } = await link.connect(device, random() < 0.3 ? 3 : 0);
  // The driver is lied to about the printer, which leaves it no reason to hold back.
  const believed = flowControl ? profile : { extends: profile.id, bufferSize: 2 ** 24, speed: 10_000 };
  const printer = await clock.run(Printer.connect(transport, { profile: believed, clock }));
  const faults = faultsFor(link, profile, mute);

  for (let done = 0; done < jobs;) {
    const tickets = [];
    for (let left = Math.min(jobs - done, 1 + Math.floor(random() * 3)); left > 0; left--)
      tickets.push(await makeTicket(firstId + done++, profile, random));
    const fault = random() < 0.5 ? pick(faults) : 'none';
    const aborter = new AbortController();
    const aborted = pick(tickets);
    const start = random() * random() * 1500;
    const length = BOOT_MS + (random() < 0.1 ? 40_000 : 3000) * random();

    const disturb = async () => {
      if (fault === 'none') return;
      await wait(start);
      const end = FAULTS[fault]({ device, plug, printer, aborter });
      if (fault !== 'abort' && fault !== 'noise') await wait(length);
      await end();
    };
    const attempt = async (ticket, signal) => {
      try {
        ticket.outcome = (await printer.print(ticket.job, { signal })).outcome;
        ticket.wholeWhenConfirmed = ticket.outcome !== 'confirmed' || readPaper(device.paper, profile).isWhole(ticket);
      } catch (error) {
        ticket.error = error;
      }
    };
    const settle = async () => {
      await wait(300);
      while (!device.idle || printer.state !== 'connected') await wait(300);
    };
    const round = async () => {
      await Promise.all([
        disturb(),
        ...tickets.map((ticket) => attempt(ticket, ticket === aborted ? aborter.signal : undefined)),
      ]);
      await settle();
      // What a till does: it prints again whatever is said to have left no trace.
      const before = readPaper(device.paper, profile);
      for (const ticket of tickets.filter(({ error }) => error?.delivery === 'none')) {
        ticket.tracesDenied = before.hasAny(ticket);
        ticket.error = undefined;
        await attempt(ticket);
        ticket.retryFailed = ticket.error !== undefined;
        await settle();
      }
    };
    await clock.run(round());

    const paper = readPaper(device.tearOff(), profile);
    for (const ticket of tickets) {
      const { outcome, error } = ticket;
      // "sent" promises only that the bytes were handed over, so a pulled cable may still take them.
      const excused = outcome === 'sent' && fault === 'unplug';
      const verdicts = {
        lost: outcome
          ? !paper.isWhole(ticket) && !excused
          : fault === 'none' || fault === 'noise' || ticket.retryFailed,
        duplicated: paper.hasTwice(ticket),
        misreported:
          ticket.wholeWhenConfirmed === false ||
          ticket.tracesDenied ||
          (outcome === 'confirmed' && (mute || link.oneWay)),
      };
      tally(
        outcome ?? `${error.code}/${error.delivery}`,
        verdicts,
        `ticket ${ticket.id}, ${profile.id}${mute ? ' (mute)' : ''}, ${link.name}, fault ${fault}: ${outcome ?? error.message}`,
      );
    }
  }
  await clock.run(printer.close());
}
