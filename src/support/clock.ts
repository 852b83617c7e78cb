/** Time, in milliseconds. Tests replace it to run hours in a moment. */
export interface Clock {
  now(): number;
  /** Calls back once, and returns a function that cancels the call. */
  after(delay: number, callback: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  after(delay, callback) {
    const timer = setTimeout(callback, delay);
    return () => clearTimeout(timer);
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
