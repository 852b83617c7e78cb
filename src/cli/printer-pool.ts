import type { LinkTraits, PrinterSettings } from '../bridge/messages.js';
import { Printer } from '../printer/printer.js';
import type { ConnectOptions } from '../printer/types.js';
import { abortError, ignore, type PrintError } from '../support/errors.js';
import type { DevicePort, UseOptions } from './device-port.js';
import { PortTransport } from './port-transport.js';

/** All that decides how a client's jobs are sent. Clients with equal set-ups share one `Printer`. */
export interface Setup extends PrinterSettings {
  /** The printer's name on the bridge, which may also show its model. */
  name: string;
  traits: LinkTraits;
}

export interface PoolOptions extends Pick<ConnectOptions, 'clock' | 'storage'> {
  /** Names the device in stored records, so that all of its names share them. */
  address: string;
  onChange(): void;
}

interface Member {
  transport: PortTransport;
  printer?: Printer;
}

type RealTimeCall = (printer: Printer) => Promise<void>;

/** A shop has one or two set-ups. A developer who tries many profiles must not fill the memory. */
const MAX_MEMBERS = 8;

const keyOf = ({ name, profile, timeout, answers }: Setup): string => JSON.stringify([name, profile, timeout, answers]);

/** The bridge's `Printer`s for one device, one for each set-up. They use the device one task at a time. */
export class PrinterPool {
  /** The `Printer` that has used the device last, and so knows its status. */
  latest: { printer: Printer; setup: Setup } | undefined;
  readonly #port: DevicePort;
  readonly #options: PoolOptions;
  /** In the order of their last use. */
  readonly #members = new Map<string, Member>();
  /** The `Printer` whose task is running, and the real-time calls that it was given meanwhile. */
  #running: { printer: Printer; calls: Promise<void>[] } | undefined;
  /** Real-time calls that wait for the next task to get the device. */
  readonly #waitingCalls = new Set<RealTimeCall>();

  constructor(port: DevicePort, options: PoolOptions) {
    this.#port = port;
    this.#options = options;
  }

  printerFor(setup: Setup): Printer | undefined {
    return this.#members.get(keyOf(setup))?.printer;
  }

  /**
   * Runs `task` after all earlier ones. It settles as soon as the task does, but the device passes on only when the
   * `Printer` is idle: an aborted job rejects at once, and then still has to end its last command.
   */
  run<T>(setup: Setup, options: UseOptions, task: (printer: Printer) => Promise<T>, isRetry = false): Promise<T> {
    const { signal } = options;
    const member = this.#memberFor(setup);
    return new Promise((resolve, reject) => {
      const onAbort = (): void => reject(abortError(signal as AbortSignal));
      signal?.addEventListener('abort', onAbort);
      const use = async (isKept: boolean): Promise<void> => {
        member.transport.resume(isKept);
        const printer = await this.#connect(member, setup).catch((error: PrintError) => {
          if (isRetry || error.code !== 'disconnected') throw error;
        });
        // From here on, only the task knows whether anything has been sent.
        signal?.removeEventListener('abort', onAbort);
        // The device went away while a new `Printer` was connecting, so the task waits for it as for any absent device.
        if (!printer) return resolve(this.run(setup, options, task, true));
        const calls = [task(printer).then(resolve, reject)];
        if (!setup.traits.queued) this.#running = { printer, calls };
        for (const call of this.#running ? [...this.#waitingCalls] : []) calls.push(call(printer));
        while (calls.length) await calls.shift();
        this.#running = undefined;
        await printer.idle();
      };
      void this.#port.use(member.transport, options, use).catch(reject).finally(this.#options.onChange);
    });
  }

  /** Runs `work` beside the task that has the device, since the drawer must open while a job waits for paper. */
  runInRealTime(setup: Setup, work: RealTimeCall): Promise<void> {
    return new Promise((resolve, reject) => {
      const call: RealTimeCall = (printer) => {
        this.#waitingCalls.delete(call);
        return work(printer).then(resolve, reject);
      };
      if (this.#running) return void this.#running.calls.push(call(this.#running.printer));
      this.#waitingCalls.add(call);
      const alone = async (printer: Printer): Promise<void> => {
        if (!this.#waitingCalls.delete(call)) return;
        // The printer may have stopped since its last status, and then only a real-time command reaches it.
        await printer.checkStatus();
        await printer.idle();
        await call(printer);
      };
      this.run(setup, { patience: setup.timeout }, alone).catch((error: unknown) => {
        this.#waitingCalls.delete(call);
        reject(error);
      });
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.#members.values()].map(({ printer }) => printer?.close()));
  }

  #memberFor(setup: Setup): Member {
    const key = keyOf(setup);
    const info = { link: 'bridge', name: setup.name, serialNumber: this.#options.address };
    const member = this.#members.get(key) ?? { transport: new PortTransport(this.#port, info, setup.traits) };
    this.#members.delete(key);
    this.#members.set(key, member);
    // While the port is in use, any member may have a task waiting.
    for (const [oldKey, { printer }] of this.#members) {
      if (this.#members.size <= MAX_MEMBERS || this.#port.isInUse) break;
      this.#members.delete(oldKey);
      printer?.close().catch(ignore);
    }
    return member;
  }

  async #connect(member: Member, setup: Setup): Promise<Printer> {
    const { clock, storage, onChange } = this.#options;
    const { profile, timeout, answers } = setup;
    if (!member.printer) {
      const options = { profile, timeout, answers, clock, storage, pollsStatus: false };
      member.printer = await Printer.connect(member.transport, options);
      for (const type of ['statechange', 'statuschange'] as const) member.printer.addEventListener(type, onChange);
    } else if (member.printer.state !== 'connected') {
      // If this fails, the task waits for the printer as it would on any other link.
      await member.printer.reconnect(member.transport).catch(ignore);
    }
    this.latest = { printer: member.printer, setup };
    onChange();
    return member.printer;
  }
}
