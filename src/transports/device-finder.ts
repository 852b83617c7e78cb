import { ambiguousDeviceError } from './errors.js';
import type { LinkListener, CandidateDevice } from './transport.js';

/** Devices that were listed together, and so are different printers. All transports of the page share this. */
const listedTogether = new WeakMap<object, WeakSet<object>>();
/** For each device, the most devices with its ids that have been listed at once. */
const largestGroupSize = new WeakMap<object, number>();

function recordListedTogether(devices: object[]): void {
  for (const device of devices) {
    const others = listedTogether.get(device) ?? new WeakSet();
    for (const other of devices) if (other !== device) others.add(other);
    listedTogether.set(device, others);
    largestGroupSize.set(device, Math.max(largestGroupSize.get(device) ?? 1, devices.length));
  }
}

/**
 * Finds a printer among the granted devices when its link is opened again. A replugged device is a new object, so it
 * could be mistaken for another printer of the same model, and kitchen tickets would print at the counter.
 */
export class DeviceFinder<Device extends object> {
  readonly #api: object;
  readonly #rejected = new WeakSet<Device>();
  #device: Device;
  #chosen: boolean;
  #attempts = 0;

  /** `chosen` says that a person has just picked this device. */
  constructor(device: Device, api: object, chosen: boolean) {
    this.#device = device;
    this.#api = api;
    this.#chosen = chosen;
  }

  /** Chooses the device to open from `alike`, the granted devices with the same ids. It may find none. */
  find(alike: Device[], inUse: (device: Device) => boolean, listener: LinkListener): Device | undefined {
    recordListedTogether(alike);
    const own = this.#device;
    const isOther = (device: Device): boolean => listedTogether.get(own)?.has(device) === true;
    const candidates = alike.includes(own)
      ? [own]
      : alike.filter((device) => !isOther(device) && !this.#rejected.has(device) && !inUse(device));
    // Each attempt tries the next candidate, so that a device that gives no serial number does not block the others.
    const device = candidates.at(this.#attempts++ % candidates.length);
    if (!device) return undefined;
    const count = Math.max(largestGroupSize.get(own) ?? 1, alike.length);
    const candidate: CandidateDevice = {
      api: this.#api,
      origin: device !== own ? 'new' : this.#chosen ? 'chosen' : 'same',
      count,
      ruledOut: alike.filter(isOther).length,
      confirm: (isOurs) => {
        if (!isOurs) return void this.#rejected.add(device);
        this.#device = device;
        largestGroupSize.set(device, count);
      },
    };
    this.#chosen = false;
    (listener.checkCandidate ?? acceptIfCertain)(candidate);
    return device;
  }
}

/** The check for a caller of `open` that cannot ask the printer for its serial number. */
function acceptIfCertain({ origin, count, ruledOut, confirm }: CandidateDevice): void {
  if (origin === 'new' && ruledOut + 1 < count) throw ambiguousDeviceError();
  confirm(true);
}
