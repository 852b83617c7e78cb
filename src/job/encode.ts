import { encodings } from '../languages/language.js';
import type { StoredLogo } from '../layout/scope.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import type { Job } from './job.js';
import { loadCompiler, loadPartsFor } from './load.js';
import {
  type Draft,
  isDraft,
  type ParsedReceipt,
  readReceipt,
  type ReceiptSource,
  type Snapshot,
  snapshotOf,
} from './snapshot.js';

/** The options of `encode()`. */
export interface EncodeOptions {
  /** The model to encode for, as a profile or its id. */
  profile: ProfileInput;
  /** A canvas module, such as `@napi-rs/canvas`. Node needs one to decode pictures and to shape text. */
  canvas?: CanvasModule;
}

type Logos = readonly StoredLogo[] | Promise<readonly StoredLogo[]>;

/** Unlike `instanceof`, this also recognises a promise from another frame. */
export function isPromise<T>(value: T | Promise<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === 'function';
}

/**
 * Starts to load the receipt's pictures, and returns a function that encodes it for any model. `takenAt` is the time
 * at which the reading of the content began.
 */
export function encoderOf(
  parsed: ParsedReceipt | Draft,
  canvas: CanvasModule | undefined,
  takenAt: number,
): (profile: Profile, logos?: Logos) => Promise<Job> {
  const source = isDraft(parsed) ? parsed : snapshotOf(parsed, canvas, takenAt);
  const onLabels = !isDraft(parsed) && parsed.onLabels && snapshotOf(parsed.onLabels, canvas, takenAt);
  const snapshotFor = async (profile: Profile): Promise<Snapshot> => {
    const snapshot = isDraft(source)
      ? snapshotOf(await source.layOut(profile), canvas)
      : (profile.label && onLabels) || source;
    await loadPartsFor(snapshot.receipt);
    return snapshot;
  };
  return async (profile, logos = []) => {
    // The compiler needs the language too. Requesting both at once saves a round trip.
    const [compile, , snapshot] = await Promise.all([
      loadCompiler(),
      encodings[profile.language](),
      snapshotFor(profile),
    ]);
    return compile(snapshot, profile, await logos);
  };
}

/** Reads the content synchronously, or, if it is a promise, as soon as that resolves. */
export async function encodeFor(
  content: Receipt | ReceiptSource | Promise<Receipt | ReceiptSource>,
  profile: Profile,
  canvas?: CanvasModule,
  logos?: Logos,
): Promise<Job> {
  const receipt = isPromise(content) ? await content : content;
  const takenAt = performance.now();
  return encoderOf(readReceipt(receipt), canvas, takenAt)(profile, logos);
}

/**
 * Turns a receipt into one model's commands. It needs no DOM and no printer.
 *
 * @param receipt Receipt JSON, a `<thermal-receipt>`, or the result of `fromHtml()` or `fromPdf()`.
 * @throws `invalid-receipt` or `invalid-profile` for wrong input. The message names the place.
 * @throws `image-failed` if a picture cannot be loaded, `does-not-fit` if something is wider than the paper, and
 * `limit-exceeded` if the receipt is too large.
 * @throws `needs-canvas` in Node, if something must be drawn and the option `canvas` is missing.
 * @example
 * ```ts
 * import { encode } from 'thermal-receipt';
 *
 * const { bytes, warnings } = await encode(receipt, { profile: 'epson-tm-t20' });
 * ```
 */
export async function encode(
  receipt: Receipt | ReceiptSource | Promise<Receipt | ReceiptSource>,
  options: EncodeOptions,
): Promise<Job> {
  const ignored = unknownOptions('encode()', options, {
    profile: true,
    canvas: true,
  } satisfies OptionNames<EncodeOptions>);
  return withWarnings(await encodeFor(receipt, resolveProfile(options?.profile), options.canvas), ignored);
}
