import { copyBytes } from '../support/bytes.js';
import { sleep } from '../support/clock.js';
import { type OptionNames, unknownOptions } from '../support/options.js';
import type { VirtualPrinter } from '../virtual/virtual-printer.js';
import { Cable, type CableOptions, Chooser, fail } from './cable.js';
import type { Plug } from './usb.js';

/** The options of `FakeBluetooth.attach()`. */
export interface BluetoothPlugOptions extends CableOptions {
  /**
   * The name that the device advertises.
   * @default 'Printer'
   */
  name?: string;
  /**
   * The UUID of its service.
   * @default 0x18f0
   */
  service?: BluetoothServiceUUID;
  /**
   * The UUID of the characteristic that takes the commands.
   * @default 0x2af1
   */
  write?: BluetoothCharacteristicUUID;
  /**
   * The UUID of the characteristic that gives the replies. With `null`, the printer cannot answer.
   * @default 0x2af0
   */
  notify?: BluetoothCharacteristicUUID | null;
  /**
   * Whether it offers writes with response.
   * @default true
   */
  withResponse?: boolean;
  /**
   * Bytes in one packet. A longer write without response is cut off, with no error.
   * @default 20
   */
  packetSize?: number;
  /**
   * Milliseconds that one packet takes.
   * @default 7.5
   */
  packetTime?: number;
  /**
   * The longest write with response that it takes, in bytes.
   * @default 512
   */
  longestWrite?: number;
}

class FakeBluetoothDevice extends EventTarget {
  readonly id = crypto.randomUUID();
  readonly name: string;
  readonly service: BluetoothServiceUUID;
  readonly cable: Cable;
  /** The services that the page named to the chooser. It may use no others. */
  allowed: BluetoothServiceUUID[] = [];
  inRange = true;
  readonly #options: BluetoothPlugOptions;
  /** Replaced at each connection, which makes older characteristics invalid. */
  #connection: object | undefined;
  #busy = false;

