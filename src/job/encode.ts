import type { StoredLogo } from '../layout/scope.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Job } from './job.js';
import { loadCompiler } from './load.js';
import { type ReceiptSource, takeSnapshot } from './snapshot.js';

export interface EncodeOptions {
  profile: ProfileInput;
  /** For Node, which has no canvas of its own. */
  canvas?: CanvasModule;
}

/** The content is read before this first waits. */
export async function encodeFor(
  content: Receipt | ReceiptSource,
  profile: Profile,
  canvas?: CanvasModule,
  logos: readonly StoredLogo[] | Promise<readonly StoredLogo[]> = [],
): Promise<Job> {
  const snapshot = takeSnapshot(content, canvas);
  return (await loadCompiler())(snapshot, profile, await logos);
}

/** Turns a receipt into one model's commands. It needs no DOM and no printer. */
export async function encode(receipt: Receipt | ReceiptSource, options: EncodeOptions): Promise<Job> {
  return encodeFor(receipt, resolveProfile(options?.profile), options.canvas);
}
