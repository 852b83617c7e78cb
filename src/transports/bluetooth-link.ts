import { copyBytes } from '../support/bytes.js';
import { type Clock, sleep } from '../support/clock.js';
import { messageOf, nameOf } from '../support/errors.js';
import { SILENCE_ADVICE_BY_LINK } from './advice.js';
import type { Link, LinkListener } from './transport.js';

export interface Characteristics {
  write: BluetoothRemoteGATTCharacteristic;
  /** Undefined if notifications could not be started. */
  notify: BluetoothRemoteGATTCharacteristic | undefined;
}

export interface Pacing {
  packetSize?: number;
  packetDelay?: number;
}

/** Every link carries 20 bytes. No API tells whether it carries more, and a longer write without response is cut off. */
const SAFE_PACKET_BYTES = 20;

/** A write with response may be longer, because the Bluetooth stack either splits it or refuses it with an error. */
const ACKNOWLEDGED_PACKET_BYTES = 180;

export class BluetoothLink implements Link {
  readonly twoWay: boolean;
  /** The radio module acknowledges a packet whether or not the printer behind it has room. */
  readonly backPressure = false;
  readonly silenceAdvice = SILENCE_ADVICE_BY_LINK.bluetooth;
  readonly #device: BluetoothDevice;
  readonly #characteristic: BluetoothRemoteGATTCharacteristic;
  readonly #packetDelay: number;
  readonly #clock: Clock;
  readonly #listening = new AbortController();
  #packetSize: number;

  constructor(
    device: BluetoothDevice,
    { write, notify }: Characteristics,
    pacing: Pacing,
    listener: LinkListener,
    clock: Clock,
    onClose: () => void,
  ) {
    const { signal } = this.#listening;
    signal.addEventListener('abort', onClose);
    this.#device = device;
    this.#characteristic = write;
    this.#packetSize = pacing.packetSize ?? (write.properties.write ? ACKNOWLEDGED_PACKET_BYTES : SAFE_PACKET_BYTES);
    this.#packetDelay = pacing.packetDelay ?? 0;
    this.#clock = clock;
    this.twoWay = notify !== undefined;
    (device as EventTarget).addEventListener(
      'gattserverdisconnected',
      () => listener.lost('it is switched off or out of range'),
      { signal },
    );
    (notify as EventTarget | undefined)?.addEventListener(
      'characteristicvaluechanged',
      () => notify?.value && listener.data(copyBytes(notify.value)),
      { signal },
    );
  }

  /** Each packet is awaited, since GATT takes one operation at a time. */
  async write(bytes: Uint8Array): Promise<void> {
    const characteristic = this.#characteristic;
    for (let at = 0; at < bytes.length;) {
      const packet = copyBytes(bytes.subarray(at, at + this.#packetSize));
      try {
        await (characteristic.properties.write
          ? characteristic.writeValueWithResponse(packet)
          : characteristic.writeValueWithoutResponse(packet));
        at += packet.length;
      } catch (error) {
        // A packet that was refused for its length was not taken, so it is safe to send it again in smaller ones.
        const tooLong = nameOf(error) === 'InvalidModificationError' || /length/i.test(messageOf(error));
        if (!tooLong || packet.length <= SAFE_PACKET_BYTES) throw error;
        this.#packetSize = Math.max(SAFE_PACKET_BYTES, packet.length >> 1);
      }
      if (this.#packetDelay) await sleep(this.#clock, this.#packetDelay);
    }
  }

  close(): Promise<void> {
    this.#listening.abort();
    this.#device.gatt?.disconnect();
    return Promise.resolve();
  }
}
