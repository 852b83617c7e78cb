// Which of several printers with the same ids, called twins, a device is. `TwinVerifier` gathers the facts.
import type { CandidateDevice } from '../../transports/transport.js';

export interface TwinFacts extends Pick<CandidateDevice, 'origin' | 'ruledOut'> {
  /** How many twins the shop has, this printer included. See `twinCount`. */
  count: number;
  /** Whether the app only guesses that this transport leads to the printer that an earlier page had. */
  isRemembered: boolean;
  /** Whether our own printer's serial number is known. */
  knowsSerialNumber: boolean;
  /** How many different serial numbers the twins have given. */
  serialNumbersSeen: number;
}

/**
 * The most twins that were ever seen at once, since one of them may be off now. A person's choice starts the count
 * again, or a printer that has left the shop would cost clicks for ever.
 */
export function twinCount({ origin, count }: Pick<CandidateDevice, 'origin' | 'count'>, storedCount: number): number {
  return origin === 'chosen' ? count : Math.max(count, storedCount);
}

/** `ask-serial-number` means that the device is opened, but gets no job until it has given our serial number. */
export function judgeCandidate(facts: TwinFacts): 'ours' | 'ask-serial-number' | 'needs-click' {
  if (isCertainlyOurs(facts)) return 'ours';
  // Clones may all give the same serial number, which then proves nothing.
  const serialNumbersDiffer = facts.serialNumbersSeen >= facts.count;
  return facts.knowsSerialNumber && serialNumbersDiffer ? 'ask-serial-number' : 'needs-click';
}

function isCertainlyOurs({ origin, count, ruledOut, isRemembered }: TwinFacts): boolean {
  if (origin === 'chosen') return true;
  // A new page knows nothing of the browser's device objects, so only a printer without twins is certain.
  if (isRemembered) return count === 1;
  // The device is the very object that we had, or every twin is known to be another device.
  return origin === 'same' || ruledOut >= count - 1;
}
