import { type Clock, systemClock } from '../../support/clock.js';

/** Settles as `work` does, but resolves after `limit` milliseconds at the latest. */
export function atMost(limit: number, work: Promise<unknown>, clock: Clock = systemClock): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(limit, () => resolve(undefined));
    work.finally(cancel).then(resolve, reject);
  });
}
