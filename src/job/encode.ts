import { languages } from '../languages/language.js';
import type { StoredLogo } from '../layout/scope.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Job } from './job.js';
import { loadCompiler } from './load.js';
import { snapshotReceipt, type ReceiptSource } from './snapshot.js';

export interface EncodeOptions {
  profile: ProfileInput;
  /** For Node, which has no canvas of its own. */
  canvas?: CanvasModule;
}

type Logos = readonly StoredLogo[] | Promise<readonly StoredLogo[]>;

/** Also true for a promise of another frame. */
export function isPromise<T>(value: T | Promise<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === 'function';
}

/** Reads the content now, and returns a function that encodes it for any model. */
export function encoderOf(
  content: Receipt | ReceiptSource,
  canvas?: CanvasModule,
): (profile: Profile, logos?: Logos) => Promise<Job> {
  const snapshotFor = snapshotReceipt(content, canvas);
  return async (profile, logos = []) => {
    // The language is asked for now, so that it does not load only after the compiler has.
    const [compile, , snapshot] = await Promise.all([
      loadCompiler(),
      languages[profile.language](),
      snapshotFor(profile),
    ]);
    return compile(snapshot, profile, await logos);
  };
}

/** The content is read before this first waits, and a promise of content when it resolves. */
export async function encodeFor(
  content: Receipt | ReceiptSource | Promise<Receipt | ReceiptSource>,
  profile: Profile,
  canvas?: CanvasModule,
  logos?: Logos,
): Promise<Job> {
  return encoderOf(isPromise(content) ? await content : content, canvas)(profile, logos);
}

/** Turns a receipt into one model's commands. It needs no DOM and no printer. */
export async function encode(
  receipt: Receipt | ReceiptSource | Promise<Receipt | ReceiptSource>,
  options: EncodeOptions,
): Promise<Job> {
  return encodeFor(receipt, resolveProfile(options?.profile), options.canvas);
}
