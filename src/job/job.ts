import type { Segment } from '../languages/job-writer.js';
import type { StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Warning } from '../support/warnings.js';

/** A job has a `profile`, so it can be passed as the options for its own bytes. Its other keys are then no mistake. */
export const JOB_KEYS = { profile: true, bytes: false, warnings: false, segments: false, logos: false };

/** A receipt as one model's commands. */
export interface Job {
  /** The commands, ready to send. */
  readonly bytes: Uint8Array;
  /** Everything that will print differently from how it was written. */
  readonly warnings: Warning[];
  /** The model that it was encoded for. */
  readonly profile: Profile;
  /** The places at which sending may pause. This is for `Printer`, and its entries may change from release to release. */
  readonly segments: readonly Segment[];
  /** @internal The logos that it expects in the printer's flash, for the preview. */
  readonly logos?: readonly StoredLogo[];
}
