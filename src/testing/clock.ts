import type { Clock } from '../support/clock.js';
import { nextTask } from '../support/slices.js';

interface Timer {
  at: number;
  callback: (() => void) | undefined;
}

/** Lets every pending promise run. Node's `setImmediate` is much faster at that than a message. */
function settle(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return setImmediate ? new Promise((resolve) => setImmediate(resolve)) : nextTask();
}

/**
 * A clock that moves only when told to, and then jumps from timer to timer.
 *
 * @example
 * ```ts
 * import { Printer, preload } from 'thermal-receipt';
 * import { SimulatedClock, VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
 *
 * await preload();
 * const options = { profile: 'epson-tm-t20', clock: new SimulatedClock() };
 * const virtual = await VirtualPrinter.create(options);
 * const printer = await options.clock.run(Printer.connect(virtualTransport(virtual), options));
 * ```
 */
export class SimulatedClock implements Clock {
  #now = 0;
  /** They are sorted so that the timer that fires next is the last. */
  #timers: Timer[] = [];

  /**
   * Gives the simulated time in milliseconds. It starts at 0.
   *
   * @example
   * ```ts
   * const start = clock.now();
   * ```
   */
  now(): number {
    return this.#now;
  }

  /**
   * Calls back after `delay` simulated milliseconds, and returns a function that cancels the call.
   *
   * @example
   * ```ts
   * clock.after(500, () => virtual.set({ coverOpen: true }));
   * ```
   */
  after(delay: number, callback: () => void): () => void {
    const timer: Timer = { at: this.#now + Math.max(0, delay), callback };
    this.#timers.splice(this.#timers.findLastIndex((other) => other.at > timer.at) + 1, 0, timer);
    return () => {
      const index = this.#timers.lastIndexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  /**
   * Lets `duration` milliseconds pass.
   *
   * @example
   * ```ts
   * await clock.advance(60_000);
   * ```
   */
  advance(duration: number): Promise<void> {
    return this.run(new Promise((resolve) => this.after(duration, resolve)));
  }

  /**
   * Moves time on until `work` settles. Real work, such as loading code or pictures, goes on meanwhile while simulated
   * time races ahead; so call `preload()` first, and encode pictures beforehand.
   *
   * @throws Whatever `work` rejects with.
   * @example
   * ```ts
   * const { outcome } = await clock.run(printer.print(receipt));
   * ```
   */
  async run<T>(work: Promise<T>): Promise<T> {
    let settled = false;
    const stop = (): boolean => (settled = true);
    work.then(stop, stop);
    for (await settle(); !settled; await settle()) {
      const timer = this.#timers.pop();
      if (!timer) continue;
      this.#now = timer.at;
      timer.callback?.();
    }
    return work;
  }
}
