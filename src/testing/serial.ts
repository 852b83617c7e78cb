import { type OptionNames, unknownOptions } from '../support/options.js';
import type { VirtualPrinter } from '../virtual/virtual-printer.js';
import { Cable, type CableOptions, Chooser } from './cable.js';
import { FakeSerialPort, type SerialPortOptions } from './serial-port.js';
import type { Plug } from './usb.js';

/** The options of `FakeSerial.attach()`. */
export interface SerialPlugOptions extends SerialPortOptions, CableOptions {
  /** It is allowed from the start, as by a policy. */
  granted?: boolean;
}

/** What a test can do to a serial cable. */
export interface SerialPlug extends Plug {
  /** Causes a non-fatal read error. */
  failRead(name?: 'BreakError' | 'FramingError' | 'ParityError' | 'BufferOverrunError'): void;
}

const OPTIONS: OptionNames<SerialPlugOptions> = { granted: true, handshake: true, info: true, splitReplies: true };

/**
 * A double of `navigator.serial`.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { serial } from 'thermal-receipt/serial';
 * import { FakeSerial } from 'thermal-receipt/testing';
 *
 * const fake = new FakeSerial();
 * fake.attach(virtual);
 * const printer = await Printer.connect(await serial.request({ api: fake.api }));
 * ```
 */
export class FakeSerial extends Chooser {
  readonly #slots: { port: FakeSerialPort | undefined; granted: boolean }[] = [];

  /** This double, typed for the `api` option or for `navigator.serial`. */
  get api(): Serial {
    return this as unknown as Serial;
  }

  /**
   * Plugs a printer in through an adapter. As with a real one, the port stays when the printer's power goes.
   *
   * @example
   * ```ts
   * import { FakeSerial } from 'thermal-receipt/testing';
   *
   * const plug = new FakeSerial().attach(virtual, { handshake: 'xon-xoff' });
   * ```
   */
  attach(printer: VirtualPrinter, options: SerialPlugOptions = {}): SerialPlug {
    unknownOptions('FakeSerial.attach()', options, OPTIONS);
    const slot = { port: undefined as FakeSerialPort | undefined, granted: options.granted ?? false };
    const cable = new Cable(printer, options, () => slot.port?.updateHandshake());
    const plug: SerialPlug = {
      // A replugged port is a new object.
      plugIn: () => void (slot.port ??= new FakeSerialPort(cable, options)),
      unplug() {
        slot.port?.remove();
        slot.port = undefined;
      },
      inject: (bytes) => cable.reply(Uint8Array.from(bytes)),
      failRead: (name = 'FramingError') => slot.port?.failRead(name),
    };
    this.#slots.push(slot);
    plug.plugIn();
    return plug;
  }

  /**
   * Stands in for Web Serial's chooser, which `serial.request()` calls. It picks the first port, and prefers one that
   * is not open.
   *
   * @throws A `DOMException`, as a browser does, if there is no port or if `userGesture` or `userChooses` is false.
   * @example
   * ```ts
   * import { FakeSerial } from 'thermal-receipt/testing';
   *
   * const fake = new FakeSerial();
   * fake.attach(virtual);
   * const port = await fake.requestPort();
   * ```
   */
  async requestPort(): Promise<object | undefined> {
    const listed = this.#slots.filter((slot) => slot.port);
    const chosen = this.choose([...listed.filter((slot) => !slot.port?.readable), ...listed]);
    chosen.granted = true;
    return chosen.port;
  }

  /**
   * Lists the ports that are plugged in and allowed, as Web Serial does. `serial.granted()` calls it.
   *
   * @example
   * ```ts
   * import { FakeSerial } from 'thermal-receipt/testing';
   *
   * const fake = new FakeSerial();
   * fake.attach(virtual, { granted: true });
   * const [port] = await fake.getPorts();
   * ```
   */
  async getPorts(): Promise<object[]> {
    return this.#slots.flatMap(({ port, granted }) => (port && granted ? [port] : []));
  }
}
