import { encodeFor } from '../job/encode.js';
import type { Job } from '../job/job.js';
import type { ReceiptSource } from '../job/snapshot.js';
import type { Language } from '../languages/language.js';
import type { StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { copyBytes } from '../support/bytes.js';
import type { CanvasModule } from '../support/canvas.js';
import { isRecord } from '../support/checks.js';
import { PrintError } from '../support/errors.js';

/** A `<thermal-receipt>`, receipt JSON, a job from `encode()`, or raw printer commands. */
export type Printable = ReceiptSource | Receipt | Job | Uint8Array | ArrayBuffer;

export function isBinary(content: unknown): content is Uint8Array | ArrayBuffer {
  return ArrayBuffer.isView(content) || content instanceof ArrayBuffer;
}

export function isJob(content: unknown): content is Job {
  return isRecord(content) && 'bytes' in content && 'profile' in content;
}

export interface Target {
  profile: Profile;
  language: Language;
  canvas: CanvasModule | undefined;
  logos: Promise<readonly StoredLogo[]>;
}

/** Takes its own copy of the content before it first waits. */
export async function toJob(content: Printable, { profile, language, canvas, logos }: Target): Promise<Job> {
  if (isBinary(content)) return { ...language.split(copyBytes(content), profile), warnings: [], profile };
  if (!isJob(content)) return encodeFor(content, profile, canvas, logos);
  if (content.profile.language !== profile.language || content.profile.width > profile.width)
    throw new PrintError(
      'invalid-profile',
      `The job was encoded for "${content.profile.id}", but the printer is a "${profile.id}". Encode it with the printer's profile.`,
    );
  return { ...content, bytes: copyBytes(content.bytes) };
}
