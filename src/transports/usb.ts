/// <reference types="w3c-web-usb" preserve="true" />
import { CLONE_USB_IDS, ESCPOS_VENDORS, STAR_VENDOR } from '../profiles/usb-ids.js';
import { copyBytes, toLatin1 } from '../support/bytes.js';
import { type Clock, systemClock, withDeadline } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import { DeviceFinder } from './device-finder.js';
import { chooserError, requireApi } from './errors.js';
import type { DeviceInfo, Link, LinkListener, Transport } from './transport.js';
import { type Endpoints, UsbLink } from './usb-link.js';
import { usbAccessError } from './usb-errors.js';

/** The options of `usb.request()` and `usb.granted()`. */
export interface UsbOptions {
  /**
   * Which devices count as printers. An empty list allows every device.
   * @default The printer class and the known makers
   */
  filters?: USBDeviceFilter[];
  /** In place of `navigator.usb`. */
  api?: USB;
  /** Replaces the system's timers, for tests. */
  clock?: Clock;
}

const PRINTER_CLASS = 7;
const VENDOR_CLASS = 0xff;
const CDC_DATA_CLASS = 0x0a;
/** A printer that has a device id gives it at once. Others may never answer the request. */
const DEVICE_ID_MS = 500;

const PRINTER_FILTERS: USBDeviceFilter[] = [
  { classCode: PRINTER_CLASS },
  ...[STAR_VENDOR, ...ESCPOS_VENDORS].map((vendorId) => ({ vendorId })),
  ...CLONE_USB_IDS.map(([vendorId, productId]) => ({ vendorId, productId })),
];

interface BulkInterface extends Endpoints {
  configuration: USBConfiguration;
  interfaceNumber: number;
  alternate: USBAlternateInterface;
}

/** How well an interface suits printing, or 0 if it does not. Its class counts first, and then whether it can answer. */
function rank({ alternate: { interfaceClass, interfaceProtocol }, in: input }: BulkInterface): number {
  const canAnswer = Number(input !== undefined);
  // Protocols 3 and 4 of the printer class are IEEE 1284.4 and IPP, which take no raw commands.
  if (interfaceClass === PRINTER_CLASS) return interfaceProtocol <= 2 ? 3 + canAnswer : 0;
  return [VENDOR_CLASS, CDC_DATA_CLASS].includes(interfaceClass) ? 1 + canAnswer : 0;
}

function bulkInterfacesOf(device: USBDevice): BulkInterface[] {
  return device.configurations.flatMap((configuration) =>
    configuration.interfaces.flatMap(({ interfaceNumber, alternates }) =>
      alternates.flatMap((alternate) => {
        const bulk = (direction: USBDirection): USBEndpoint | undefined =>
          alternate.endpoints.find((endpoint) => endpoint.type === 'bulk' && endpoint.direction === direction);
        const out = bulk('out');
        return out ? [{ configuration, interfaceNumber, alternate, out, in: bulk('in') }] : [];
      }),
    ),
  );
}

function matchesFilter(device: USBDevice, filter: USBDeviceFilter): boolean {
  const sameIds = (['vendorId', 'productId', 'serialNumber'] as const).every(
    (key) => filter[key] === undefined || filter[key] === device[key],
  );
  return (
    sameIds &&
    (filter.classCode === undefined ||
      bulkInterfacesOf(device).some(({ alternate }) => alternate.interfaceClass === filter.classCode))
  );
}

/** Reads the IEEE 1284 id if it can. Many printers stall this request, and WebUSB may refuse it on a composite device. */
async function readDeviceId(
  device: USBDevice,
  { configuration, interfaceNumber, alternate }: BulkInterface,
  clock: Clock,
): Promise<string | undefined> {
  if (alternate.interfaceClass !== PRINTER_CLASS) return undefined;
  const setup = {
    requestType: 'class',
    recipient: 'interface',
    request: 0,
    value: device.configurations.indexOf(configuration),
    index: (interfaceNumber << 8) | alternate.alternateSetting,
  } as const;
  const result = await withDeadline(
    clock,
    DEVICE_ID_MS,
    device.controlTransferIn(setup, 1024),
    () => new Error(),
  ).catch(ignore);
  // The first two bytes give the length. They are ignored, because some printers swap them.
  return result?.status === 'ok' && result.data
    ? toLatin1(copyBytes(result.data).subarray(2)).replaceAll('\0', '')
    : undefined;
}

/** `opened` turns true only once opening has ended, and two transports may try one device at the same moment. */
const opening = new WeakSet<USBDevice>();
const inUse = (device: USBDevice): boolean => device.opened || opening.has(device);

class UsbTransport implements Transport {
  readonly info: DeviceInfo;
  readonly #api: USB;
  readonly #clock: Clock;
  readonly #finder: DeviceFinder<USBDevice>;

