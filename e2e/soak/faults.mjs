// What goes wrong in a shop, when each can be thrown at a driver, and which failures it makes unavoidable.

/** The default of `Printer`'s `timeout`. */
const TIMEOUT_MS = 15_000;
/** How much sooner than that a printer must be back, to be opened and greeted in time. */
const GREETING_MS = 5000;
/** The answer that lets a job start may have left the printer this long before. */
const LATENCY_MS = 100;
/** How long bytes may stay in the computer after they were written to a serial port. */
const BUFFERED_MS = 2000;

const always = () => true;
/** A page gives the bridge half of its timeout to answer a ping. */
const missesPing = (_, { code }, duration) => code === 'timeout' && duration >= TIMEOUT_MS / 2;

function stop(on, off) {
  return {
    suits: ({ answers, link }) => answers || link.guarded,
    start({ device }) {
      device.set(on);
      return () => device.set(off);
    },
    // A printer on a byte link goes on where it stopped. A web service cancels the rest of the job.
    // Where the printer does not say why, a handshake line that stays low may as well mean a power cut.
    cutsOff: ({ link, unit }, { code }) =>
      link.isService ||
      (unit.hidesStops && code === 'printer-error') ||
      ((unit.hidesStops || unit.label) && code === 'data-lost' && link.hasLine),
    isUnseen: ({ unit }) => unit.hidesStops,
  };
}

/**
 * `suits`: a fault that neither the printer nor the link can show is beyond any driver, so it is not thrown at this one.
 * `start` returns the function that ends it. `cutsOff`: the job that is under way may fail. `isAbsence`: jobs may time
 * out if it lasts. `isUnseen`: so may the one under way. `takesSent`: bytes that the computer still held are lost.
 * `sparesCalls`: no side call may fail. `sparesPrinter`: a bridge must still print each job whole or not at all.
 * `hitsOnePage`: the other tills of a bridge may not suffer. `failsWaitingJobs`: a job that has not begun may fail.
 */
export const faults = {
  cover: stop({ coverOpen: true }, { coverOpen: false }),
  paper: stop({ paper: 'out' }, { paper: 'ok' }),
  jam: {
    ...stop({}, {}),
    start({ device, tills: [till] }, { shop }) {
      device.set({ error: 'cutter' });
      // Where the page cannot recover the printer, as behind a blocked write, a person does.
      return async () => {
        if (till.printer.status.error) await Promise.race([till.printer.recover().catch(() => {}), shop.wait(3000)]);
        await shop.wait(1000);
        device.set({ error: null });
      };
    },
  },
  unplug: {
    suits: always,
    start({ plug }) {
      plug.unplug();
      return () => plug.plugIn();
    },
    cutsOff: always,
    isAbsence: true,
    takesSent: true,
  },
  power: {
    suits: ({ confirms }) => confirms,
    start({ device }) {
      device.powerOff();
      return () => device.powerOn();
    },
    cutsOff: always,
    isAbsence: true,
    // What was on the line reaches a printer that has forgotten which command it was in.
    garbles: ({ link }) => link.isWire,
  },
  silence: {
    suits: ({ confirms, link }) => confirms && !link.isService,
    start({ device }) {
      device.mute = true;
      return () => (device.mute = false);
    },
    cutsOff: always,
    isAbsence: true,
  },
  noise: {
    suits: ({ answers, unit, link }) => answers && unit.noiseProof && !link.isService,
    start: ({ plug }) => void plug.inject([0]),
  },
  abort: {
    suits: ({ spooled }) => !spooled,
    start: (_, { aborter }) => void aborter.abort(),
    sparesCalls: true,
  },
  sleep: {
    suits: always,
    isLong: true,
    start: (_, { shop }) => shop.page.pause(),
    sparesCalls: true,
    sparesPrinter: true,
  },
  reload: {
    suits: ({ twins }) => !twins,
    start: (_, { shop }) => shop.reload().then(() => undefined),
    cutsOff: always,
    takesSent: true,
    sparesPrinter: true,
    hitsOnePage: true,
  },
  'late start': {
    suits: ({ twins, answers, link }) => !twins && (answers || link.seesPower),
    comesFirst: true,
    async start({ device }, { shop }) {
      device.powerOff();
      await shop.reload();
      return () => device.powerOn();
    },
    isAbsence: true,
  },
  twins: {
    suits: ({ twins }) => twins,
    hitsAll: true,
    start(_, { shop, random }) {
      const plugs = shop.stations.map(({ plug }) => plug);
      for (const plug of plugs) plug.unplug();
      const [first, second] = random.chance(0.7) ? plugs.reverse() : plugs;
      return async () => {
        first.plugIn();
        await shop.wait(random() * 3000);
        second.plugIn();
      };
    },
    cutsOff: always,
    isAbsence: true,
    takesSent: true,
  },
  'bridge dies': {
    suits: ({ link }) => link.isBridge,
    start: ({ host }) => host.kill().then(() => () => host.start()),
    cutsOff: always,
    isAbsence: true,
  },
  'bridge stands still': {
    suits: ({ link }) => link.isBridge,
    start: ({ host }) => host.process.pause(),
    cutsOff: missesPing,
    failsWaitingJobs: missesPing,
    isAbsence: true,
    sparesPrinter: true,
  },
  'page loses the bridge': {
    suits: ({ link }) => link.isBridge,
    start: ({ host }, { shop }) => host.cutNetworkOf(shop.page),
    cutsOff: always,
    isAbsence: true,
    sparesPrinter: true,
    hitsOnePage: true,
  },
  busy: {
    suits: ({ link }) => link.isService,
    start({ service }) {
      service.busyAnswers = 3;
      return () => (service.busyAnswers = 0);
    },
  },
  'lost answer': {
    suits: ({ link }) => link.isService,
    comesFirst: true,
    start: ({ service }) => void (service.lostAnswers = 1),
    cutsOff: always,
    hitsFirstJob: true,
  },
};

function wasUnderWay({ startedAt, endedAt, index }, { kind, startedAt: at }, lingering = 0) {
  if (kind.hitsFirstJob) return index === 0;
  return startedAt <= at + LATENCY_MS && endedAt >= at - lingering;
}

/** Whether no driver could have spared this attempt its error. `fault` is undefined if the round had none. */
export function excusesFailure(fault, attempt, setting) {
  const { error, askedAt, endedAt, isRetry } = attempt;
  if (!fault || isRetry || (fault.kind.hitsOnePage && attempt.till > 0)) return false;
  if (attempt.wasAborted) return error.code === 'aborted';
  const duration = fault.endedAt - fault.startedAt;
  const isLong = duration > TIMEOUT_MS - GREETING_MS && endedAt - askedAt >= TIMEOUT_MS;
  if (isLong && fault.kind.isUnseen?.(setting)) return error.delivery === 'none' || wasUnderWay(attempt, fault);
  if (error.delivery === 'partial')
    return Boolean(fault.kind.cutsOff?.(setting, error, duration)) && wasUnderWay(attempt, fault);
  if (fault.kind.failsWaitingJobs?.(setting, error, duration)) return true;
  return error.code === 'reloaded' || (isLong && Boolean(fault.kind.isAbsence));
}

/** `sent` promises only that the bytes were handed over. */
export function excusesLoss(fault, attempt, { link }) {
  return attempt.outcome === 'sent' && link.isWire && fault?.kind.takesSent && wasUnderWay(attempt, fault, BUFFERED_MS);
}
