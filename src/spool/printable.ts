// Whether a job suits a printer, at `submit()` and again at its turn.
import { Bitmap } from '../image/bitmap.js';
import { encodeFor } from '../job/encode.js';
import type { Job } from '../job/job.js';
import type { ReceiptSource } from '../job/snapshot.js';
import type { Printable } from '../job/printable.js';
import { LogoRecord } from '../printer/logos/logo-record.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { walk } from '../receipt/walk.js';
import { type ErrorCode, PrintError, toPrintError } from '../support/errors.js';
import { defaultStore } from '../support/storage.js';
import type { DeviceInfo } from '../transports/transport.js';
import { fromStored } from './content.js';
import type { StoredContent } from './queue/record.js';

/** Two printers with little in common. What both refuse in the same words is wrong whatever the printer. */
const DISSIMILAR_PROFILES = ['generic-80', 'star-tsp100'];
const RECEIPT_ERRORS: ErrorCode[] = ['invalid-receipt', 'image-failed', 'limit-exceeded'];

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

/** A logo may yet be stored before the job's turn, so each name is taken on trust. */
function placeholderLogos(receipt: Receipt): LogoRecord['logos'] {
  const names = new Set<string>();
  walk(receipt.content, { block: (block) => block.type === 'logo' && block.name && names.add(block.name) });
  return [...names].map((name) => ({ name, number: 1, bitmap: new Bitmap(8, 8) }));
}

async function encodingError(content: { receipt: Receipt }, profile: Profile): Promise<PrintError | undefined> {
  try {
    await encodeFor(fromStored(content), profile, undefined, placeholderLogos(content.receipt));
    return undefined;
  } catch (cause) {
    const error = toPrintError(cause, 'invalid-receipt');
    return error.code === 'load-failed' ? undefined : error;
  }
}

/** Rejects as `print()` would. While the printer is not known, it rejects only what no printer would take. */
export async function checkPrintable(content: StoredContent, profile: Profile | undefined): Promise<void> {
  if (!('receipt' in content)) return void (profile && printable(content, profile));
  const error = await encodingError(content, resolveProfile(profile ?? DISSIMILAR_PROFILES[0]));
  if (!error) return;
  if (profile) throw error;
  if (!RECEIPT_ERRORS.includes(error.code)) return;
  if ((await encodingError(content, resolveProfile(DISSIMILAR_PROFILES[1])))?.message === error.message) throw error;
}

/** As `Printer.encode`, in a tab that does not have the printer. */
export function encodeWithoutPrinter(
  receipt: Receipt | ReceiptSource,
  profile: Profile,
  device: DeviceInfo,
): Promise<Job> {
  return encodeFor(receipt, profile, undefined, new LogoRecord(defaultStore(), device, profile.id).logos);
}
