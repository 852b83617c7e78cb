import { isFinished, type JobRecord } from './record.js';

const DAY_MS = 86_400_000;
/** A longer gap between two dates may be a jump of the clock. */
const CREDIBLE_GAP_MS = DAY_MS;

/**
 * The finished jobs whose ids may be forgotten. `records` are all of a spool's, in the order of submission.
 *
 * The date alone cannot show a job's age: a kiosk may start in 1970, or be set a year ahead by mistake. So the age must
 * also add up from the gaps between the later jobs, each of which counts for a day at most, or for as long as the spool
 * was seen to run.
 */
export function expired(records: readonly JobRecord[], now: number, keepDays: number): JobRecord[] {
  const keep = keepDays * DAY_MS;
  const found: JobRecord[] = [];
  let sinceSubmitted = 0;
  let next = now;
  for (const record of records.toReversed()) {
    const { submittedAt, updatedAt, newestFor = 0 } = record;
    sinceSubmitted += Math.max(newestFor, Math.min(next - submittedAt, CREDIBLE_GAP_MS));
    next = submittedAt;
    const sinceFinished = sinceSubmitted - Math.max(0, updatedAt - submittedAt);
    // The extra gap is what one jump can have added.
    if (isFinished(record) && now - updatedAt > keep && sinceFinished > keep + CREDIBLE_GAP_MS) found.push(record);
  }
  return found;
}
