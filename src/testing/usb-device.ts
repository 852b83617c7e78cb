import { copyBytes, fromLatin1 } from '../support/bytes.js';
import { sleep } from '../support/clock.js';
import { type Cable, fail } from './cable.js';

export interface UsbDeviceOptions {
  /**
   * The USB vendor id.
   * @default 0x0483
   */
  vendorId?: number;
  /**
   * The USB product id.
   * @default 0x5743
   */
  productId?: number;
  /**
   * The name that the device gives itself.
   * @default 'Printer'
   */
  productName?: string;
  /**
   * The USB serial number. With `null` it has none, and the grant is lost when the printer is unplugged.
   * @default 'SN1'
   */
  serialNumber?: string | null;
  /** The IEEE 1284 id. Without one, the request for it stalls. */
  deviceId?: string;
  /** It has no endpoint for replies. */
  oneWay?: boolean;
  /** Its interface has the vendor class instead of the printer class. */
  vendorClass?: boolean;
  /** It answers idle reads at once with empty packets. */
  emptyReads?: boolean;
}

export interface UsbFaults {
  /** The system refuses to open it, or something else holds its interface. */
  refuse: 'open' | 'claim' | undefined;
  /** The next transfer in this direction stalls. */
  stall: 'in' | 'out' | undefined;
}

const PACKET = 64;
const ENDPOINTS = { out: 1, in: 2 };
/** About what full-speed USB carries. */
const BYTES_PER_MS = 1000;

/** A `USBDevice`. It lasts until it is unplugged, and plugging in makes a new one. */
export class FakeUsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly productName: string;
  readonly serialNumber: string | null;
  readonly configurations: object[];
  configuration: object | null = null;
  opened = false;
  readonly #cable: Cable;
  readonly #options: UsbDeviceOptions;
  readonly #faults: UsbFaults;
  readonly #halted = new Set<string>();
  #present = true;
  #claimed = false;
  /** Changes at each close, which aborts the transfers begun before. */
  #closeCount = 0;
  #replies: Uint8Array[] = [];
  #lastRead: Promise<unknown> = Promise.resolve();

  constructor(cable: Cable, options: UsbDeviceOptions, faults: UsbFaults) {
    ({
      vendorId: this.vendorId = 0x0483,
      productId: this.productId = 0x5743,
      productName: this.productName = 'Printer',
      serialNumber: this.serialNumber = 'SN1',
    } = options);
    this.#cable = cable;
    this.#options = options;
    this.#faults = faults;
    const endpoints = (options.oneWay ? (['out'] as const) : (['out', 'in'] as const)).map((direction) => ({
      direction,
      endpointNumber: ENDPOINTS[direction],
      type: 'bulk',
      packetSize: PACKET,
    }));
    const alternate = {
      alternateSetting: 0,
      interfaceClass: options.vendorClass ? 0xff : 7,
      interfaceSubclass: 1,
      interfaceProtocol: options.oneWay ? 1 : 2,
      endpoints,
    };
    this.configurations = [
      { configurationValue: 1, interfaces: [{ interfaceNumber: 0, alternate, alternates: [alternate] }] },
    ];
    // Replies wait in the device until someone reads them, even from before it was opened.
    cable.listen((bytes) => {
      this.#replies.push(bytes);
      cable.wake();
    });
  }

  remove(): void {
    this.#present = this.opened = false;
    this.#cable.listen(undefined);
  }

  async open(): Promise<void> {
    this.#check(false);
    if (this.#faults.refuse === 'open') fail('SecurityError', 'Access denied.');
    this.opened = true;
  }

  async close(): Promise<void> {
    this.#check(false);
    this.opened = this.#claimed = false;
    this.#closeCount++;
    this.#cable.wake();
  }

  async selectConfiguration(value: number): Promise<void> {
    this.#check();
    this.configuration =
      this.configurations[value - 1] ??
      fail('NotFoundError', 'The configuration value provided is not supported by the device.');
  }

  async claimInterface(number: number): Promise<void> {
    this.#check();
    if (!this.configuration) fail('InvalidStateError', 'The device must have a configuration selected.');
    if (number !== 0) fail('NotFoundError', 'The interface number provided is not supported by the device.');
    if (this.#faults.refuse === 'claim') fail('NetworkError', 'Unable to claim interface.');
    this.#claimed = true;
  }

  async clearHalt(direction: 'in' | 'out', endpoint: number): Promise<void> {
    this.#checkEndpoint(direction, endpoint);
    this.#halted.delete(direction);
  }

  async controlTransferIn(): Promise<object> {
    this.#check();
    const { deviceId } = this.#options;
    return deviceId
      ? { status: 'ok', data: new DataView(fromLatin1(String.fromCharCode(0, deviceId.length + 2) + deviceId).buffer) }
      : { status: 'stall' };
  }

  async transferOut(endpoint: number, source: ArrayBufferView | ArrayBuffer): Promise<object> {
    const { printer } = this.#cable;
    const bytes = copyBytes(source);
    const stalls = this.#stalls('out', endpoint);
    const opening = this.#closeCount;
    await sleep(printer.clock, bytes.length / BYTES_PER_MS);
    for (let at = 0; at < (stalls ? bytes.length >> 1 : bytes.length); at += PACKET) {
      const packet = bytes.subarray(at, Math.min(at + PACKET, stalls ? bytes.length >> 1 : Infinity));
      await this.#wait(opening, () => printer.room >= packet.length);
      printer.receive(packet);
    }
    // Chromium reports the full length even after a stall.
    return { status: stalls ? 'stall' : 'ok', bytesWritten: bytes.length };
  }

  /** Reads are served in order and have no timeout, so an abandoned one takes the next reply. */
  async transferIn(endpoint: number, length: number): Promise<object> {
    if (this.#stalls('in', endpoint)) return { status: 'stall' };
    const opening = this.#closeCount;
    const read = this.#lastRead.then(async () => {
      await this.#wait(opening, () => this.#replies.length > 0 || this.#options.emptyReads === true);
      const reply = this.#replies.shift() ?? new Uint8Array(0);
      return { status: reply.length > length ? 'babble' : 'ok', data: new DataView(reply.slice(0, length).buffer) };
    });
    this.#lastRead = read.catch(() => undefined);
    return read;
  }

  #check(mustBeOpen = true): void {
    if (!this.#present) fail('NotFoundError', 'The device was disconnected.');
    if (mustBeOpen && !this.opened) fail('InvalidStateError', 'The device must be opened first.');
  }

  #checkEndpoint(direction: 'in' | 'out', endpoint: number): void {
    this.#check();
    if (endpoint > 15) fail('IndexSizeError', 'The specified endpoint number is out of range.');
    if (!this.#claimed || endpoint !== ENDPOINTS[direction] || (direction === 'in' && this.#options.oneWay))
      fail('NotFoundError', 'The specified endpoint is not part of a claimed interface.');
  }

  #stalls(direction: 'in' | 'out', endpoint: number): boolean {
    this.#checkEndpoint(direction, endpoint);
    if (this.#faults.stall === direction) {
      this.#faults.stall = undefined;
      this.#halted.add(direction);
    }
    return this.#halted.has(direction);
  }

  async #wait(opening: number, condition: () => boolean): Promise<void> {
    await this.#cable.until(() => !this.#present || opening !== this.#closeCount || condition());
    this.#check(false);
    if (opening !== this.#closeCount) fail('AbortError', 'The transfer was cancelled.');
  }
}
