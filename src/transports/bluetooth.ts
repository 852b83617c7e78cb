/// <reference types="web-bluetooth" preserve="true" />
import { checked, integer } from '../support/checks.js';
import { type Clock, openWithin, systemClock } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import { BluetoothLink, type Characteristics } from './bluetooth-link.js';
import { chooserError, requireApi } from './errors.js';
import type { DeviceInfo, Link, LinkListener, Transport } from './transport.js';

/** A GATT service that takes printer commands. Without `notify`, any characteristic of it that notifies is used. */
export interface PrinterService {
  /** The UUID of the service. */
  service: BluetoothServiceUUID;
  /** The UUID of the characteristic that takes the commands. */
  write: BluetoothCharacteristicUUID;
  /** The UUID of the characteristic that gives the printer's replies. */
  notify?: BluetoothCharacteristicUUID;
}

/** The options of `bluetooth.request()` and `bluetooth.granted()`. */
export interface BluetoothOptions {
  /** The printer's service, if the library does not know it. It is tried before the known services. */
  service?: PrinterService;
  /**
   * Lists every device in range, for a printer that does not advertise its service.
   * @default false
   */
  acceptAllDevices?: boolean;
  /**
   * Bytes in one write, from 1 to 512. In a write without response, bytes are lost if the link carries fewer.
   * @default 180 for writes with response, and otherwise 20
   */
  packetSize?: number;
  /**
   * Milliseconds between writes, up to 1000.
   * @default 0
   */
  packetDelay?: number;
  /** In place of `navigator.bluetooth`. */
  api?: Bluetooth;
  /** Replaces the system's timers, for tests. */
  clock?: Clock;
}

const KNOWN_SERVICES: PrinterService[] = [
  { service: 0x18f0, write: 0x2af1, notify: 0x2af0 },
  {
    service: '49535343-fe7d-4ae5-8fa9-9fafd205e455',
    write: '49535343-8841-43f4-a8d4-ecbe34729bb3',
    notify: '49535343-1e4d-4bd9-ba61-23c647249616',
  },
  { service: 0xff00, write: 0xff02 },
  { service: 'e7810a71-73ae-499d-8c15-faa9aef0c3f2', write: 'bef8d6c9-9c21-4c9e-b632-bd58c1009f9f' },
  // Zebra's label printers.
  {
    service: '38eb4a80-c570-11e3-9507-0002a5d5c51b',
    write: '38eb4a82-c570-11e3-9507-0002a5d5c51b',
    notify: '38eb4a81-c570-11e3-9507-0002a5d5c51b',
  },
  // A plain serial module, which many printers have. Other kinds of device have it too, so it is tried last.
  { service: 0xffe0, write: 0xffe1 },
];

/** The chooser finds these printers by name, because they do not advertise their service. */
const NAME_PREFIXES = ['TM-P', 'STAR L'];
/** A browser may try for ever to connect to a device that is out of range. One in range takes a few seconds. */
const CONNECT_MS = 15_000;
const CLASSIC_HINT =
  ' A printer that is not listed uses Bluetooth Classic: pair it in the system settings, then connect with Web Serial.';

const servicesOf = ({ service }: BluetoothOptions): PrinterService[] =>
  service ? [service, ...KNOWN_SERVICES] : KNOWN_SERVICES;

function ignoreMissing(error: unknown): undefined {
  if (!['NotFoundError', 'SecurityError'].includes(nameOf(error))) throw error;
  return undefined;
}

async function discover(server: BluetoothRemoteGATTServer, candidates: PrinterService[]): Promise<Characteristics> {
  for (const candidate of candidates) {
    const service = await server.getPrimaryService(candidate.service).catch(ignoreMissing);
    const write = await service?.getCharacteristic(candidate.write).catch(ignoreMissing);
    if (!service || !write) continue;
    const notify = candidate.notify
      ? await service.getCharacteristic(candidate.notify).catch(ignoreMissing)
      : (await service.getCharacteristics()).find(({ properties }) => properties.notify || properties.indicate);
    const started = await notify?.startNotifications().then(() => true, ignore);
    return { write, notify: started ? notify : undefined };
  }
  throw new PrintError(
    'unsupported',
    'The Bluetooth device has none of the known printer services. Pass its UUIDs as the "service" option.',
  );
}

/** Devices that a transport of this page has open or is opening. The browser would let two share one connection. */
const openDevices = new WeakSet<BluetoothDevice>();

