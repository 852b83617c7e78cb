// What an app calls beside its jobs, at any moment. None of it may disturb a job, and each call must end.

/** Tickets open drawer 1, so every pulse on drawer 2 is a side call's. */
const DRAWER = 2;
const RECEIPT = { version: 1, content: [{ type: 'text', text: 'Encoded beside a job' }] };

export const isSidePulse = ({ type, detail }) => type === 'drawer' && Number(detail) === DRAWER;

/** Each resolves with what is wrong with its result, if anything is. */
const CALLS = {
  openDrawer: (printer) => printer.openDrawer(DRAWER),
  recover: (printer) => printer.recover().catch((error) => error.code === 'unsupported' || Promise.reject(error)),
  async identify(printer, device) {
    const { serialNumber = device.serialNumber } = await printer.identify();
    return serialNumber === device.serialNumber ? undefined : `it gave the serial number "${serialNumber}"`;
  },
  async encode(printer) {
    const [one, other] = await Promise.all([printer.encode(RECEIPT), printer.encode(RECEIPT)]);
    return Buffer.compare(one.bytes, other.bytes) ? 'two calls gave different bytes' : undefined;
  },
};

/** Makes up to three calls during a round. `calls` gets a `{ name, ended, error, problem }` for each. */
export function makeSideCalls(shop, { station, calls }, random) {
  const make = async () => {
    const name = random.pick(Object.keys(CALLS));
    const index = random.below(station.tills.length);
    // One call in three comes at the very moment of `print()`, as in a cash sale.
    if (random.chance(2 / 3)) await shop.wait(random() * random() * 3000);
    const { printer, page } = station.tills[index];
    if (!printer || !page) return;
    const call = { name, till: index, madeAt: shop.clock.now() };
    calls.push(call);
    const calling = new Promise((resolve) => page.run(() => resolve(CALLS[name](printer, station.device)))).then(
      (problem) => ({ problem: typeof problem === 'string' && problem }),
      (error) => ({ error }),
    );
    const reloaded = page.left.then(() => ({ error: { code: 'reloaded', delivery: 'partial', message: '' } }));
    Object.assign(call, await Promise.race([calling, reloaded]), { ended: true });
  };
  return Promise.all(Array.from({ length: random.below(4) }, make));
}

/** A fault may cost a call, or a real-time pulse, which no printer confirms. Nothing may open the drawer twice. */
export function judgeSideCalls({ calls, fault, setting }, paper, found) {
  const isUndisturbed = !fault || fault.kind.sparesCalls;
  for (const { name, ended, error, problem } of calls) {
    if (!ended) found(undefined, 'lost', `${name}() never ended`);
    if (error && isUndisturbed) found(undefined, 'failed needlessly', `${name}(): ${error.message}`);
    if (problem && isUndisturbed) found(undefined, 'misreported', `${name}(): ${problem}`);
  }
  // A label printer has no drawer.
  const drawers = calls.filter(({ name }) => name === 'openDrawer' && !setting.unit.label);
  const pulses = paper.events.filter(isSidePulse).length;
  // On a serial line, the rest of a picture reaches a restarted printer as commands, and one of them may be a pulse.
  if (pulses > drawers.length && !fault?.kind.garbles?.(setting))
    found(undefined, 'duplicated', `${drawers.length} calls opened the drawer ${pulses} times`);
  if (pulses < drawers.length && isUndisturbed) found(undefined, 'lost', 'openDrawer() did not open the drawer');
}
