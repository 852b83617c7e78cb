// What `Spool` takes and gives.
import type { Status } from '../languages/protocol.js';
import type { Printer } from '../printer/printer.js';
import type { PrintError } from '../support/errors.js';
import type { Transport } from '../transports/transport.js';
import type { SpoolJob, SpoolProgress } from './queue/record.js';

/** The options of `Spool.open()`. */
export interface SpoolOptions {
  /** One for each printer, such as `till` and `kitchen`. Tabs that use the same name share the printer. */
  name: string;
  /**
   * Called in the owning tab only. It is called repeatedly until it gives a printer, and again, to get a spare, while
   * that printer stays away.
   * `chosen` is the transport that was given to `Spool.connect()`.
   */
  connect(chosen?: Transport): Promise<Printer | undefined> | Printer | undefined;
  /**
   * For at least how many days a finished job's id is remembered.
   * @default 30
   */
  keepDays?: number;
}

/**
 * The events of a `Spool`. They fire in every tab.
 *
 * @example
 * ```ts
 * spool.addEventListener('jobchange', ({ detail }) => console.log(detail.id, detail.state));
 * ```
 */
export interface SpoolEvents {
  /** A job was added, or its state has changed. */
  jobchange: CustomEvent<SpoolJob>;
  /** `isOwner` has changed, or the printer's `state`, `status`, `contact`, `profile` or `device`. */
  statuschange: CustomEvent<Status>;
  /** More of a job has been sent. */
  progress: CustomEvent<SpoolProgress>;
  /** Connecting, loading or storing has failed, or the storage was cleared. The spool goes on unless it is `closed`. */
  error: CustomEvent<PrintError>;
}
