// Checks that a job suits the printer, at `submit()` and again just before it prints.
import { encodeFor } from '../job/encode.js';
import type { Job } from '../job/job.js';
import type { ReceiptSource } from '../job/snapshot.js';
import type { Printable } from '../job/printable.js';
import { LogoRecord } from '../printer/logos/logo-record.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import { defaultStore } from '../support/storage.js';
import type { DeviceInfo } from '../transports/transport.js';
import { fromStored, toStored } from './content.js';
import { atMost } from './queue/at-most.js';
import { checkEncodable } from './queue/check-encodable.js';
import type { PreparedJob } from './queue/job-queue.js';
import type { StoredContent } from './queue/record.js';

/** The check at `submit()` may wait for code or a font that never comes. After this long, the job is stored unchecked. */
const CHECK_TIMEOUT_MS = 10_000;

/** What to hand to a printer of this profile. */
export function printable(content: StoredContent, profile: Profile): Printable {
  if ('receipt' in content) return fromStored(content);
  const { bytes, language = profile.language, width = profile.width } = content;
  if (language === profile.language && width <= profile.width) return bytes;
  throw new PrintError(
    'invalid-profile',
    `The job was encoded for ${language} and ${width} dots, but the printer has ${profile.language} and ${profile.width}. Submit the receipt instead of a job.`,
  );
}

async function checkPrintable(content: StoredContent, profile: Profile | undefined): Promise<void> {
  if ('receipt' in content) await checkEncodable(fromStored(content), profile, { blocks: content.receipt.content });
  else if (profile) printable(content, profile);
}

/**
 * Copies the content synchronously, and rejects what `print()` would reject. `profile` is undefined while the printer is
 * not known. The check is skipped while the library is still loading, because it would only wait.
 */
export async function prepareJob(
  content: Printable,
  profile: Profile | undefined,
  isLoading: () => boolean,
): Promise<PreparedJob> {
  const job = await toStored(content, profile);
  if (job.content && !isLoading()) await atMost(CHECK_TIMEOUT_MS, checkPrintable(job.content, profile));
  return job;
}

/** As `Printer.encode`, in a tab that does not have the printer. */
export function encodeWithoutPrinter(
  receipt: Receipt | ReceiptSource,
  profile: Profile,
  device: DeviceInfo,
): Promise<Job> {
  return encodeFor(receipt, profile, undefined, new LogoRecord(defaultStore(), device, profile.id).logos);
}
