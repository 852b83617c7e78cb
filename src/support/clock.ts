import { ignore } from './errors.js';
import { nextTask } from './slices.js';

/** Time, in milliseconds. Tests replace it to run hours in a moment. */
export interface Clock {
  /** Gives the present time. Only the difference between two such times has a meaning. */
  now(): number;
  /** Calls back once, and returns a function that cancels the call. */
  after(delay: number, callback: () => void): () => void;
}

/** Whether the tab is hidden. Browsers fire a hidden tab's timers at most once a second. */
export function isHidden(): boolean {
  return globalThis.document?.hidden === true;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  after(delay, callback) {
    let cancelled = false;
    const timer = setTimeout(() => {
      // In a hidden tab, Chrome slows a chain of timers down to one a minute. A task in between breaks the chain.
      if (isHidden()) void nextTask().then(() => cancelled || callback());
      else callback();
    }, delay);
    return () => {
      cancelled = true;
      clearTimeout(timer);
    };
  },
};

export function sleep(clock: Clock, delay: number): Promise<void> {
  return new Promise((resolve) => clock.after(delay, resolve));
}

/** Settles as `work` does, unless `limit` passes first. */
export function withDeadline<T>(clock: Clock, limit: number, work: Promise<T>, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(limit, () => reject(late()));
    work.finally(cancel).then(resolve, reject);
  });
}

/** Like `withDeadline`. If `opening` succeeds after the deadline, its result goes to `discard` to be closed. */
export async function openWithin<T>(
  clock: Clock,
  limit: number,
  opening: Promise<T>,
  late: () => Error,
  discard: (opened: T) => unknown,
): Promise<T> {
  try {
    return await withDeadline(clock, limit, opening, late);
  } catch (error) {
    opening.then(discard).catch(ignore);
    throw error;
  }
}
