/// <reference types="w3c-web-serial" preserve="true" />
import { checked, integer, oneOf } from '../support/checks.js';
import { type Clock, systemClock } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import { DeviceFinder } from './device-finder.js';
import { chooserError, currentPlatform, requireApi } from './errors.js';
import { type FlowControl, SerialLink } from './serial-link.js';
import type { DeviceInfo, Link, LinkListener, Transport } from './transport.js';

/**
 * The options of `serial.request()` and `serial.granted()`. They must match the printer's settings, which its self-test
 * prints. Web Serial's `filters` and `allowedBluetoothServiceClassIds` also work.
 */
export interface SerialLinkOptions extends SerialPortRequestOptions {
  /**
   * The speed in bits a second.
   * @default 9600
   */
  baudRate?: number;
  /**
   * The data bits in each byte.
   * @default 8
   */
  dataBits?: 7 | 8;
  /**
   * The kind of parity bit.
   * @default 'none'
   */
  parity?: 'none' | 'even' | 'odd';
  /**
   * The stop bits after each byte.
   * @default 1
   */
  stopBits?: 1 | 2;
  /**
   * How the printer says that its buffer is full.
   * @default 'auto'
   */
  flowControl?: FlowControl;
  /** In place of `navigator.serial`. */
  api?: Serial;
  /** Replaces the system's timers, for tests. */
  clock?: Clock;
}

type Settings = Required<
  Pick<SerialLinkOptions, 'baudRate' | 'dataBits' | 'parity' | 'stopBits' | 'flowControl' | 'clock'>
>;

function settingsOf({
  baudRate = 9600,
  dataBits = 8,
  parity = 'none',
  stopBits = 1,
  flowControl = 'auto',
  clock = systemClock,
}: SerialLinkOptions): Settings {
  checked(integer(50, 10_000_000), baudRate, 'baudRate', 'invalid-argument');
  checked(oneOf('auto', 'none', 'hardware', 'xon-xoff', 'dtr-dsr'), flowControl, 'flowControl', 'invalid-argument');
  return { baudRate, dataBits, parity, stopBits, flowControl, clock };
}

function hasSameIds(port: SerialPort, info: SerialPortInfo): boolean {
  const other = port.getInfo();
  return (
    other.usbVendorId === info.usbVendorId &&
    other.usbProductId === info.usbProductId &&
    other.bluetoothServiceClassId === info.bluetoothServiceClassId
  );
}

class SerialTransport implements Transport {
  readonly info: DeviceInfo;
  readonly #api: Serial;
  readonly #settings: Settings;
  readonly #ids: SerialPortInfo;
  readonly #finder: DeviceFinder<SerialPort>;

