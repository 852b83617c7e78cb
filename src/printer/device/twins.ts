import { PrintError } from '../../support/errors.js';
import { type KeyValueStore, memoryStore, readRecord, writeRecord } from '../../support/storage.js';
import type { CandidateDevice } from '../../transports/transport.js';
import { judgeCandidate, twinCount } from './twin-rules.js';

/** What is stored of the printers that share one set of ids. Format version 1. */
interface TwinRecord {
  /** The most that were seen at once. */
  count: number;
  /** The serial numbers that they have given. */
  signatures: string[];
}

/** No shop has more printers of one model on one computer. */
const MAX_SERIAL_NUMBERS = 32;

/** Without storage, the printers of one page still learn of each other through this. */
const storesByApi = new WeakMap<object, KeyValueStore>();

/** Makes sure that a printer is not mistaken for another with the same ids, which would get its receipts. */
export class TwinVerifier {
  /** The serial number that the printer itself has given. */
  serialNumber: string | undefined;
  readonly #key: string;
  #store: KeyValueStore | undefined;
  /** Whether the app only guesses that the transport leads to the printer that an earlier page had. */
  #isRemembered: boolean;
  #candidate: CandidateDevice | undefined;
  /** `accepted` means that the device is ours, but has not been asked for its serial number yet. */
  #state: 'unverified' | 'accepted' | 'done' = 'done';

  constructor(store: KeyValueStore | undefined, deviceKey: string, remembered?: { signature?: string }) {
    this.#store = store;
    this.#key = `thermal-receipt:twins:${deviceKey}`;
    this.#isRemembered = remembered !== undefined;
    this.serialNumber = remembered?.signature;
  }

  /** Whether the open device still has to be asked for its serial number. */
  get needsSerialNumber(): boolean {
    return this.#state !== 'done';
  }

  /** Called before a device is opened. It throws unless the device is ours, or can show that by its serial number. */
  checkCandidate(candidate: CandidateDevice): void {
    const { api, origin, ruledOut } = candidate;
    this.#store ??= storesByApi.get(api) ?? storesByApi.set(api, memoryStore()).get(api);
    const record = this.#read();
    const count = twinCount(candidate, record.count);
    if (count !== record.count) writeRecord(this.#store, this.#key, { ...record, count });
    this.#candidate = candidate;
    const verdict = judgeCandidate({
      origin,
      ruledOut,
      count,
      isRemembered: this.#isRemembered,
      knowsSerialNumber: Boolean(this.serialNumber),
      serialNumbersSeen: record.signatures.length,
    });
    if (verdict === 'needs-click') throw ambiguousError();
    if (verdict === 'ours') this.#accept();
    else this.#state = 'unverified';
  }

  /** Takes the open device's serial number. It throws if an unverified device gives another number than ours, or none. */
  verifySerialNumber(serialNumber: string | undefined): void {
    if (this.#state === 'unverified') {
      if (serialNumber && serialNumber !== this.serialNumber) this.#candidate?.confirm(false);
      if (serialNumber !== this.serialNumber) throw ambiguousError();
      this.#accept();
    }
    this.#state = 'done';
    this.serialNumber = serialNumber ?? this.serialNumber;
    const { count, signatures } = this.#read();
    if (!serialNumber || signatures.includes(serialNumber)) return;
    writeRecord(this.#store, this.#key, {
      count,
      signatures: [...signatures, serialNumber].slice(-MAX_SERIAL_NUMBERS),
    });
  }

  /** The app has passed a new transport to `reconnect()`, so its device is the right one whatever its serial number. */
  trustNext(): void {
    this.#isRemembered = false;
    this.serialNumber = undefined;
  }

  /** Throws if the open device had to give its serial number and could not, as when it has stopped. */
  requireVerified(): void {
    if (this.#state === 'unverified') throw ambiguousError();
  }

  #accept(): void {
    this.#candidate?.confirm(true);
    this.#isRemembered = false;
    this.#state = 'accepted';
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
