import type { Profile } from '../../profiles/types.js';

/** The head is assumed to be this much slower than its profile says, so that a small error does not overfill the buffer. */
const CAUTION = 1.04;
const MM_PER_INCH = 25.4;

/**
 * Estimates how full a printer's buffer is, from what was sent and the speed of the head. It counts only the time in
 * which the printer was running, because a stopped printer empties nothing.
 */
export class Pacer {
  readonly #msPerDot: number;
  /** What is thought to be in the buffer, with the head's time at which each part will have been printed. */
  #backlog: { bytes: number; doneAt: number }[] = [];
  /** The milliseconds for which the printer is known to have been running. */
  #headTime = 0;
  /** When the printer was last known to run, or undefined if it has stopped since. */
  #runningAt: number | undefined;

  constructor({ speed, dpi }: Profile) {
    this.#msPerDot = (CAUTION * 1000 * MM_PER_INCH) / (speed * dpi);
  }

  /** The milliseconds that the head needs to move the paper by `dots`. */
  timeFor(dots: number): number {
    return dots * this.#msPerDot;
  }

  /** Notes whether the printer is running. The time between two calls that both say so counts as printing time. */
  observe(now: number, running: boolean): void {
    if (running && this.#runningAt !== undefined) this.#headTime += now - this.#runningAt;
    this.#runningAt = running ? now : undefined;
    this.#backlog = this.#backlog.filter(({ doneAt }) => doneAt > this.#headTime);
  }

  /** Forgets the estimate, because the buffer is known to be empty or markers measure it from now on. */
  reset(): void {
    this.#backlog = [];
  }

  /** Notes that `bytes` were sent which move the paper by `dots`. */
  add(now: number, bytes: number, dots: number): void {
    const startAt = Math.max(this.#headTime + now - (this.#runningAt ?? now), this.#backlog.at(-1)?.doneAt ?? 0);
    this.#backlog.push({ bytes, doneAt: startAt + this.timeFor(dots) });
  }

  /** Milliseconds of printing until at most `bytes` are left in the buffer. */
  timeUntil(bytes: number): number {
    let left = 0;
    const lastToGo = this.#backlog.findLast((entry) => (left += entry.bytes) > bytes);
    return lastToGo ? Math.max(1, lastToGo.doneAt - this.#headTime) : 0;
  }
}
