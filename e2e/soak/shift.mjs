// One shop for some rounds of jobs, with a fault in about two rounds of three.
import { faults } from './faults.mjs';
import { judge } from './judge.mjs';
import { links } from './links.mjs';
import { jobEventsOf, linesOf } from './paper.mjs';
import { seeded } from './random.mjs';
import { Shop } from './shop.mjs';
import { makeSideCalls } from './side-calls.mjs';
import { ticketsFor } from './tickets.mjs';
import { units } from './units.mjs';

/** No printer is back sooner after a power cut. */
const BOOT_MS = 2000;
const CLICK_MS = 2500;
/** Whatever takes longer is stuck. */
const LIMIT_MS = 900_000;

function chooseSetting(number, random, linkName) {
  const usable = links.filter(({ name }) => name.includes(linkName));
  const link = usable[number % usable.length];
  const unit = random.pick(units.filter(({ name }) => link.only?.includes(name) ?? true));
  const mute = random.chance(0.12) && !link.isService;
  const answers = !mute && !link.oneWay;
  const spooled = random.chance(0.25);
  const twins = random.chance(0.25) && link.hasTwins && !spooled && random.pick(['numbered', 'nameless']);
  return {
    link,
    unit,
    mute,
    answers,
    spooled,
    twins,
    confirms: answers && unit.confirms,
    promised: random.chance(0.3) && answers,
    hidden: random.chance(0.15),
    handsOver: random.chance(0.5) && link.isBridge,
    splitReplies: random.chance(0.3) ? (unit.msPerReplyByte ?? 3) : 0,
  };
}

function describe({ link, unit, twins, ...flags }) {
  const set = ['mute', 'spooled', 'promised', 'hidden', 'handsOver', 'splitReplies'].filter((flag) => flags[flag]);
  return [unit.name, link.name, ...set, ...(twins ? [`${twins} twins`] : [])].join(', ');
}

/** One try at printing one ticket. */
class Attempt {
  #device;

  constructor(ticket, device, more) {
    Object.assign(this, { ticket, askedAt: device.clock.now(), ...more });
    this.#device = device;
  }

  get result() {
    return this.outcome ?? (this.error ? `${this.error.code}/${this.error.delivery}` : 'stuck');
  }

  start() {
    this.startedAt = this.#device.clock.now();
  }

