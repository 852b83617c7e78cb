import type { Language } from '../languages/language.js';
import type { StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { copyBytes, isBinary } from '../support/bytes.js';
import type { CanvasModule } from '../support/canvas.js';
import { isRecord } from '../support/checks.js';
import { PrintError } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';
import { encoderOf } from './encode.js';
import type { Job } from './job.js';
import {
  type Draft,
  isDraft,
  type ParsedReceipt,
  READ,
  readReceipt,
  type ReceiptSource,
  sourceOf,
  paperKey,
} from './snapshot.js';
import { endWarmUp } from './warm-up.js';
import { refuseFile } from './wrong-content.js';

/** A `<thermal-receipt>`, the result of `fromHtml()`, receipt JSON, a job from `encode()`, or raw printer commands. */
export type Printable = ReceiptSource | Receipt | Job | Uint8Array | ArrayBuffer;

/** The library's own copy of a `Printable`. Only the pixels of a receipt's pictures are still shared with the app. */
export type ContentCopy = { bytes: Uint8Array } | { job: Job } | { receipt: ParsedReceipt | Draft };

/** The printer that a job is made for. */
export interface Target {
  profile: Profile;
  language: Language;
  /** Set if the profile is a guess. */
  warning?: Warning;
  logos: Promise<readonly StoredLogo[]>;
}

function isJob(content: unknown): content is Job {
  return isRecord(content) && 'bytes' in content && 'profile' in content;
}

/** Checks and copies the content. It is synchronous, so that later changes by the app do not reach the paper. */
export function copyContent(content: Printable): ContentCopy {
  if (isBinary(content)) {
    const bytes = copyBytes(content);
    refuseFile(bytes);
    return { bytes };
  }
  if (!isJob(content)) {
    endWarmUp();
    return { receipt: readReceipt(content) };
  }
  if (isBinary(content.bytes) && Array.isArray(content.segments) && isRecord(content.profile))
    return { job: { ...content, bytes: copyBytes(content.bytes) } };
  throw new PrintError(
    'invalid-receipt',
    'This job is not as encode() made it: a job does not survive JSON. Pass the receipt, or its bytes as a Uint8Array.',
  );
}

/** Returns a copy in a form that `print()` takes, for content that has to wait until a printer is connected. */
export function copyAsPrintable(content: Printable): Printable {
  const copy = copyContent(content);
  if ('bytes' in copy) return copy.bytes;
  if ('job' in copy) return copy.job;
  const parsed = copy.receipt;
  if (isDraft(parsed) || READ in content) return sourceOf(content as ReceiptSource, () => parsed);
  // The clone copies the pixels of receipt JSON. Jest's simulated DOM has no structuredClone, so they stay shared there.
  return globalThis.structuredClone?.(parsed.receipt) ?? parsed.receipt;
}

function checkProfileMatches(job: Job, { profile, warning }: Target): Job {
  // A guessed width says less of the printer than the profile that the app has encoded for.
  const fitsWidth = warning || job.profile.width <= profile.width;
  // A job for other labels would be clipped, or would run over the next label.
  const suitsPaper = profile.label ? paperKey(job.profile) === paperKey(profile) : fitsWidth;
  if (job.profile.language === profile.language && suitsPaper) return job;
  throw new PrintError(
    'invalid-profile',
    `The job was encoded for "${job.profile.id}", but the printer is a "${profile.id}". Encode it with the printer's profile.`,
  );
}

/** Takes a snapshot of the content now, and returns a function that makes a job of it for any printer. */
export function snapshotContent(content: Printable, canvas?: CanvasModule): (target: Target) => Promise<Job> {
  const takenAt = performance.now();
  const copy = copyContent(content);
  if ('bytes' in copy)
    return async ({ profile, language }) => ({ ...language.split(copy.bytes, profile), warnings: [], profile });
  if ('job' in copy) return async (target) => checkProfileMatches(copy.job, target);
  const encode = encoderOf(copy.receipt, canvas, takenAt);
  return ({ profile, logos }) => encode(profile, logos);
}
