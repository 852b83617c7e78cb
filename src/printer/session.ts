// The seam between `Printer` and the way in which a job is delivered: streamed with markers, or posted whole.
import type { Job } from '../job/job.js';
import type { Status } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Clock } from '../support/clock.js';
import type { PrintError } from '../support/errors.js';
import type { Transport } from '../transports/transport.js';

export type Outcome = 'confirmed' | 'sent';

/**
 * - `answering`: the printer answers.
 * - `away`: it is known to answer and is silent, or its link is down.
 * - `unheard`: it should answer, and never has.
 * - `one-way`: it cannot answer.
 */
export type Contact = 'answering' | 'away' | 'unheard' | 'one-way';

export interface Transfer {
  job: Job;
  signal?: AbortSignal;
  /** Awaited once, when the printer is ready and before the first byte. */
  prepare?(): void | Promise<void>;
  /** Called as the first byte leaves. From then on, a failure is `partial`. */
  started(): void;
  /** Takes `started` back, where the printer's answer proves that it has printed none of the job. */
  refused(): void;
  /** In bytes of the job. */
  progress(sent: number): void;
}

/** One printer, from being reached until it is lost or closed. It gets one `deliver` or `check` at a time. */
export interface Session {
  /** Waits for cover and paper, and prints. It rejects with a `PrintError`. */
  deliver(transfer: Transfer): Promise<Outcome>;
  /** Refreshes the status of an idle printer. */
  check(): Promise<void>;
  /** Milliseconds from one `check` to the next. */
  readonly checkInterval: number;
  /** Goes on after a cleared jam, even during `deliver`. Undefined where there is no way to. */
  recover?(): Promise<void>;
  /** Opens the drawer of a stopped printer, even during `deliver`. Resolves with false if it is not stopped after all. */
  pulse?(drawer: 1 | 2): Promise<boolean>;
  /** Rejects whatever is pending with `reason`, and itself never rejects. */
  close(reason?: PrintError): Promise<void>;
}

/** What a session is given by its `Printer`. */
export interface SessionHost {
  readonly clock: Clock;
  /** How long the printer may show no progress. */
  readonly timeout: number;
  readonly canvas: CanvasModule | undefined;
  status(status: Status): void;
  /** Adds a line to the diagnosis. It must hold nothing of a receipt. */
  record(kind: 'query' | 'answer', text: string): void;
  /** Ends the session, and the `Printer` opens another. A job that has not started and rejects with this very error goes on there. */
  lost(error: PrintError): void;
}

/** A registered symbol, so that two copies of the library agree. */
export const SERVICE: unique symbol = Symbol.for('thermal-receipt.service');

/** A printer that takes whole jobs. */
export interface Service {
  /** The profile's id for when none is given, since a service does not name its model. */
  readonly fallbackProfile: string;
  /** Rejects with a `PrintError` if the printer cannot be reached. */
  open(profile: Profile, host: SessionHost): Promise<Session>;
}

/** `Printer` uses its service, and never its `open`. */
export interface ServiceTransport extends Transport {
  readonly [SERVICE]: Service;
}
