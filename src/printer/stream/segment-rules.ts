// When the next segment of a job may go. `Sender` gathers the facts and does the waiting.

/** Where a segment stands towards a picture that is sent without a break. */
export type Place = 'outside-picture' | 'starts-picture' | 'in-picture';

export interface SegmentFacts {
  /** Whether the printer answers markers. */
  usesMarkers: boolean;
  /** Whether it is certain that it answers a marker only after printing what came before. */
  trustsMarkers: boolean;
  /** Whether the language allows markers inside a job that does not need them for flow control. */
  allowsMarkersInsideJob: boolean;
  /** Whether the link holds a write back while the printer's buffer is full. */
  backPressure: boolean;
  /** Whether the segment fits into the share of the buffer that may be unanswered. */
  fitsWindow: boolean;
  /** Whether the segment makes the printer reply or restart, which spoils the count of markers. */
  spoilsCount: boolean;
  place: Place;
}

export interface SegmentPlan {
  /**
   * What the markers must show before the segment goes.
   *
   * - `room`: the unanswered bytes leave room for it.
   * - `empty`: the printer has printed everything.
   * - `picture`: a restart during the picture would be noticed afterwards.
   */
  waitFor: 'nothing' | 'room' | 'empty' | 'picture';
  /** Whether markers stand between this job's segments. */
  isMarked: boolean;
  /** Whether the segment also waits for the estimate of the head's speed, because markers cannot protect the buffer. */
  isPaced: boolean;
}

export function planSegment(facts: SegmentFacts): SegmentPlan {
  const isMarked = facts.usesMarkers && (facts.allowsMarkersInsideJob || !facts.backPressure);
  const isProtected = isMarked && facts.fitsWindow && facts.trustsMarkers;
  return { waitFor: markerWaitFor(facts, isMarked), isMarked, isPaced: !isProtected };
}

function markerWaitFor(facts: SegmentFacts, isMarked: boolean): SegmentPlan['waitFor'] {
  if (!facts.usesMarkers) return 'nothing';
  if (facts.spoilsCount) return 'empty';
  if (facts.place === 'starts-picture') return 'picture';
  // A head that waits for data leaves a line across a picture, so nothing holds the rest of a picture back.
  if (!isMarked || facts.place === 'in-picture') return 'nothing';
  return facts.fitsWindow ? 'room' : 'empty';
}

export interface PictureFacts {
  backPressure: boolean;
  isSerialLine: boolean;
  usesMarkers: boolean;
  trustsMarkers: boolean;
  /** Whether the next marker's reply would show a restart that happened before it. */
  markersDetectRestarts: boolean;
  /** Whether a restart would show as a pause of the handshake line that the head is too fast to cause. */
  lineDetectsRestarts: boolean;
}

/**
 * Whether pictures go in tall bands with no marker between them. That needs back-pressure. On a serial line, which
 * stays open through a power cut, it also needs some other way to notice that cut, or the job would be `confirmed`.
 */
export function sendsPicturesUnbroken(facts: PictureFacts): boolean {
  if (!facts.backPressure) return false;
  const couldMissRestart = facts.isSerialLine && facts.usesMarkers && !facts.markersDetectRestarts;
  return !couldMissRestart || (facts.trustsMarkers && facts.lineDetectsRestarts);
}
