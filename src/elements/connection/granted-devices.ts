// Finds an element's printer among the granted devices. It never guesses, because a wrong guess could send a card slip
// to the kitchen.
import type { Printer } from '../../printer/printer.js';
import { Mutex } from '../../support/mutex.js';
import { ambiguousDeviceError } from '../../transports/errors.js';
import type { DeviceInfo, Transport } from '../../transports/transport.js';
import { deviceName } from './device-names.js';
import { isLinkName, links, type LinkSettings } from './links.js';
import { loadRemembered, type RememberedPrinter } from './remembered-printer.js';

export interface OpenedPrinter {
  printer: Printer;
  transport: Transport;
  /** The signature that the printer gave last time. It stays stored while the printer does not answer. */
  signature?: string;
}

export interface SearchOptions {
  /** The element's id, and those of the other elements on the page. */
  id: string;
  otherIds: string[];
  settings: LinkSettings;
  /** With `remembered`, it rejects unless the device is certain to be that printer. */
  open(transport: Transport, remembered?: Pick<RememberedPrinter, 'signature'>): Promise<Printer>;
}

/**
 * One lock for each device name. Elements try identical printers one at a time, or each would find the other's printer
 * busy.
 */
const locks = new Map<string, Mutex>();

function partsOf(name: string): string[] {
  return name.trim().toLowerCase().split(':');
}

/** Whether the device has the name `pattern`. Trailing parts of the name may be left out of the pattern. */
function matchesName(pattern: string, info: DeviceInfo): boolean {
  const wanted = partsOf(pattern);
  return partsOf(deviceName(info)).every((part, i) => part === (wanted[i] ?? part));
}

async function grantedMatching(pattern: string, settings: LinkSettings): Promise<Transport[]> {
  const [link, vendor] = partsOf(pattern);
  if (!isLinkName(link)) return [];
  const granted = await (await links[link]()).granted(link === 'usb' && vendor ? { filters: [] } : settings);
  return granted.filter(({ info }) => matchesName(pattern, info));
}

/** Opens the identical printers one by one, and returns the first whose signature is the remembered one. */
async function openMatchingTwin(
  alike: Transport[],
  { signature }: RememberedPrinter,
  { open }: SearchOptions,
): Promise<OpenedPrinter> {
  let failure: unknown;
  for (const transport of alike) {
    try {
      return { printer: await open(transport, { signature }), transport, signature };
    } catch (error) {
      failure = error;
    }
  }
  throw alike.length > 1 ? ambiguousDeviceError() : failure;
}

/** Opens the device that `pattern` names, if it is there. It rejects with `needs-click` if it cannot tell which. */
export async function openGranted(pattern: string, search: SearchOptions): Promise<OpenedPrinter | undefined> {
  const granted = await grantedMatching(pattern, search.settings);
  const record = loadRemembered(search.id);
  const alike = granted.filter(({ info }) => deviceName(info) === record?.device);
  if (!record || !alike.length) {
    if (granted.length > 1) throw ambiguousDeviceError();
    return granted[0] && { printer: await search.open(granted[0]), transport: granted[0] };
  }
  // Two elements cannot have had the same printer. If both remember this name, two identical printers exist, even if
  // only one is switched on.
  const isClaimedTwice = search.otherIds.some((id) => id !== search.id && loadRemembered(id)?.device === record.device);
  if (!record.signature && (alike.length > 1 || isClaimedTwice)) throw ambiguousDeviceError();
  const lock = locks.get(record.device) ?? new Mutex();
  locks.set(record.device, lock);
  return lock.run(() => openMatchingTwin(alike, record, search));
}
