// The printers of elements that have left the page. Each finishes its jobs, and then closes unless another has taken it.
import { ignore } from '../support/errors.js';
import type { Transport } from '../transports/transport.js';
import { deviceName } from './device-names.js';
import type { Opened } from './granted.js';

/** A printer that an element opened, and so must close. */
export interface Held extends Opened {
  /** The element's settings at that time. */
  settings: string;
  /** The name by which it is remembered. A transport of the app's own has none. */
  name: string | undefined;
}

interface Left {
  held: Held;
  /** Only an element that asks for a printer in the same way may take this one. */
  role: string;
  isClosing: boolean;
  /** Resolves when it is closed, or when its jobs have finished in other hands. */
  done: Promise<void>;
  onTaken(): void;
}

/** Time for the next screen's element to take an idle printer, which spares it a new handshake. */
const GRACE_MS = 50;

const left = new Set<Left>();
/** Elements that are gone, but still have to finish connecting for the jobs that they took. */
const leaving = new Set<Promise<void>>();

async function closeWhenIdle(entry: Left): Promise<void> {
  const { printer, name } = entry.held;
  await printer.idle();
  // The end of a component test removes the elements, and then the document.
  if (globalThis.document?.querySelector('thermal-printer')) {
    await new Promise((resolve) => setTimeout(resolve, GRACE_MS));
    await printer.idle();
  }
  if (!left.has(entry)) return;
  entry.isClosing = true;
  await printer.close().catch(ignore);
  // The transport stays for a later element, since not every browser lists a granted Bluetooth device.
  if (!name) left.delete(entry);
}

export function leave(role: string, holding: Promise<Held | undefined>, onTaken: () => void): void {
  const arrival = holding.then((held) => {
    leaving.delete(arrival);
    if (!held) return;
    const entry: Left = { held, role, isClosing: false, done: Promise.resolve(), onTaken };
    left.add(entry);
    entry.done = closeWhenIdle(entry);
  });
  leaving.add(arrival);
}

/** Resolves when all elements that have left so far have handed their printers in. */
export async function handedIn(): Promise<void> {
  await Promise.all(leaving);
}

/** The printer that was left for this role. It is open if its settings suit, and closed otherwise. */
export async function inherit(
  role: string,
  settings: string,
  waitFor: (closed: Promise<void>) => Promise<void>,
): Promise<Held | undefined> {
  const [entry, ...more] = [...left].filter((other) => other.role === role);
  if (!entry || more.length) return undefined;
  if (entry.isClosing || entry.held.settings !== settings) await waitFor(entry.done);
  if (!left.delete(entry)) return undefined;
  entry.onTaken();
  return entry.held;
}

/** Resolves when no element that has left can still hold this device. */
export async function vacated(transport: Transport): Promise<void> {
  const alike = [...left].filter(
    ({ held }) => held.transport === transport || held.name === deviceName(transport.info),
  );
  await Promise.all(alike.map(({ done }) => done));
}

/** Drops what was left for a role, once another printer has been chosen for it, or none. */
export function disinherit(role: string): void {
  for (const entry of left) if (entry.role === role) void entry.done.then(() => left.delete(entry));
}
