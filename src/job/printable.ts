import { encoderOf } from './encode.js';
import type { Job } from './job.js';
import { isBinary, refuseFile } from './wrong-content.js';
import type { ReceiptSource } from './snapshot.js';
import type { Language } from '../languages/language.js';
import type { StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { copyBytes } from '../support/bytes.js';
import type { CanvasModule } from '../support/canvas.js';
import { isRecord } from '../support/checks.js';
import { PrintError } from '../support/errors.js';

/** A `<thermal-receipt>`, the result of `fromHtml()`, receipt JSON, a job from `encode()`, or raw printer commands. */
export type Printable = ReceiptSource | Receipt | Job | Uint8Array | ArrayBuffer;

export function isJob(content: unknown): content is Job {
  return isRecord(content) && 'bytes' in content && 'profile' in content;
}

export function copyCommands(content: Uint8Array | ArrayBuffer): Uint8Array {
  const bytes = copyBytes(content);
  refuseFile(bytes);
  return bytes;
}

export function copyJob(job: Job): Job {
  if (isBinary(job.bytes) && Array.isArray(job.segments) && isRecord(job.profile))
    return { ...job, bytes: copyBytes(job.bytes) };
  throw new PrintError(
    'invalid-receipt',
    'This job is not as encode() made it: a job does not survive JSON. Pass the receipt, or its bytes as a Uint8Array.',
  );
}

export interface Target {
  profile: Profile;
  language: Language;
  logos: Promise<readonly StoredLogo[]>;
}

function checkSuits(job: Job, profile: Profile): Job {
  if (job.profile.language === profile.language && job.profile.width <= profile.width) return job;
  throw new PrintError(
    'invalid-profile',
    `The job was encoded for "${job.profile.id}", but the printer is a "${profile.id}". Encode it with the printer's profile.`,
  );
}

/** Takes its own copy of the content now, and returns a function that makes a job of it for any printer. */
export function snapshotContent(content: Printable, canvas?: CanvasModule): (target: Target) => Promise<Job> {
  if (isBinary(content)) {
    const bytes = copyCommands(content);
    return async ({ profile, language }) => ({ ...language.split(bytes, profile), warnings: [], profile });
  }
  if (isJob(content)) {
    const job = copyJob(content);
    return async ({ profile }) => checkSuits(job, profile);
  }
  const encode = encoderOf(content, canvas);
  return ({ profile, logos }) => encode(profile, logos);
}