  end({ outcome, warnings, error }) {
    const { paper } = this.#device;
    const paperAtEnd = { length: paper.length, events: jobEventsOf(paper).length };
    Object.assign(this, { outcome, warnings, error, paperAtEnd, endedAt: this.#device.clock.now() });
  }
}

/** Resolves with whether `work` ended in time. */
async function runLimited({ clock }, work) {
  let cancel;
  const limit = new Promise((resolve) => (cancel = clock.after(LIMIT_MS, () => resolve(false))));
  return clock.run(Promise.race([work.then(() => true), limit])).finally(cancel);
}

/** Prints `batches`, one for each station, and adds the attempts to them. */
async function playRound(shop, batches, fault, random) {
  const aborter = new AbortController();
  const aborted = random.pick(batches[0].tickets);
  // A fast link has sent a job within milliseconds, so only a count of bytes finds the middle of a command there.
  const size = batches[0].tickets.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const moment = () => (random.chance(0.5) ? shop.wait(random() * random() * 2500) : shop.received(random.below(size)));
  const length = BOOT_MS + (fault?.kind.isLong || random.chance(0.15) ? 40_000 : 3000) * random();
  const begin = () => {
    fault.startedAt = shop.clock.now();
    return fault.kind.start(shop.stations[0], { shop, aborter, random });
  };
  const print = ({ station, attempts }, ticket, more) => {
    const isAborted = ticket === aborted && !more.isRetry;
    const signal = isAborted ? aborter.signal : undefined;
    const till = isAborted ? 0 : random.below(station.tills.length);
    const attempt = new Attempt(ticket, station.device, { till, ...more });
    signal?.addEventListener('abort', () => (attempt.wasAborted = attempt.endedAt === undefined));
    attempts.push(attempt);
    return station.tills[till].print(attempt, signal);
  };

  let end = fault?.kind.comesFirst && (await begin());
  const printing = batches.flatMap((batch) => batch.tickets.map((ticket, index) => print(batch, ticket, { index })));
  printing.push(...batches.map((batch) => makeSideCalls(shop, batch, random)));
  if (fault && !fault.kind.comesFirst) end = await moment().then(begin);
  if (end) await shop.wait(length).then(end);
  if (fault) fault.endedAt = shop.clock.now();

  let isOver = false;
  const attend = async () => {
    while (!isOver) await shop.wait(CLICK_MS).then(() => isOver || shop.click());
  };
  if (shop.stations.length > 1) void attend();
  await Promise.all(printing);
  await shop.settle();
  // What a till does: it prints again whatever is said to have left no trace.
  for (const batch of batches) {
    const again = batch.attempts.filter(({ error }) => error?.delivery === 'none').map(({ ticket }) => ticket);
    // The remains of a job may show only with the next one, which must not suffer from them.
    const mayHaveRemains =
      batch.fault?.kind.takesSent || [...batch.attempts, ...batch.calls].some(({ error }) => error);
    for (const ticket of mayHaveRemains ? [...again, batch.afterwards] : []) {
      await print(batch, ticket, { isRetry: true });
      await shop.settle();
    }
  }
  isOver = true;
}

function chooseTickets(tickets, count, random) {
  const left = [...tickets];
  return Array.from({ length: count }, () => left.splice(random.below(left.length), 1)[0]);
}

function story({ attempts, calls, fault, station }, paper) {
  const time = (at) => (at === undefined ? '-' : Math.round(at));
  return [
    ...(fault ? [`fault from ${time(fault.startedAt)} to ${time(fault.endedAt)} ms`] : []),
    ...attempts.map(
      ({ ticket, till, askedAt, startedAt, endedAt, result, error }) =>
        `${ticket.name} from till ${till}: asked ${time(askedAt)}, started ${time(startedAt)}, ended ${time(endedAt)}, ${result} ${error?.message ?? ''}`,
    ),
    ...calls.map(
      ({ name, till, madeAt, error }) => `${name}() from till ${till} at ${time(madeAt)} ${error?.message ?? ''}`,
    ),
    `${station.device.lostBytes} bytes found the buffer full; paper: ${JSON.stringify(linesOf(paper)).slice(0, 600)}`,
    ...(station.tills[0].printer?.diagnose().history ?? []).map((entry) => JSON.stringify(entry)),
  ];
}

/** A shift depends on nothing but its seed, its number and the choice of links. It ends with the first round that has a finding. */
export async function runShift({ seed, number, jobs, linkName, driver, tally }) {
  const random = seeded(seed * 1_000_003 + number);
  const setting = chooseSetting(number, random, linkName);
  const tickets = await ticketsFor(setting.unit, seed);
  const shop = await Shop.create(setting, driver);
  const suitable = Object.keys(faults).filter((name) => faults[name].suits(setting));
  if (setting.twins) suitable.push('twins', 'twins', 'twins');
  globalThis.document = setting.hidden ? { hidden: true } : undefined;
  let isSound = await runLimited(shop, shop.open());
  if (!isSound)
    tally.find({ verdict: 'failed needlessly', text: `shift ${number} (${describe(setting)}): no connection` });

  for (let left = jobs; left > 0 && isSound;) {
    const name = random.chance(0.65) ? (driver.fault ?? random.pick(suitable)) : undefined;
    const fault = name && { kind: faults[name] };
    // Inside one command, only the link itself can tell the sender that the printer has stopped.
    const isBlind = !setting.link.guarded && ['cover', 'paper', 'jam', 'power'].includes(name);
    const count = Math.min(left, 1 + random.below(3));
    const isWithTwin = setting.twins && left > count;
    const usable = tickets.filter(({ isOneCommand }) => !isOneCommand || !isBlind);
    const [afterwards, ...chosen] = chooseTickets(usable, count + (isWithTwin ? 2 : 1), random);
    left -= chosen.length;
    const batches = shop.stations.map((station, i) => ({
      station,
      setting,
      fault: i === 0 || fault?.kind.hitsAll ? fault : undefined,
      tickets: i ? chosen.slice(count) : chosen.slice(0, count),
      afterwards,
      attempts: [],
      calls: [],
    }));
    const ended = await runLimited(shop, playRound(shop, batches, fault, random));

    for (const batch of batches) {
      const paper = batch.station.device.tearOff();
      const findings = judge(batch, paper);
      if (!ended) findings.push({ verdict: 'failed needlessly', reason: 'the printer never came back' });
      for (const { result, isRetry } of batch.attempts) if (!isRetry) tally.count(result, name ?? 'none');
      tally.sideCalls += batch.calls.length;
      for (const { attempt, verdict, reason } of findings) {
        const subject = attempt ? `"${attempt.ticket.name}" ${attempt.result}: ` : '';
        const text = `shift ${number} (${describe(setting)}), fault ${name ?? 'none'}: ${subject}${reason}`;
        tally.find({ verdict, text, story: story(batch, paper) });
      }
      isSound &&= !findings.length;
    }
  }
  globalThis.document = undefined;
}
