import { PrintError } from '../support/errors.js';
import type { LinkListener, CandidateDevice } from './transport.js';

/** Devices that were listed together, and so are different printers. All transports of the page share this. */
const listedTogether = new WeakMap<object, WeakSet<object>>();
const largestGroupSize = new WeakMap<object, number>();

function recordListedTogether(devices: object[]): void {
  for (const device of devices) {
    const others = listedTogether.get(device) ?? new WeakSet();
    for (const other of devices) if (other !== device) others.add(other);
    listedTogether.set(device, others);
    largestGroupSize.set(device, Math.max(largestGroupSize.get(device) ?? 1, devices.length));
  }
}

/** Finds a printer again. A replugged device is a new object, and the kitchen's must never stand in for the till's. */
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

  /** The one among the granted devices with the same ids that is to be opened, or undefined if there is none. */
  find(alike: Device[], inUse: (device: Device) => boolean, listener: LinkListener): Device | undefined {
    recordListedTogether(alike);
    const own = this.#device;
    const isOther = (device: Device): boolean => listedTogether.get(own)?.has(device) === true;
    const candidates = alike.includes(own)
      ? [own]
      : alike.filter((device) => !isOther(device) && !this.#rejected.has(device) && !inUse(device));
    // In turn, so that one which cannot say who it is does not hide the others.
    const device = candidates.at(this.#attempts++ % candidates.length);
    if (!device) return undefined;
    const count = Math.max(largestGroupSize.get(own) ?? 1, alike.length);
    const sighting: CandidateDevice = {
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
    (listener.checkCandidate ?? acceptIfCertain)(sighting);
    return device;
  }
}

/** For a caller of `open` that cannot ask the printer who it is. */
function acceptIfCertain({ origin: how, count, ruledOut, confirm: settle }: CandidateDevice): void {
  if (how === 'new' && ruledOut + 1 < count)
    throw new PrintError('needs-click', 'Several printers look alike, so this one has to be chosen again.');
  settle(true);
}