  constructor(device: USBDevice, api: USB, chosen: boolean, clock = systemClock) {
    const { vendorId, productId } = device;
    const name = [device.manufacturerName, device.productName].join(' ').replaceAll('\0', '').trim();
    this.info = {
      link: 'usb',
      name: name || undefined,
      vendorId,
      productId,
      serialNumber: device.serialNumber || undefined,
    };
    this.#finder = new DeviceFinder(device, api, chosen);
    this.#api = api;
    this.#clock = clock;
  }

  async open(listener: LinkListener): Promise<Link> {
    const device = await this.#find(listener);
    const channel = bulkInterfacesOf(device)
      .filter(rank)
      .sort((a, b) => rank(b) - rank(a))
      .at(0);
    if (!channel)
      throw new PrintError(
        'unsupported',
        `The USB device "${this.info.name}" has no interface that takes printer commands. Choose another one.`,
      );
    if (inUse(device)) throw await usbAccessError('claim', device, 'this page has it open already');
    let step: 'open' | 'claim' = 'open';
    opening.add(device);
    try {
      await device.open();
      step = 'claim';
      const { configurationValue } = channel.configuration;
      if (device.configuration?.configurationValue !== configurationValue)
        await device.selectConfiguration(configurationValue);
      await device.claimInterface(channel.interfaceNumber);
      if (channel.alternate.alternateSetting)
        await device.selectAlternateInterface(channel.interfaceNumber, channel.alternate.alternateSetting);
    } catch (cause) {
      if (step === 'claim') await device.close().catch(ignore);
      throw nameOf(cause) === 'NotFoundError'
        ? new PrintError('disconnected', `The USB printer is gone (${messageOf(cause)}). Check its cable and power.`, {
            cause,
          })
        : await usbAccessError(step, device, cause);
    } finally {
      opening.delete(device);
    }
    this.info.deviceId ??= await readDeviceId(device, channel, this.#clock);
    return new UsbLink(this.#api, device, channel, listener, this.#clock);
  }

  async #find(listener: LinkListener): Promise<USBDevice> {
    const { vendorId, productId, serialNumber } = this.info;
    const alike = (await this.#api.getDevices()).filter(
      (device) => matchesFilter(device, { vendorId, productId }) && (device.serialNumber || undefined) === serialNumber,
    );
    const device = this.#finder.find(alike, inUse, listener);
    if (device) return device;
    if (serialNumber)
      throw new PrintError('disconnected', 'The USB printer is unplugged or switched off. Check its cable and power.');
    throw new PrintError(
      'needs-click',
      'The browser cannot recognise this USB printer after it was unplugged. Plug it in and choose it again.',
    );
  }
}

const OPTIONS: OptionNames<UsbOptions> = { filters: true, api: true, clock: true };

const apiOf = (options: UsbOptions): USB | undefined => options.api ?? globalThis.navigator?.usb;

/** Printers on WebUSB. */
export const usb = {
  /**
   * Opens the browser's chooser, and gives a transport for the chosen printer. Call it from a click.
   *
   * @throws `cancelled` if the chooser is closed, and `needs-click` outside a click.
   * @throws `unsupported` if the browser has no WebUSB, and `access-denied` if a policy forbids it.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { usb } from 'thermal-receipt/usb';
   *
   * const printer = await Printer.connect(await usb.request());
   * ```
   */
  async request(options: UsbOptions = {}): Promise<Transport> {
    const api = requireApi(apiOf(options), 'WebUSB');
    const ignored = unknownOptions('usb.request()', options, OPTIONS);
    const device = await api.requestDevice({ filters: options.filters ?? PRINTER_FILTERS }).catch((cause: unknown) => {
      throw chooserError(cause, 'usb');
    });
    return withWarnings(new UsbTransport(device, api, true, options.clock), ignored);
  },

  /**
   * Lists the plugged-in printers that the user or a policy has allowed. It needs no click. The list is empty in a
   * browser without WebUSB.
   *
   * @throws `access-denied` if a policy forbids WebUSB.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { usb } from 'thermal-receipt/usb';
   *
   * const [transport] = await usb.granted();
   * const printer = transport && (await Printer.connect(transport));
   * ```
   */
  async granted(options: UsbOptions = {}): Promise<Transport[]> {
    const ignored = unknownOptions('usb.granted()', options, OPTIONS);
    const api = apiOf(options);
    if (!api) return [];
    const devices = await api.getDevices().catch((cause: unknown) => {
      throw chooserError(cause, 'usb');
    });
    const filters = options.filters ?? PRINTER_FILTERS;
    return devices
      .filter((device) => !filters.length || filters.some((filter) => matchesFilter(device, filter)))
      .map((device) => withWarnings(new UsbTransport(device, api, false, options.clock), ignored));
  },
};
