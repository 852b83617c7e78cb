// The printers of elements that have left the page. Each finishes its jobs, and then closes unless another has taken it.
import { ignore } from '../../support/errors.js';
import type { Transport } from '../../transports/transport.js';
import { deviceName } from './device-names.js';
import type { OpenedPrinter } from './granted-devices.js';

/** A printer that an element opened, and so must close. */
export interface OwnedPrinter extends OpenedPrinter {
  /** The element's settings at that time. */
  settings: string;
  /** The name by which it is remembered. A transport of the app's own has none. */
  name: string | undefined;
}

interface ReleasedPrinter {
  owned: OwnedPrinter;
  /** Only an element that asks for a printer in the same way may take this one. */
  reuseKey: string;
  isClosing: boolean;
  /** Resolves when it is closed, or when its jobs have finished in other hands. */
  done: Promise<void>;
  onReused(): void;
}

/** Time for the next screen's element to take an idle printer, which spares it a new handshake. */
const REUSE_WINDOW_MS = 50;

const released = new Set<ReleasedPrinter>();
/** Elements that are gone, but still have to finish connecting for the jobs that they took. */
const pendingReleases = new Set<Promise<void>>();

async function closeWhenIdle(entry: ReleasedPrinter): Promise<void> {
  const { printer, name } = entry.owned;
  await printer.idle();
  // The end of a component test removes the elements, and then the document.
  if (globalThis.document?.querySelector('thermal-printer')) {
    await new Promise((resolve) => setTimeout(resolve, REUSE_WINDOW_MS));
    await printer.idle();
  }
  if (!released.has(entry)) return;
  entry.isClosing = true;
  await printer.close().catch(ignore);
  // The transport stays for a later element, since not every browser lists a granted Bluetooth device.
  if (!name) released.delete(entry);
}

export function releasePrinter(role: string, holding: Promise<OwnedPrinter | undefined>, onTaken: () => void): void {
  const arrival = holding.then((held) => {
    pendingReleases.delete(arrival);
    if (!held) return;
    const entry: ReleasedPrinter = {
      owned: held,
      reuseKey: role,
      isClosing: false,
      done: Promise.resolve(),
      onReused: onTaken,
    };
    released.add(entry);
    entry.done = closeWhenIdle(entry);
  });
  pendingReleases.add(arrival);
}

/** Resolves when all elements that have left so far have handed their printers in. */
export async function whenReleased(): Promise<void> {
  await Promise.all(pendingReleases);
}

/** The printer that was left for this role. It is open if its settings suit, and closed otherwise. */
export async function takeReleasedPrinter(
  role: string,
  settings: string,
  waitFor: (closed: Promise<void>) => Promise<void>,
): Promise<OwnedPrinter | undefined> {
  const [entry, ...more] = [...released].filter((other) => other.reuseKey === role);
  if (!entry || more.length) return undefined;
  if (entry.isClosing || entry.owned.settings !== settings) await waitFor(entry.done);
  if (!released.delete(entry)) return undefined;
  entry.onReused();
  return entry.owned;
}

/** Resolves when no element that has left can still hold this device. */
export async function whenDeviceFree(transport: Transport): Promise<void> {
  const alike = [...released].filter(
    ({ owned: held }) => held.transport === transport || held.name === deviceName(transport.info),
  );
  await Promise.all(alike.map(({ done }) => done));
}

/** Drops what was left for a role, once another printer has been chosen for it, or none. */
export function evictReleased(role: string): void {
  for (const entry of released) if (entry.reuseKey === role) void entry.done.then(() => released.delete(entry));
}
