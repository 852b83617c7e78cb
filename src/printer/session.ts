// The seam between `Printer` and the way in which a job is delivered: streamed with markers, posted to a
// web service, or handed to the bridge.
import type { Job } from '../job/job.js';
import type { Detection } from '../languages/detect.js';
import type { Protocol, Status } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Clock } from '../support/clock.js';
import type { PrintError } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';
import type { Transport } from '../transports/transport.js';
import type { DeviceState } from './device/device-state.js';

/**
 * How a job has ended.
 * - `confirmed`: the printer has reported that it processed the whole job.
 * - `sent`: every byte was sent, but the printer cannot report whether it printed them.
 */
export type Outcome = 'confirmed' | 'sent';

/**
 * Whether the printer answers.
 * - `answering`: the printer answers.
 * - `away`: it is known to answer and is silent, or its link is down.
 * - `unheard`: it should answer, and never has.
 * - `one-way`: it cannot answer.
 */
export type Contact = 'answering' | 'away' | 'unheard' | 'one-way';

/** Decides the `delivery` of a job that fails. */
export interface DeliveryTracker {
  /** Called as the first byte leaves. From then on, a failure is `partial`. */
  started(): void;
  /** Takes `started` back, where the printer's answer proves that it has printed none of the job. */
  refused(): void;
  /** Called when only the other side knows how far the job is. An abort then waits for the session's own error. */
  handedOver(): void;
  hasStarted(): boolean;
}

export interface Transfer extends DeliveryTracker {
  job: Job;
  signal?: AbortSignal;
  /** Awaited once, when the printer is ready and before the first byte. */
  onStart?(): void | Promise<void>;
  /** Reports how many of the job's bytes have been sent. */
  progress(sent: number): void;
  /** Adds a warning to the job's result. */
  warn(warning: Warning): void;
}

/** The questions that a printer answers. Each is undefined where the model or the route lacks it. */
export type Queries = Pick<Protocol, 'identify' | 'readCounters' | 'readMemory'>;

/** Commands that are sent like a job. Each is undefined where the model or the route lacks it. */
export type MaintenanceCommands = Pick<Protocol, 'selfTest' | 'resetCounters' | 'writeMemory'>;

/** The way to one printer, from being opened until it is lost or closed. It gets one `deliver`, `query` or `check` at a time. */
export interface Session {
  /** Waits for cover and paper, and prints. It rejects with a `PrintError`. */
  deliver(transfer: Transfer): Promise<Outcome>;
  /** @default 'answering' */
  readonly contact?: Contact;
  /** What to check if the printer is silent on this link. */
  readonly silenceAdvice?: string;
  /** @default true */
  readonly writesFlash?: boolean;
  readonly commands?: MaintenanceCommands;
  /** Runs `ask` while the printer is idle. */
  query?<T>(ask: (queries: Queries) => Promise<T>): Promise<T>;
  /** Gives a printer whose model is not known yet the chance to name it, before a job is encoded for it. */
  detectModelIfUnknown?(signal?: AbortSignal): Promise<void>;
  /** Wakes every wait, so that it sees an abort. A session that listens to the signal itself has no need of it. */
  wake?(): void;
  /** Refreshes the status of an idle printer. */
  check(): Promise<void>;
  /** Milliseconds from one `check` to the next. */
  readonly checkInterval: number;
  /** Makes the printer go on after a cleared jam, even during `deliver`. It is undefined where the printer has no such command. */
  recover?(): Promise<void>;
  /** Whether `pulse` should open the drawer now, in place of a job. By default, it does for a stopped printer. */
  canPulse?(hasJobs: boolean): boolean;
  /** Opens the drawer, even during `deliver`. Resolves with false if a job has to do that after all. */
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
  /** Says that `contact` or the model may have changed. */
  changed(): void;
  /** Adds a line to the diagnosis. It must hold nothing of a receipt. */
  record(kind: 'query' | 'answer' | 'phase', text: string): void;
  /**
   * Ends the session, after which the `Printer` opens another. A job that has not started, and that rejects with this
   * same error object, is tried again in the new session.
   */
  lost(error: PrintError): void;
}

/** These are registered symbols, so that a transport from one copy of the library works with another copy's `Printer`. */
export const SERVICE: unique symbol = Symbol.for('thermal-receipt.service');
export const REMOTE: unique symbol = Symbol.for('thermal-receipt.remote');

/** The way to a printer that a `Printer` in another program drives. Its session sets the model of `device`. */
export interface RemoteTransport extends Transport {
  [REMOTE](device: DeviceState, host: SessionHost): Promise<Session>;
}

/** A printer's web service, which takes whole jobs. */
export interface Service {
  /** The model for when the app gives no profile, since a service does not name its model. */
  readonly model: Detection;
  /** Rejects with a `PrintError` if the printer cannot be reached. */
  open(profile: Profile, host: SessionHost): Promise<Session>;
}

/** `Printer` uses the service of such a transport, and never calls its `open`. */
export interface ServiceTransport extends Transport {
  readonly [SERVICE]: Service;
}