  constructor(port: SerialPort, api: Serial, settings: Settings, chosen: boolean) {
    this.#ids = port.getInfo();
    this.info = { link: 'serial', vendorId: this.#ids.usbVendorId, productId: this.#ids.usbProductId };
    this.#finder = new DeviceFinder(port, api, chosen);
    this.#api = api;
    this.#settings = settings;
  }

  async open(listener: LinkListener): Promise<Link> {
    const port = await this.#find(listener);
    const { flowControl, clock, ...line } = this.#settings;
    await port
      .open({ ...line, flowControl: flowControl === 'hardware' ? 'hardware' : 'none' })
      .catch((cause: unknown) => {
        throw this.#openError(cause);
      });
    // A printer set to DTR/DSR sends nothing until the host says that it is ready.
    if (flowControl === 'dtr-dsr') await port.setSignals({ dataTerminalReady: true }).catch(ignore);
    const bits = 1 + line.dataBits + line.stopBits + (line.parity === 'none' ? 0 : 1);
    return new SerialLink(
      port,
      flowControl,
      this.#ids.bluetoothServiceClassId ? 0 : (bits * 1000) / line.baudRate,
      listener,
      clock,
    );
  }

  async #find(listener: LinkListener): Promise<SerialPort> {
    const alike = (await this.#api.getPorts()).filter((port) => hasSameIds(port, this.#ids));
    const found = this.#finder.find(alike, (port) => Boolean(port.readable), listener);
    if (found) return found;
    throw new PrintError('disconnected', "The printer's serial port is gone. Check its cable and power.");
  }

  /** The browser gives no reason, so all the likely ones are named. */
  #openError(cause: unknown): PrintError {
    if (nameOf(cause) === 'TypeError')
      return new PrintError('invalid-argument', `The serial port options are not valid: ${messageOf(cause)}`, {
        cause,
      });
    if (this.#ids.bluetoothServiceClassId)
      return new PrintError(
        'disconnected',
        'The Bluetooth printer does not answer. Check that it is on, paired and in range.',
        { cause },
      );
    const group = currentPlatform() === 'linux' ? ' On Linux, your user must be in the "dialout" group.' : '';
    return new PrintError(
      'access-denied',
      `The serial port could not be opened (${messageOf(cause)}). Close any other tab or program that uses it.${group}`,
      { cause },
    );
  }
}

const OPTIONS: OptionNames<SerialLinkOptions> = {
  baudRate: true,
  flowControl: true,
  dataBits: true,
  stopBits: true,
  parity: true,
  filters: true,
  allowedBluetoothServiceClassIds: true,
  api: true,
  clock: true,
};

const apiOf = (options: SerialLinkOptions): Serial | undefined => options.api ?? globalThis.navigator?.serial;

/** Printers on Web Serial: RS-232, virtual COM ports and Bluetooth Classic. */
export const serial = {
  /**
   * Opens the browser's chooser, and gives a transport for the chosen port. Call it from a click.
   *
   * @throws `cancelled` if the chooser is closed, `needs-click` outside a click, and `invalid-argument` for a wrong
   * option.
   * @throws `unsupported` if the browser has no Web Serial, and `access-denied` if a policy forbids it.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { serial } from 'thermal-receipt/serial';
   *
   * const printer = await Printer.connect(await serial.request({ baudRate: 38400 }));
   * ```
   */
  async request(options: SerialLinkOptions = {}): Promise<Transport> {
    const api = requireApi(apiOf(options), 'Web Serial');
    const settings = settingsOf(options);
    const ignored = unknownOptions('serial.request()', options, OPTIONS);
    const { filters, allowedBluetoothServiceClassIds } = options;
    const port = await api.requestPort({ filters, allowedBluetoothServiceClassIds }).catch((cause: unknown) => {
      throw chooserError(
        cause,
        'serial',
        ' A Bluetooth printer is listed only once it is paired in the system settings.',
      );
    });
    return withWarnings(new SerialTransport(port, api, settings, true), ignored);
  },

  /**
   * Lists the ports that the user or a policy has allowed. It needs no click. The list is empty in a browser without
   * Web Serial.
   *
   * @throws `invalid-argument` for a wrong option, and `access-denied` if a policy forbids Web Serial.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { serial } from 'thermal-receipt/serial';
   *
   * const [transport] = await serial.granted({ baudRate: 38400 });
   * const printer = transport && (await Printer.connect(transport));
   * ```
   */
  async granted(options: SerialLinkOptions = {}): Promise<Transport[]> {
    const ignored = unknownOptions('serial.granted()', options, OPTIONS);
    const api = apiOf(options);
    if (!api) return [];
    const settings = settingsOf(options);
    const ports = await api.getPorts().catch((cause: unknown) => {
      throw chooserError(cause, 'serial');
    });
    const passes = (port: SerialPort, filter: SerialPortFilter): boolean =>
      Object.entries(filter).every(
        ([key, value]) => value === undefined || port.getInfo()[key as keyof SerialPortInfo] === value,
      );
    return ports
      .filter((port) => options.filters?.some((filter) => passes(port, filter)) ?? true)
      .map((port) => withWarnings(new SerialTransport(port, api, settings, false), ignored));
  },
};
