import { isFinished, type JobRecord } from './record.js';

const DAY_MS = 86_400_000;
/** A longer gap between two dates may be a jump of the clock. */
const CREDIBLE_GAP_MS = DAY_MS;

/**
 * The finished jobs whose ids may be forgotten. `records` are all of a spool's, in the order of submission.
 *
 * The date alone cannot show a job's age: a kiosk may start in 1970, or be set a year ahead by mistake. So the age must
 * also be confirmed by adding up the gaps between the later jobs. Each gap counts for a day at most, or for as long as
 * the spool is known to have run during it.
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
    // One jump of the clock can have added a whole gap, so the age must exceed the limit by that much.
    if (isFinished(record) && now - updatedAt > keep && sinceFinished > keep + CREDIBLE_GAP_MS) found.push(record);
  }
  return found;
}
