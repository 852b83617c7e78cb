import { XOFF, XON } from '../languages/protocol.js';
import { sleep } from '../support/clock.js';
import { type Cable, fail } from './cable.js';

export interface SerialPortOptions {
  /**
   * How the printer says that its buffer is nearly full.
   * @default 'none'
   */
  handshake?: 'none' | 'hardware' | 'xon-xoff' | 'dtr-dsr';
  /**
   * What the port's `getInfo()` returns.
   * @default The ids of a common USB adapter
   */
  info?: SerialPortInfo;
}

/** The printer turns busy with this little room left, and ready again with twice as much. */
const BUSY_ROOM = 512;
/** The line is simulated in steps of this many bytes, which needs far fewer timers than single bytes would. */
const BURST = 64;

/** A `SerialPort`. It lasts until it is unplugged, and plugging in makes a new one. */
export class FakeSerialPort extends EventTarget {
  readonly #cable: Cable;
  readonly #options: SerialPortOptions;
  #settings: SerialOptions | undefined;
  #present = true;
  #busy = false;
  #input: { stream: ReadableStream<Uint8Array>; controller: ReadableStreamDefaultController<Uint8Array> } | undefined;
  #output: WritableStream<Uint8Array> | undefined;
  /** Written, but not on the line yet. */
  #unsent: number[] = [];
  #sending = false;

  constructor(cable: Cable, options: SerialPortOptions) {
    super();
    this.#cable = cable;
    this.#options = options;
  }

  get connected(): boolean {
    return this.#present;
  }

  get readable(): ReadableStream<Uint8Array> | null {
    if (!this.#settings || !this.#present) return null;
    if (!this.#input) {
      let controller!: ReadableStreamDefaultController<Uint8Array>;
      const stream = new ReadableStream<Uint8Array>({
        start: (given) => void (controller = given),
        cancel: () => (this.#input = undefined),
      });
      this.#input = { stream, controller };
    }
    return this.#input.stream;
  }

  get writable(): WritableStream<Uint8Array> | null {
    if (!this.#settings || !this.#present) return null;
    const waitFor = async (level: number, signal?: AbortSignal): Promise<void> => {
      await this.#cable.until(() => this.#unsent.length <= level || !this.#present || signal?.aborted === true);
      if (!this.#present) fail('NetworkError', 'The device has been lost.');
      signal?.throwIfAborted();
    };
    return (this.#output ??= new WritableStream<Uint8Array>({
      start: (controller) => controller.signal.addEventListener('abort', () => this.#cable.wake()),
      // A write that resolves is buffered, not sent.
      write: (bytes, controller) => {
        for (const byte of bytes) this.#unsent.push(byte);
        void this.#transmit();
        return waitFor(this.#settings?.bufferSize ?? 255, controller.signal);
      },
      close: () => waitFor(0).finally(() => (this.#output = undefined)),
      abort: () => void ([this.#output, this.#unsent] = [undefined, []]),
    }));
  }

  getInfo(): SerialPortInfo {
    return this.#options.info ?? { usbVendorId: 0x0403, usbProductId: 0x6001 };
  }

  async open(settings: SerialOptions): Promise<void> {
    if (this.#settings) fail('InvalidStateError', 'The port is already open.');
    if (!['none', 'hardware', undefined].includes(settings.flowControl) || !settings.baudRate)
      throw new TypeError('The options are not valid.');
    if (!this.#present) fail('NetworkError', 'Failed to open serial port.');
    this.#settings = settings;
    this.#cable.listen((bytes) => this.readable && this.#input?.controller.enqueue(bytes));
  }

  /** Whatever is not sent yet is thrown away. */
  async close(): Promise<void> {
    if (!this.#settings) fail('InvalidStateError', 'The port is already closed.');
    if (this.#input?.stream.locked || this.#output?.locked) throw new TypeError('Cannot cancel a locked stream');
    this.#settings = this.#input = this.#output = undefined;
    this.#unsent = [];
    if (this.#present) this.#cable.listen(undefined);
  }

  async getSignals(): Promise<SerialInputSignals> {
    if (!this.#present) fail('NetworkError', 'The device has been lost.');
    if (!this.#settings) fail('InvalidStateError', 'The port is closed.');
    const ready = (handshake: string): boolean =>
      this.#options.handshake !== handshake || (!this.#busy && this.#cable.printer.powered);
    return {
      clearToSend: ready('hardware'),
      dataSetReady: ready('dtr-dsr'),
      dataCarrierDetect: false,
      ringIndicator: false,
    };
  }

  async setSignals(signals: SerialOutputSignals): Promise<void> {
    if (!Object.keys(signals).length) throw new TypeError('Signals dictionary must contain at least one member.');
  }

  /** Ends the current readable stream; the next access makes a new one. */
  failRead(name: string): void {
    this.#input?.controller.error(new DOMException('A read failed.', name));
    this.#input = undefined;
  }

  remove(): void {
    this.#present = false;
    this.#unsent = [];
    this.failRead('NetworkError');
    this.#cable.listen(undefined);
  }

  updateHandshake(): void {
    const { room, powered } = this.#cable.printer;
    if (!powered || (this.#busy ? room < 2 * BUSY_ROOM : room >= BUSY_ROOM)) return;
    this.#busy = !this.#busy;
    if (this.#options.handshake === 'xon-xoff') this.#cable.reply(Uint8Array.of(this.#busy ? XOFF : XON));
  }

  /** Only RTS/CTS stops the line itself. With any other handshake, what is buffered goes out regardless. */
  async #transmit(): Promise<void> {
    if (this.#sending) return;
    this.#sending = true;
    const { printer } = this.#cable;
    while (this.#settings && this.#unsent.length) {
      const held = this.#settings.flowControl === 'hardware' && this.#options.handshake === 'hardware';
      const count = Math.min(BURST, this.#unsent.length);
      await sleep(printer.clock, (count * 10_000) / this.#settings.baudRate);
      if (held) await this.#cable.until(() => (!this.#busy && printer.powered) || !this.#unsent.length);
      printer.receive(Uint8Array.from(this.#unsent.splice(0, count)));
      this.#cable.wake();
    }
    this.#sending = false;
  }
}
