import type { Clock } from './clock.js';

/** Lets code wait until some shared state changes. The code that changes the state calls `notify()`. */
export class ChangeSignal {
  readonly #clock: Clock;
  readonly #waiters = new Set<() => void>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  notify(): void {
    for (const wake of this.#waiters) wake();
  }

  /** Resolves at the next change, or after `limit` milliseconds. */
  next(limit: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel();
        this.#waiters.delete(wake);
        resolve();
      };
      const cancel = this.#clock.after(Math.max(1, limit), wake);
      this.#waiters.add(wake);
    });
  }

  /** Resolves with whether `condition` came true within `limit` milliseconds. */
  async until(condition: () => boolean, limit: number): Promise<boolean> {
    const end = this.#clock.now() + limit;
    while (!condition()) {
      if (this.#clock.now() >= end) return false;
      await this.next(end - this.#clock.now());
    }
    return true;
  }
}
