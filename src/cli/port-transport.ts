import type { LinkTraits } from '../bridge/messages.js';
import type { PrintError } from '../support/errors.js';
import { SILENCE_ADVICE_BY_LINK } from '../transports/advice.js';
import type { DeviceInfo, Link, LinkListener, Transport } from '../transports/transport.js';
import type { DevicePort, PortUser } from './device-port.js';

export function silenceAdviceFor({ serial, socket }: LinkTraits): string | undefined {
  if (serial) return SILENCE_ADVICE_BY_LINK.serial;
  return socket ? SILENCE_ADVICE_BY_LINK.socket : undefined;
}

/**
 * Joins one `Printer` to a `DevicePort`. The link stays open while the port lets the device go and connects again, so
 * the `Printer` keeps what it has learnt of the device.
 */
export class PortTransport implements Transport, PortUser {
  readonly info: DeviceInfo;
  readonly #port: DevicePort;
  readonly #traits: LinkTraits;
  #listener: LinkListener | undefined;
  #seenInterruptions: number;

  constructor(port: DevicePort, info: DeviceInfo, traits: LinkTraits) {
    this.info = info;
    this.#port = port;
    this.#traits = traits;
    this.#seenInterruptions = port.interruptions;
  }

  async open(listener: LinkListener): Promise<Link> {
    await this.#port.reconnect(this);
    this.#listener = listener;
    const { twoWay, serial, queued } = this.#traits;
    return {
      twoWay,
      backPressure: !serial,
      isSerialLine: serial,
      isSystemQueue: queued,
      silenceAdvice: silenceAdviceFor(this.#traits),
      write: (bytes) => this.#port.write(this, bytes),
      close: async () => {
        this.#listener = undefined;
        await this.#port.disconnect(this);
      },
    };
  }

  /** Called at the start of each use of the port. */
  resume(isKept: boolean): void {
    const { interruptions } = this.#port;
    if (!isKept) this.#listener?.usedByOthers?.(interruptions > this.#seenInterruptions);
    this.#seenInterruptions = interruptions;
  }

  data(bytes: Uint8Array): void {
    this.#listener?.data(bytes);
  }

  lost(error: PrintError): void {
    this.#listener?.lost(error);
  }
}
