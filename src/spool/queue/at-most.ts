import { systemClock } from '../../support/clock.js';

/** Settles as `work` does, but resolves after `limit` milliseconds at the latest. */
export function atMost(limit: number, work: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = systemClock.after(limit, () => resolve(undefined));
    work.finally(cancel).then(resolve, reject);
  });
}
