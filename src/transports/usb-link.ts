import { copyBytes } from '../support/bytes.js';
import { type Clock, sleep } from '../support/clock.js';
import { ignore, nameOf, PrintError } from '../support/errors.js';
import type { Link, LinkListener } from './transport.js';

export interface Endpoints {
  out: USBEndpoint;
  in: USBEndpoint | undefined;
}

/** The pause after an empty read doubles up to this, so that an idle printer costs little CPU time. */
const IDLE_MS = { first: 2, longest: 50 };
/** A single read can fail on a healthy link. After this many failures in a row, the link counts as lost. */
const READ_FAILURES = 5;

export class UsbLink implements Link {
  readonly twoWay: boolean;
  readonly backPressure = true;
  readonly #device: USBDevice;
  readonly #out: number;
  readonly #stopWatching: () => void;
  #closed = false;

  constructor(api: USB, device: USBDevice, endpoints: Endpoints, listener: LinkListener, clock: Clock) {
    this.#device = device;
    this.#out = endpoints.out.endpointNumber;
    this.twoWay = endpoints.in !== undefined;
    const onDisconnect = (event: USBConnectionEvent): void =>
      void (event.device === device && listener.lost('it was unplugged or switched off'));
    api.addEventListener('disconnect', onDisconnect);
    this.#stopWatching = () => api.removeEventListener('disconnect', onDisconnect);
    if (endpoints.in)
      this.#read(endpoints.in, listener, clock).catch((cause: unknown) => this.#closed || listener.lost(cause));
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length;) {
      const { status, bytesWritten } = await this.#device.transferOut(this.#out, rest as Uint8Array<ArrayBuffer>);
      // Chromium reports the full length even after a stall, so it is unknown where to resume.
      if (status !== 'ok' || !bytesWritten) {
        await this.#device.clearHalt('out', this.#out).catch(ignore);
        throw new PrintError('data-lost', 'The printer stalled a USB transfer, so part of the data may be missing.');
      }
      rest = rest.subarray(bytesWritten);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#stopWatching();
    await this.#device.close().catch(ignore);
  }

  /** All reads go through this one loop, because a transfer cannot be cancelled and an abandoned one takes the next reply. */
  async #read({ endpointNumber, packetSize }: USBEndpoint, listener: LinkListener, clock: Clock): Promise<void> {
    let pause = IDLE_MS.first;
    let failures = 0;
    while (!this.#closed) {
      let data: DataView | undefined;
      try {
        const result = await this.#device.transferIn(endpointNumber, packetSize);
        if (result.status === 'stall') await this.#device.clearHalt('in', endpointNumber);
        data = result.data;
        failures = 0;
      } catch (error) {
        if (!['NetworkError', 'TimeoutError'].includes(nameOf(error)) || ++failures > READ_FAILURES) throw error;
      }
      if (data?.byteLength) {
        listener.data(copyBytes(data));
        pause = IDLE_MS.first;
      } else {
        // Some printers answer every idle read at once with an empty packet.
        await sleep(clock, pause);
        pause = Math.min(pause * 2, IDLE_MS.longest);
      }
    }
  }
}
