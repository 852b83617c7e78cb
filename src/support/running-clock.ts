import type { Clock } from './clock.js';

/**
 * A timer that fires later than this shows that the page was stalled. The limit is above one second, because a hidden
 * tab's timers are normally up to a second late.
 */
const STALL_MS = 1500;
/** Long waits are split into steps of this length, so that a stall in the middle of a wait is noticed. */
const STEP_MS = 1000;
/** A stall still advances the clock by this much, so that time passes even if every timer is late. */
const STALL_COUNTS_MS = 100;

/**
 * A clock that leaves out the time in which the page did not run, as during `alert()`, sleep or a freeze. The printer's
 * answers could not be read during that time, so it must not count towards a timeout.
 */
export class RunningClock implements Clock {
  readonly #base: Clock;
  /** The pending steps, with when each is due on the base clock. */
  readonly #steps = new Set<{ dueAt: number }>();
  #lastReadAt: number;
  #skipped = 0;

  constructor(base: Clock) {
    this.#base = base;
    this.#lastReadAt = base.now();
  }

  now(): number {
    const now = this.#base.now();
    if (now - this.#lastReadAt > STALL_MS && [...this.#steps].some(({ dueAt }) => now - dueAt > STALL_MS))
      this.#skipped += now - this.#lastReadAt - STALL_COUNTS_MS;
    this.#lastReadAt = now;
    return now - this.#skipped;
  }

  after(delay: number, callback: () => void): () => void {
    const end = this.now() + delay;
    const step = { dueAt: 0 };
    let cancelStep: () => void;
    const wait = (left: number): void => {
      const skipped = this.#skipped;
      const length = Math.min(left, STEP_MS);
      step.dueAt = this.#lastReadAt + length;
      cancelStep = this.#base.after(length, () => {
        const rest = end - this.now();
        if (rest > 0 && (left > length || this.#skipped > skipped)) return wait(rest);
        this.#steps.delete(step);
        callback();
      });
    };
    this.#steps.add(step);
    wait(delay);
    return () => {
      // This timer may be the only evidence of a stall that has just ended, so the clock is read before it is removed.
      this.now();
      this.#steps.delete(step);
      cancelStep();
    };
  }
}
