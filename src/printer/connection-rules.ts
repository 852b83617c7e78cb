// When a job stops waiting for a link that is down.
import { WAIT_FOR_PERSON_MS } from './time-limits.js';

export interface LinkFacts {
  now: number;
  timeout: number;
  /** When the job was asked for. */
  askedAt: number;
  /** When the link went down. */
  lostAt: number;
  /** Whether the state is `needs-click` now. */
  needsClick: boolean;
  /** When an attempt to reconnect last failed with `needs-click`. */
  neededClickAt: number;
}

/** The time at which a job fails if the link is still down. */
export function linkDeadline({ now, timeout, askedAt, lostAt, needsClick, neededClickAt }: LinkFacts): number {
  // Twins that try each other's devices leave `needs-click` for a moment, which must not fail their jobs.
  const waitsForPerson = needsClick || now < neededClickAt + timeout;
  return Math.max(askedAt, lostAt) + (waitsForPerson ? WAIT_FOR_PERSON_MS : timeout);
}