class BluetoothTransport implements Transport {
  readonly info: DeviceInfo;
  readonly #device: BluetoothDevice;
  readonly #options: BluetoothOptions;

  constructor(device: BluetoothDevice, options: BluetoothOptions) {
    this.info = { link: 'bluetooth', name: device.name ?? undefined, serialNumber: device.id };
    this.#device = device;
    this.#options = options;
  }

  /** Characteristics do not outlive a connection, so they are looked up each time. */
  async open(listener: LinkListener): Promise<Link> {
    const { clock = systemClock } = this.#options;
    const { gatt } = this.#device;
    if (openDevices.has(this.#device))
      throw new PrintError('access-denied', 'This page has the Bluetooth printer open already. Close it first.');
    openDevices.add(this.#device);
    const release = (): void => void openDevices.delete(this.#device);
    try {
      if (!gatt) throw new Error('it has no GATT server');
      const connecting = gatt.connect().then((server) => discover(server, servicesOf(this.#options)));
      const late = (): Error => new Error(`no answer in ${CONNECT_MS / 1000} s`);
      const discard = (): unknown => openDevices.has(this.#device) || gatt.disconnect();
      const characteristics = await openWithin(clock, CONNECT_MS, connecting, late, discard);
      return new BluetoothLink(this.#device, characteristics, this.#options, listener, clock, release);
    } catch (cause) {
      release();
      gatt?.disconnect();
      if (cause instanceof PrintError) throw cause;
      throw new PrintError(
        'disconnected',
        `The Bluetooth printer could not be reached (${messageOf(cause)}). Check that it is on and in range.`,
        { cause },
      );
    }
  }
}

const OPTIONS: OptionNames<BluetoothOptions> = {
  service: true,
  acceptAllDevices: true,
  packetSize: true,
  packetDelay: true,
  api: true,
  clock: true,
};

const apiOf = (options: BluetoothOptions): Bluetooth | undefined => options.api ?? globalThis.navigator?.bluetooth;

function checkOptions({ packetSize = 20, packetDelay = 0 }: BluetoothOptions): void {
  checked(integer(1, 512), packetSize, 'packetSize', 'invalid-argument');
  checked(integer(0, 1000), packetDelay, 'packetDelay', 'invalid-argument');
}

/** Printers on Web Bluetooth, which is Bluetooth Low Energy only. */
export const bluetooth = {
  /**
   * Opens the browser's chooser, and gives a transport for the chosen printer. Call it from a click.
   *
   * @throws `cancelled` if the chooser is closed, `needs-click` outside a click, and `invalid-argument` for a wrong
   * option.
   * @throws `unsupported` if there is no Web Bluetooth or no adapter, and `access-denied` if a policy forbids it.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { bluetooth } from 'thermal-receipt/bluetooth';
   *
   * const printer = await Printer.connect(await bluetooth.request());
   * ```
   */
  async request(options: BluetoothOptions = {}): Promise<Transport> {
    const api = requireApi(apiOf(options), 'Web Bluetooth');
    checkOptions(options);
    const ignored = unknownOptions('bluetooth.request()', options, OPTIONS);
    const optionalServices = servicesOf(options).map(({ service }) => service);
    const filters = [
      ...optionalServices.map((service) => ({ services: [service] })),
      ...NAME_PREFIXES.map((namePrefix) => ({ namePrefix })),
    ];
    const device = await api
      .requestDevice(
        options.acceptAllDevices ? { acceptAllDevices: true, optionalServices } : { filters, optionalServices },
      )
      .catch((cause: unknown) => {
        throw chooserError(cause, 'bluetooth', CLASSIC_HINT);
      });
    return withWarnings(new BluetoothTransport(device, options), ignored);
  },

  /**
   * Lists the printers that were chosen earlier. It needs no click. The list is empty in a browser that does not
   * remember Bluetooth devices, and by default Chrome does not.
   *
   * @throws `invalid-argument` for a wrong option.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { bluetooth } from 'thermal-receipt/bluetooth';
   *
   * const [transport] = await bluetooth.granted();
   * const printer = transport && (await Printer.connect(transport));
   * ```
   */
  async granted(options: BluetoothOptions = {}): Promise<Transport[]> {
    checkOptions(options);
    const ignored = unknownOptions('bluetooth.granted()', options, OPTIONS);
    const devices = (await apiOf(options)?.getDevices?.()) ?? [];
    return devices.map((device) => withWarnings(new BluetoothTransport(device, options), ignored));
  },
};
