import { type OptionNames, unknownOptions } from '../support/options.js';
import type { VirtualPrinter } from '../virtual/virtual-printer.js';
import { Cable, type CableOptions, Chooser } from './cable.js';
import { FakeSerialPort, type SerialPortOptions } from './serial-port.js';
import type { Plug } from './usb.js';

export interface SerialPlugOptions extends SerialPortOptions, CableOptions {
  /** It is allowed from the start, as by a policy. */
  granted?: boolean;
}

export interface SerialPlug extends Plug {
  /** Causes a non-fatal read error. */
  failRead(name?: 'BreakError' | 'FramingError' | 'ParityError' | 'BufferOverrunError'): void;
}

const OPTIONS: OptionNames<SerialPlugOptions> = { granted: true, handshake: true, info: true, splitReplies: true };

/** A double of `navigator.serial`. */
export class FakeSerial extends Chooser {
  readonly #slots: { port: FakeSerialPort | undefined; granted: boolean }[] = [];

  /** This double, typed for the `api` option or for `navigator.serial`. */
  get api(): Serial {
    return this as unknown as Serial;
  }

  /** Plugs a printer in through an adapter. As with a real one, the port stays when the printer's power goes. */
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

  async requestPort(): Promise<object | undefined> {
    const listed = this.#slots.filter((slot) => slot.port);
    const chosen = this.choose([...listed.filter((slot) => !slot.port?.readable), ...listed]);
    chosen.granted = true;
    return chosen.port;
  }

  async getPorts(): Promise<object[]> {
    return this.#slots.flatMap(({ port, granted }) => (port && granted ? [port] : []));
  }
}
