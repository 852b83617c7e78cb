import { type OptionNames, unknownOptions } from '../support/options.js';
import type { VirtualPrinter } from '../virtual/virtual-printer.js';
import { Cable, type CableOptions, Chooser } from './cable.js';
import { FakeUsbDevice, type UsbDeviceOptions, type UsbFaults } from './usb-device.js';

/** The options of `FakeUsb.attach()`. Each flag is off by default. */
export interface UsbPlugOptions extends UsbDeviceOptions, CableOptions {
  /** It is allowed from the start and stays so, as by a policy. */
  granted?: boolean;
}

/** What a test can do to a cable. */
export interface Plug {
  /** Pulls the cable out. */
  unplug(): void;
  /** Plugs the cable in again. */
  plugIn(): void;
  /** Sends bytes to the page that the printer never sent. */
  inject(bytes: ArrayLike<number>): void;
}

/** What a test can do to a USB cable, and the faults that it can set. */
export type UsbPlug = Plug & UsbFaults;

interface Slot {
  options: UsbPlugOptions;
  device: FakeUsbDevice | undefined;
  granted: boolean;
}

const OPTIONS: OptionNames<UsbPlugOptions> = {
  deviceId: true,
  emptyReads: true,
  granted: true,
  oneWay: true,
  productId: true,
  productName: true,
  serialNumber: true,
  splitReplies: true,
  vendorClass: true,
  vendorId: true,
};

/**
 * A double of `navigator.usb`.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { FakeUsb } from 'thermal-receipt/testing';
 * import { usb } from 'thermal-receipt/usb';
 *
 * const fake = new FakeUsb();
 * fake.attach(virtual);
 * const printer = await Printer.connect(await usb.request({ api: fake.api }));
 * ```
 */
export class FakeUsb extends Chooser {
  readonly #slots: Slot[] = [];

  /** This double, typed for the `api` option or for `navigator.usb`. */
  get api(): USB {
    return this as unknown as USB;
  }

  /**
   * Plugs a printer in. While its power is off, it is not on the bus.
   *
   * @example
   * ```ts
   * import { FakeUsb } from 'thermal-receipt/testing';
   *
   * const plug = new FakeUsb().attach(virtual, { granted: true });
   * plug.unplug();
   * ```
   */
  attach(printer: VirtualPrinter, options: UsbPlugOptions = {}): UsbPlug {
    unknownOptions('FakeUsb.attach()', options, OPTIONS);
    const slot: Slot = { options, device: undefined, granted: options.granted ?? false };
    let plugged = true;
    const update = (): void => {
      const { device, granted } = slot;
      if ((plugged && printer.powered) === (device !== undefined)) return;
      slot.device = device ? undefined : new FakeUsbDevice(cable, options, plug);
      device?.remove();
      if (device && !device.serialNumber && !options.granted) slot.granted = false;
      if (granted)
        this.dispatchEvent(
          Object.assign(new Event(device ? 'disconnect' : 'connect'), { device: device ?? slot.device }),
        );
    };
    const cable = new Cable(printer, options, update);
    const setPlugged = (value: boolean) => (): void => {
      plugged = value;
      update();
    };
    const plug: UsbPlug = {
      refuse: undefined,
      stall: undefined,
      unplug: setPlugged(false),
      plugIn: setPlugged(true),
      inject: (bytes) => cable.reply(Uint8Array.from(bytes)),
    };
    this.#slots.push(slot);
    update();
    return plug;
  }

  /**
   * Stands in for WebUSB's chooser, which `usb.request()` calls. It picks the first match, and prefers one that is not
   * open.
   *
   * @throws A `DOMException`, as a browser does, if nothing matches or if `userGesture` or `userChooses` is false.
   * @example
   * ```ts
   * import { FakeUsb } from 'thermal-receipt/testing';
   *
   * const fake = new FakeUsb();
   * fake.attach(virtual);
   * const device = await fake.requestDevice({ filters: [] });
   * ```
   */
  async requestDevice({ filters }: USBDeviceRequestOptions): Promise<object | undefined> {
    const passes = ({ device, options }: Slot, filter: USBDeviceFilter): boolean =>
      (filter.classCode ?? (options.vendorClass ? 0xff : 7)) === (options.vendorClass ? 0xff : 7) &&
      (['vendorId', 'productId', 'serialNumber'] as const).every(
        (key) => (filter[key] ?? device?.[key]) === device?.[key],
      );
    const listed = this.#slots.filter(
      (slot) => slot.device && (!filters.length || filters.some((filter) => passes(slot, filter))),
    );
    const chosen = this.choose([...listed.filter((slot) => !slot.device?.opened), ...listed]);
    chosen.granted = true;
    return chosen.device;
  }

  /**
   * Lists the devices that are plugged in and allowed, as WebUSB does. `usb.granted()` calls it.
   *
   * @example
   * ```ts
   * import { FakeUsb } from 'thermal-receipt/testing';
   *
   * const fake = new FakeUsb();
   * fake.attach(virtual, { granted: true });
   * const [device] = await fake.getDevices();
   * ```
   */
  async getDevices(): Promise<object[]> {
    return this.#slots.flatMap(({ device, granted }) => (device && granted ? [device] : []));
  }
}
