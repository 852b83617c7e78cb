import { PrintError } from '../../support/errors.js';
import { type KeyValueStore, memoryStore, readRecord, writeRecord } from '../../support/storage.js';
import type { CandidateDevice } from '../../transports/transport.js';

/** How many devices with the same ids were seen at once, and the serial numbers that they gave. Format version 1. */
interface TwinRecord {
  count: number;
  signatures: string[];
}

const MAX_SERIAL_NUMBERS = 32;

/** Without storage, the printers of one page still learn of each other. */
const storesByApi = new WeakMap<object, KeyValueStore>();

/** Sees to it that a printer is not mistaken for another of its make. */
export class TwinVerifier {
  /** The serial number that the printer itself has given. */
  serialNumber: string | undefined;
  readonly #key: string;
  #store: KeyValueStore | undefined;
  /** Whether the transport is only the app's guess at a printer that an earlier page had. */
  #isRemembered: boolean;
  #sighting: CandidateDevice | undefined;
  #state: 'unproven' | 'ours' | 'signed' = 'signed';

  constructor(store: KeyValueStore | undefined, device: string, remembered?: { signature?: string }) {
    this.#store = store;
    this.#key = `thermal-receipt:twins:${device}`;
    this.#isRemembered = remembered !== undefined;
    this.serialNumber = remembered?.signature;
  }

  /** Whether the open device has yet to be asked for its serial number. */
  get needsSerialNumber(): boolean {
    return this.#state !== 'signed';
  }

  /** Throws unless the device is ours, or can show that it is. */
  checkCandidate(sighting: CandidateDevice): void {
    const { api, origin: how, ruledOut } = sighting;
    this.#store ??= storesByApi.get(api) ?? storesByApi.set(api, memoryStore()).get(api);
    const record = this.#read();
    // A person's choice starts the count afresh, or a printer that has left the shop would cost clicks for ever.
    const count = how === 'chosen' ? sighting.count : Math.max(sighting.count, record.count);
    if (count !== record.count) writeRecord(this.#store, this.#key, { ...record, count });
    this.#sighting = sighting;
    const certain = this.#isRemembered ? count === 1 || how === 'chosen' : how !== 'new' || ruledOut + 1 >= count;
    if (certain) return this.#accept();
    // Clones may all give one serial number, which then proves nothing.
    if (!this.serialNumber || record.signatures.length < count) throw ambiguousError();
    this.#state = 'unproven';
  }

  /** Takes the open device's serial number, and throws if that shows it to be another. */
  verifySerialNumber(signature: string | undefined): void {
    if (this.#state === 'unproven') {
      if (signature && signature !== this.serialNumber) this.#sighting?.confirm(false);
      if (signature !== this.serialNumber) throw ambiguousError();
      this.#accept();
    }
    this.#state = 'signed';
    this.serialNumber = signature ?? this.serialNumber;
    const { count, signatures } = this.#read();
    if (signature && !signatures.includes(signature))
      writeRecord(this.#store, this.#key, { count, signatures: [...signatures, signature].slice(-MAX_SERIAL_NUMBERS) });
  }

  /** The app has handed over another transport, and so vouches for it. */
  trustNext(): void {
    this.#isRemembered = false;
    this.serialNumber = undefined;
  }

  requireVerified(): void {
    if (this.#state === 'unproven') throw ambiguousError();
  }

  #accept(): void {
    this.#sighting?.confirm(true);
    this.#isRemembered = false;
    this.#state = 'ours';
  }

  #read(): TwinRecord {
    const { count, signatures } = readRecord(this.#store, this.#key) ?? {};
    return { count: typeof count === 'number' ? count : 1, signatures: Array.isArray(signatures) ? signatures : [] };
  }
}

function ambiguousError(): PrintError {
  return new PrintError(
    'needs-click',
    'Several printers look alike, and none has shown that it is this one. Choose it again.',
  );
}