  readonly gatt = {
    connect: async (): Promise<object> => {
      await sleep(this.cable.printer.clock, 50);
      if (!this.reachable) fail('NetworkError', 'Connection attempt failed.');
      this.#connection ??= {};
      return this.gatt;
    },
    disconnect: (): void => {
      if (!this.#connection) return;
      this.#connection = undefined;
      this.cable.listen(undefined);
      this.dispatchEvent(new Event('gattserverdisconnected'));
    },
    getPrimaryService: (uuid: BluetoothServiceUUID): Promise<object> =>
      this.#operate(this.#connection, 1, () => {
        if (!this.allowed.includes(uuid)) fail('SecurityError', 'Origin is not allowed to access the service.');
        return uuid === this.service
          ? this.#makeService()
          : fail('NotFoundError', 'No Services matching UUID found in Device.');
      }),
  };

  constructor(printer: VirtualPrinter, options: BluetoothPlugOptions) {
    super();
    ({ name: this.name = 'Printer', service: this.service = 0x18f0 } = options);
    this.#options = options;
    this.cable = new Cable(printer, options, () => printer.powered || this.gatt.disconnect());
  }

  get reachable(): boolean {
    return this.inRange && this.cable.printer.powered;
  }

  #makeService(): object {
    const { write = 0x2af1, notify = 0x2af0, withResponse = true, packetSize = 20, longestWrite = 512 } = this.#options;
    const connection = this.#connection;
    const writeValue =
      (answered: boolean) =>
      async (source: ArrayBufferView): Promise<void> => {
        const bytes = copyBytes(source);
        if (bytes.length > (answered ? longestWrite : 512))
          fail('InvalidModificationError', 'GATT Error: invalid attribute length.');
        if (answered && !withResponse) fail('NotSupportedError', 'GATT operation not permitted.');
        const packets = answered ? Math.ceil(bytes.length / packetSize) + 1 : 1;
        await this.#operate(connection, packets, () =>
          this.cable.printer.receive(answered ? bytes : bytes.subarray(0, packetSize)),
        );
      };
    const writer = {
      uuid: write,
      properties: { write: withResponse, writeWithoutResponse: true },
      writeValueWithResponse: writeValue(true),
      writeValueWithoutResponse: writeValue(false),
    };
    const notifier = Object.assign(new EventTarget(), {
      uuid: notify,
      properties: { notify: true },
      value: undefined as DataView | undefined,
      startNotifications: (): Promise<void> =>
        this.#operate(connection, 1, () =>
          this.cable.listen((bytes) => {
            notifier.value = new DataView(copyBytes(bytes).buffer);
            notifier.dispatchEvent(new Event('characteristicvaluechanged'));
          }),
        ),
    });
    const all = notify === null ? [writer] : [writer, notifier];
    return {
      getCharacteristics: () => this.#operate(connection, 1, () => all),
      getCharacteristic: (uuid: BluetoothCharacteristicUUID) =>
        this.#operate(
          connection,
          1,
          () =>
            all.find((candidate) => candidate.uuid === uuid) ??
            fail('NotFoundError', 'No Characteristics matching UUID found in Service.'),
        ),
    };
  }

  async #operate<T>(connection: object | undefined, packets: number, act: () => T): Promise<T> {
    if (!this.#connection) fail('NetworkError', 'GATT Server is disconnected.');
    if (connection !== this.#connection) fail('InvalidStateError', 'The characteristic is no longer valid.');
    if (this.#busy) fail('NetworkError', 'GATT operation already in progress.');
    this.#busy = true;
    await sleep(this.cable.printer.clock, packets * (this.#options.packetTime ?? 7.5));
    this.#busy = false;
    return connection === this.#connection ? act() : fail('NetworkError', 'GATT Server is disconnected.');
  }
}

const OPTIONS: OptionNames<BluetoothPlugOptions> = {
  longestWrite: true,
  name: true,
  notify: true,
  packetSize: true,
  packetTime: true,
  service: true,
  splitReplies: true,
  withResponse: true,
  write: true,
};

/**
 * A double of `navigator.bluetooth`. Like Chrome's, it remembers no grants.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { bluetooth } from 'thermal-receipt/bluetooth';
 * import { FakeBluetooth } from 'thermal-receipt/testing';
 *
 * const fake = new FakeBluetooth();
 * fake.attach(virtual);
 * const printer = await Printer.connect(await bluetooth.request({ api: fake.api }));
 * ```
 */
export class FakeBluetooth extends Chooser {
  readonly #devices: FakeBluetoothDevice[] = [];

  /** This double, typed for the `api` option or for `navigator.bluetooth`. */
  get api(): Bluetooth {
    return this as unknown as Bluetooth;
  }

  /**
   * Brings a printer into range. To unplug it is to take it out of range.
   *
   * @example
   * ```ts
   * import { FakeBluetooth } from 'thermal-receipt/testing';
   *
   * const plug = new FakeBluetooth().attach(virtual, { withResponse: false });
   * ```
   */
  attach(printer: VirtualPrinter, options: BluetoothPlugOptions = {}): Plug {
    unknownOptions('FakeBluetooth.attach()', options, OPTIONS);
    const device = new FakeBluetoothDevice(printer, options);
    this.#devices.push(device);
    return {
      plugIn: () => void (device.inRange = true),
      unplug() {
        device.inRange = false;
        device.gatt.disconnect();
      },
      inject: (bytes) => device.cable.reply(Uint8Array.from(bytes)),
    };
  }

  /**
   * Stands in for Web Bluetooth's chooser, which `bluetooth.request()` calls. It picks the first match in range.
   *
   * @throws A `DOMException`, as a browser does, if nothing matches or if `userGesture` or `userChooses` is false.
   * @example
   * ```ts
   * import { FakeBluetooth } from 'thermal-receipt/testing';
   *
   * const fake = new FakeBluetooth();
   * fake.attach(virtual);
   * const device = await fake.requestDevice({ acceptAllDevices: true });
   * ```
   */
  async requestDevice(options: RequestDeviceOptions): Promise<object> {
    const filters = 'filters' in options ? options.filters : [{}];
    const passes = (
      { name, service }: FakeBluetoothDevice,
      { services = [], namePrefix = '' }: BluetoothLEScanFilter,
    ): boolean => name.startsWith(namePrefix) && services.every((uuid) => uuid === service);
    const chosen = this.choose(
      this.#devices.filter((device) => device.reachable && filters.some((filter) => passes(device, filter))),
    );
    chosen.allowed = [...(options.optionalServices ?? []), ...filters.flatMap((filter) => filter.services ?? [])];
    return chosen;
  }
}
