// When a wait on an open link ends. `Channel.wait` gathers the facts and does the waiting.
import { HEAD_TIME_FACTOR, JOB_POLL_MS, WAIT_FOR_PERSON_MS } from '../time-limits.js';

/** A stopped printer keeps each poll in its buffer. More polls than this take a share of it that matters. */
export const MANY_POLLS = 40;

export interface PatienceFacts {
  timeout: number;
  /** How long the head is expected to need for what it has been sent. */
  headTime: number;
  /** Whether the printer may be waiting for paper without being able to say so. */
  mayHideStop: boolean;
}

/** How long a running printer may show no progress. */
export function patienceFor({ timeout, headTime, mayHideStop }: PatienceFacts): number {
  return Math.max(timeout, mayHideStop ? WAIT_FOR_PERSON_MS : 0) + HEAD_TIME_FACTOR * headTime;
}

export interface StoppedFacts {
  now: number;
  patience: number;
  /** When the printer last gave its status. */
  statusAt: number;
  /** Whether a poll would reach the stopped printer and be answered. */
  answersPolls: boolean;
  pollInterval: number;
}

/**
 * The deadline while the printer says that it has stopped. A person can clear the cause, so the patience does not
 * start to run while the printer is believed to be there. One that answers polls is believed until a poll is overdue.
 * One that cannot answer is believed for as long as a person may take.
 */
export function deadlineWhileStopped({ now, patience, statusAt, answersPolls, pollInterval }: StoppedFacts): number {
  const believedUntil = statusAt + (answersPolls ? pollInterval : WAIT_FOR_PERSON_MS);
  return Math.min(now, believedUntil) + patience;
}

export interface IntervalFacts {
  /** Whether the printer reports changes by itself. */
  reportsChanges: boolean;
  pollsWhileStopped: number;
  /** The language's interval for a printer that need not be asked often. */
  slowInterval: number;
  /** How many polls in a row have had no answer. */
  missedPolls: number;
}

/** The pause between polls during a wait. */
export function pollIntervalFor({
  reportsChanges,
  pollsWhileStopped,
  slowInterval,
  missedPolls,
}: IntervalFacts): number {
  // Only a second miss shows a power cut, so the next poll must come before the printer can be back.
  if (missedPolls === 1) return JOB_POLL_MS;
  return reportsChanges || pollsWhileStopped > MANY_POLLS ? slowInterval : JOB_POLL_MS;
}

export interface PollFacts {
  /** Whether a poll could be sent now. */
  canPoll: boolean;
  hasRealTimeStatus: boolean;
  /** Whether the printer has given a status on this link. */
  hasGivenStatus: boolean;
  isStopped: boolean;
  /** The time since the last poll or the last byte from the printer. */
  quietFor: number;
  pollInterval: number;
}

/**
 * Whether to ask for the status now. A printer that has never given one is not asked. Without real-time status, the
 * reply would wait behind the job, so such a printer is asked only to learn that it runs again.
 */
export function isPollDue(facts: PollFacts): boolean {
  const isUseful = facts.hasRealTimeStatus ? facts.hasGivenStatus : facts.isStopped;
  return facts.canPoll && isUseful && facts.quietFor >= facts.pollInterval;
}

export interface WaitFacts {
  /** Whether the printer has skipped a marker that this wait depends on. */
  isMarkerLost: boolean;
  isDone: boolean;
  hasLinkFailed: boolean;
  isAborted: boolean;
  isPastDeadline: boolean;
  /** Whether a poll has been answered with an unrecoverable fault. */
  isBroken: boolean;
}

export type WaitEnd = 'data-lost' | 'done' | 'link-failed' | 'aborted' | 'timeout' | 'printer-error';

/** How the wait ends, or undefined if it goes on. */
export function endOfWait(facts: WaitFacts): WaitEnd | undefined {
  // Later replies can fill the count of markers, so a lost one must be seen before `done`.
  if (facts.isMarkerLost) return 'data-lost';
  // What was done before the link failed or the signal fired still counts as done.
  if (facts.isDone) return 'done';
  if (facts.hasLinkFailed) return 'link-failed';
  if (facts.isAborted) return 'aborted';
  if (facts.isPastDeadline) return 'timeout';
  return facts.isBroken ? 'printer-error' : undefined;
}
