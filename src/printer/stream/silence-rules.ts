// What a printer's replies, or its silence, mean. `Synchroniser` asks the printer, and these functions decide.
//
// A poll asks for the status, and most printers answer it at once. A marker is a query that the printer answers only when
// it has processed all that came before. Padding completes a half-received command, and otherwise prints nothing.
import type { SyncResult } from '../../languages/protocol.js';
import type { Contact } from '../session.js';
import { IDLE_POLL_MS, SOCKET_BACKOFF_MS } from '../time-limits.js';

/**
 * What is known of the printer on one link. `contactIn` reduces it to the public `contact`, and the part that outlives
 * the link is the `ReplyCapability` in device/device-record.ts.
 *
 * - `unsynced`: it may be inside a command, or owe old replies. It is resynchronised before the next job.
 * - `counted`: it answers markers, and the count of its replies is right. Jobs are `confirmed`.
 * - `status-only`: it gives its status, but answers no marker. Jobs are `sent`.
 * - `away`: it is known to answer, and is silent. Jobs wait for it.
 * - `unheard`: it should be able to answer, and never has. Jobs are sent to it anyway.
 * - `one-way`: the link or the model has no way to answer. Jobs are `sent`.
 */
export type Phase = 'unsynced' | 'counted' | 'status-only' | 'away' | 'unheard' | 'one-way';

/** One attempt to resynchronise is a status poll, then a burst of markers, and sometimes a second poll. */
export interface SyncFacts {
  answeredPoll: boolean;
  markers: SyncResult;
  /** It is read only where `needsSecondPoll` is true. */
  answeredSecondPoll: boolean;
  /** Whether an earlier attempt has failed, so that this one began with padding. */
  isRetry: boolean;
  /** Whether more padding is not worth its time. */
  isPaddingExhausted: boolean;
  isStopped: boolean;
  /** Whether the printer has answered before, or the app says that it answers. */
  expectsReplies: boolean;
  /** Whether it has ever answered a marker of this `Printer`. */
  hasAnsweredMarkers: boolean;
  /** Whether it has answered a marker on this link, even if not all of them. */
  hasMarkerRepliesOnLink: boolean;
  /** Whether it has answered a kind of marker before that it has left unanswered now. */
  lacksKnownMarker: boolean;
}

/** Unanswered markers show that a printer has none only if it is still there afterwards, so it is polled again. */
export function needsSecondPoll({ answeredPoll, markers }: Pick<SyncFacts, 'answeredPoll' | 'markers'>): boolean {
  return markers === 'ignored' || (markers === 'silent' && answeredPoll);
}

/** The phase after one attempt. With `unsynced` or `away`, the caller pads the printer and tries again. */
export function phaseAfterSync(facts: SyncFacts): Phase {
  if (facts.markers === 'answered') {
    // A busy clone answers some markers as they arrive. Only the other kind, by its silence, shows that it is busy.
    return facts.lacksKnownMarker && !facts.isPaddingExhausted ? 'unsynced' : 'counted';
  }
  if (!needsSecondPoll(facts)) {
    // The printer has said nothing at all. One that is known to answer must be off or unplugged.
    if (facts.expectsReplies) return 'away';
    // Any other may have taken the queries for the data of an unfinished command, until it has been padded.
    return facts.isRetry ? 'unheard' : 'unsynced';
  }
  if (!facts.answeredSecondPoll) return 'away';
  // The printer is there and has answered no marker. Before padding, a half-received command may have swallowed them.
  if (!facts.isRetry) return 'unsynced';
  // A stopped printer has not reached them yet. One that has answered markers before must still be busy.
  if (facts.isStopped || facts.hasAnsweredMarkers) return 'unsynced';
  // A printer that has answered some markers on this link did not ignore the rest: its full buffer dropped them.
  const ignoresMarkers = facts.markers === 'ignored' && !facts.hasMarkerRepliesOnLink;
  return ignoresMarkers || facts.isPaddingExhausted ? 'status-only' : 'unsynced';
}

export interface PhaseFacts {
  isMarkerLost: boolean;
  /** Whether anything has arrived since the phase began. */
  hasNewReplies: boolean;
  /** Whether a marker has been answered since the phase began. */
  hasNewMarkerReplies: boolean;
}

/** Whether a job may start in this phase. A conclusion that rests on silence ends as soon as the printer contradicts it. */
export function isPhaseValid(phase: Phase, facts: PhaseFacts): boolean {
  switch (phase) {
    case 'counted':
      return !facts.isMarkerLost;
    case 'status-only':
      return !facts.hasNewMarkerReplies;
    case 'unheard':
      return !facts.hasNewReplies;
    case 'one-way':
      return true;
    case 'unsynced':
    case 'away':
      return false;
  }
}

export interface ContactFacts {
  /** Whether both the link and the model have a way to answer. */
  canAnswer: boolean;
  expectsReplies: boolean;
  /** The app's `answers` option. */
  answersOption: boolean | undefined;
}

/** The public `contact` of a printer in this phase. */
export function contactIn(phase: Phase, { canAnswer, expectsReplies, answersOption }: ContactFacts): Contact {
  if (!canAnswer) return 'one-way';
  if (phase === 'away') return 'away';
  if (expectsReplies) return 'answering';
  return answersOption === false ? 'one-way' : 'unheard';
}

/** The pause between polls of an idle printer that has been silent for `silentFor`. On a socket, it doubles each time. */
export function silentPollInterval(phase: Phase, silentFor: number, isSocket: boolean): number {
  if (isSocket && silentFor >= SOCKET_BACKOFF_MS.after) return Math.min(silentFor, SOCKET_BACKOFF_MS.longest);
  return phase === 'unheard' ? IDLE_POLL_MS.unheard : IDLE_POLL_MS.usual;
}
