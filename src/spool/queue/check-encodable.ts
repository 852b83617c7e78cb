import { Bitmap } from '../../image/bitmap.js';
import { encodeFor } from '../../job/encode.js';
import type { ReceiptSource } from '../../job/snapshot.js';
import type { LogoRecord } from '../../printer/logos/logo-record.js';
import { resolveProfile } from '../../profiles/resolve.js';
import type { Profile } from '../../profiles/types.js';
import type { Block, Receipt } from '../../receipt/types.js';
import { walk } from '../../receipt/walk.js';
import type { CanvasModule } from '../../support/canvas.js';
import { type ErrorCode, type PrintError, toPrintError } from '../../support/errors.js';

/** Two printers with little in common. If both refuse a receipt with the same message, every printer would. */
const DISSIMILAR_PROFILES = ['generic-80', 'star-tsp100'];
const RECEIPT_ERRORS: ErrorCode[] = ['invalid-receipt', 'image-failed', 'limit-exceeded'];

/** A logo may still be stored before the job prints, so every name is assumed to exist. */
function placeholderLogos(blocks: readonly Block[]): LogoRecord['logos'] {
  const names = new Set<string>();
  walk(blocks, { block: (block) => block.type === 'logo' && block.name && names.add(block.name) });
  return [...names].map((name) => ({ name, number: 1, bitmap: new Bitmap(8, 8) }));
}

/**
 * Encodes a receipt as a trial, and rejects as `print()` would. Without a profile, it rejects only what no printer would
 * take. `blocks` are the receipt's blocks, which are searched for the names of logos.
 */
export async function checkEncodable(
  receipt: Receipt | ReceiptSource,
  profile: Profile | undefined,
  { blocks, canvas }: { blocks: readonly Block[]; canvas?: CanvasModule },
): Promise<void> {
  const errorWith = async (trial: Profile | string): Promise<PrintError | undefined> => {
    try {
      await encodeFor(receipt, resolveProfile(trial), canvas, placeholderLogos(blocks));
      return undefined;
    } catch (cause) {
      const error = toPrintError(cause, 'invalid-receipt');
      // Code that did not load says nothing about the receipt, and may load later.
      return error.code === 'load-failed' ? undefined : error;
    }
  };
  const error = await errorWith(profile ?? DISSIMILAR_PROFILES[0]);
  if (!error) return;
  if (profile) throw error;
  if (!RECEIPT_ERRORS.includes(error.code)) return;
  if ((await errorWith(DISSIMILAR_PROFILES[1]))?.message === error.message) throw error;
}
