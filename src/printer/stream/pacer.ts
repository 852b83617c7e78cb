import type { Profile } from '../../profiles/types.js';

/** The head is taken to be this much slower than its profile says. */
const CAUTION = 1.04;
const MM_PER_INCH = 25.4;

/**
 * Guesses how full the buffer of a printer is that does not say so. It runs on the head's time, which stands still
 * while the printer may have been stopped.
 */
export class Pacer {
  readonly #msPerDot: number;
  #backlog: { bytes: number; doneAt: number }[] = [];
  #headTime = 0;
  /** When the printer was last known to run, or undefined if it has stopped since. */
  #runningAt: number | undefined;

  constructor({ speed, dpi }: Profile) {
    this.#msPerDot = (CAUTION * 1000 * MM_PER_INCH) / (speed * dpi);
  }

  timeFor(dots: number): number {
    return dots * this.#msPerDot;
  }

  /** The time between two sightings of a running printer counts as printing time. */
  observe(now: number, running: boolean): void {
    if (running && this.#runningAt !== undefined) this.#headTime += now - this.#runningAt;
    this.#runningAt = running ? now : undefined;
    this.#backlog = this.#backlog.filter(({ doneAt }) => doneAt > this.#headTime);
  }

  /** The buffer is known to be empty, or is measured otherwise from now on. */
  reset(): void {
    this.#backlog = [];
  }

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
