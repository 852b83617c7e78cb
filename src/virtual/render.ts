import { type Job, JOB_KEYS } from '../job/job.js';
import type { Emulation } from '../languages/emulation.js';
import { tokensOf } from '../languages/table/decoder.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import { copyBytes } from '../support/bytes.js';
import type { CanvasModule } from '../support/canvas.js';
import { PrintError } from '../support/errors.js';
import { whenLoaded } from '../support/lazy.js';
import { type OptionNames, unknownOptions } from '../support/options.js';
import { runInSlices, type Work } from '../support/slices.js';
import { isSupported, loadEmulation } from './emulations.js';
import { PreviewRunner } from './preview-runner.js';
import { describe, type ListingEntry } from './listing.js';
import { type Paper, paperOf } from './paper.js';

/** The options of `render()`. */
export interface RenderOptions {
  /**
   * The model to emulate. It is required for bytes.
   * @default The job's profile
   */
  profile?: ProfileInput;
  /** A canvas module for Node. Without it, characters beyond Latin, Greek and Cyrillic show as boxes there. */
  canvas?: CanvasModule;
}

/** The paper that `render()` gives, with the problems that it has found in the job. */
export interface Rendering extends Paper {
  /** Commands that were not understood or are cut short, and the place where a limit stopped the job. */
  readonly unknown: ListingEntry[];
  /** Commands that the model lacks. They are shown as they are meant, which that model would not do. */
  readonly unsupported: ListingEntry[];
  /** The second roll, if anything was printed on it. */
  readonly journal?: Paper;
}

function* interpret(
  bytes: Uint8Array,
  profile: Profile,
  emulation: Emulation,
  logos: Job['logos'],
  canvas?: CanvasModule,
): Work<Rendering> {
  const runner = new PreviewRunner(profile, emulation, logos);
  const { engine } = runner;
  const features = new Set(profile.commands);
  const unknown: ListingEntry[] = [];
  const unsupported: ListingEntry[] = [];
  let count = 0;
  for (const token of tokensOf(emulation.syntax, bytes)) {
    if (token.kind === 'unknown' || token.kind === 'truncated') unknown.push(describe(token, features));
    else if (!isSupported(token, features)) unsupported.push(describe(token, features));
    runner.run(token);
    if (runner.overLimit) {
      unknown.push({
        ...describe(token, features),
        description: 'The job asks for too much paper, so the rest is not shown',
        problem: 'limit',
      });
      break;
    }
    if (++count % 64 === 0) yield;
  }
  const journal = engine.journal.marks.length ? { journal: paperOf(engine.journal, profile.width, canvas, {}) } : {};
  return paperOf(engine.receipt, engine.paperWidth, canvas, { unknown, unsupported, ...journal });
}

/**
 * Prints a job of any supported language on virtual paper. Bytes that it does not understand are listed in `unknown`,
 * and cause no error.
 *
 * @throws `invalid-argument` if `job` is neither bytes nor a job, and `invalid-profile` for a missing or wrong profile.
 * @example
 * ```ts
 * import { encode } from 'thermal-receipt';
 * import { render } from 'thermal-receipt/virtual';
 *
 * const paper = await render(await encode(receipt, { profile: 'generic-80' }));
 * console.log(paper.text);
 * ```
 */
export async function render(job: Uint8Array | ArrayBuffer | Job, options: RenderOptions = {}): Promise<Rendering> {
  const given: Partial<Job> = ArrayBuffer.isView(job) || job instanceof ArrayBuffer ? { bytes: copyBytes(job) } : job;
  const { bytes, logos } = given ?? {};
  if (!bytes)
    throw new PrintError('invalid-argument', 'render() needs a Uint8Array, an ArrayBuffer or a job from encode().');
  unknownOptions('render()', options, { ...JOB_KEYS, canvas: true } satisfies OptionNames<RenderOptions>);
  const profile = resolveProfile(options.profile ?? (given.profile as Profile));
  const emulation = await loadEmulation(profile);
  return whenLoaded(() => runInSlices(interpret(bytes, profile, emulation, logos, options.canvas)));
}
