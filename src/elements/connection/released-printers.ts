// The printers of elements that have left the page. Each finishes its jobs, and then closes unless a new element has
// reused it.
import { ignore } from '../../support/errors.js';
import type { Transport } from '../../transports/transport.js';
import { deviceName } from './device-names.js';
import type { OpenedPrinter } from './granted-devices.js';

/** A printer that an element opened, and so must close. */
export interface OwnedPrinter extends OpenedPrinter {
  /** The element's settings when the printer was opened. */
  settings: string;
  /** The name under which the printer is remembered. A transport that the app made itself has none. */
  name: string | undefined;
}

interface ReleasedPrinter {
  owned: OwnedPrinter;
  /** Only an element with the same id, device and link settings may reuse this printer. */
  reuseKey: string;
  isClosing: boolean;
  /** Resolves when the printer is closed or, if it was reused, when its earlier jobs have finished. */
  done: Promise<void>;
  onReused(): void;
}

/** An idle printer stays open this long, so that the next screen's element can reuse it without a new handshake. */
const REUSE_WINDOW_MS = 50;

const released = new Set<ReleasedPrinter>();
/** Releases by elements that have left the page, but are still connecting for jobs that they accepted. */
const pendingReleases = new Set<Promise<void>>();

async function closeWhenIdle(entry: ReleasedPrinter): Promise<void> {
  const { printer, name } = entry.owned;
  await printer.idle();
  // No timer starts if no element could reuse the printer. A component test may have removed the document by now.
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

export function releasePrinter(
  reuseKey: string,
  releasing: Promise<OwnedPrinter | undefined>,
  onReused: () => void,
): void {
  const release = releasing.then((owned) => {
    pendingReleases.delete(release);
    if (!owned) return;
    const entry: ReleasedPrinter = {
      owned,
      reuseKey,
      isClosing: false,
      done: Promise.resolve(),
      onReused,
    };
    released.add(entry);
    entry.done = closeWhenIdle(entry);
  });
  pendingReleases.add(release);
}

/** Resolves when all elements that have left the page so far have released their printers. */
export async function whenReleased(): Promise<void> {
  await Promise.all(pendingReleases);
}

/** Takes the printer that was released under this key. It is still open if its settings match, and closed otherwise. */
export async function takeReleasedPrinter(
  reuseKey: string,
  settings: string,
  waitFor: (closed: Promise<void>) => Promise<void>,
): Promise<OwnedPrinter | undefined> {
  const [entry, ...more] = [...released].filter((other) => other.reuseKey === reuseKey);
  if (!entry || more.length) return undefined;
  if (entry.isClosing || entry.owned.settings !== settings) await waitFor(entry.done);
  if (!released.delete(entry)) return undefined;
  entry.onReused();
  return entry.owned;
}

/** Resolves when no released printer can still have this device open. */
export async function whenDeviceFree(transport: Transport): Promise<void> {
  const alike = [...released].filter(
    ({ owned }) => owned.transport === transport || owned.name === deviceName(transport.info),
  );
  await Promise.all(alike.map(({ done }) => done));
}

/**
 * Forgets the printers that were released under this key, because another printer was chosen or the user disconnected.
 */
export function evictReleased(reuseKey: string): void {
  for (const entry of released) if (entry.reuseKey === reuseKey) void entry.done.then(() => released.delete(entry));
}
