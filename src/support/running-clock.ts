import type { Clock } from './clock.js';

/** A timer that is later than this shows that the page did not run. A hidden tab's are up to a second late. */
const STALL_MS = 1500;
/** Long waits go in steps, so that a stall inside one shows. */
const STEP_MS = 1000;
/** What a stall counts for, so that time passes even if every timer is late. */
const STALL_COUNTS_MS = 100;

/**
 * Leaves out the time in which the page did not run, as during `alert()`, sleep or a freeze. The printer's answers
 * could not be read then, so that time is not its silence.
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
      // A stall that has just ended must be seen before the only timer that shows it is gone.
      this.now();
      this.#steps.delete(step);
      cancelStep();
    };
  }
}
