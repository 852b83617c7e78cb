// What `Printer` takes and gives.
import type { Status } from '../languages/protocol.js';
import type { ProfileInput } from '../profiles/types.js';
import type { ImageBlock } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Clock } from '../support/clock.js';
import type { KeyValueStore } from '../support/storage.js';
import type { Warning } from '../support/warnings.js';
import type { PrinterState } from './connection.js';
import type { Outcome } from './session.js';

export interface ConnectOptions {
  /** The printer's model, as a profile or its id. Without it, the model is detected. */
  profile?: ProfileInput;
  /**
   * How many milliseconds a job waits for a printer that is unplugged, off or silent, before it fails. During a job, three
   * times the expected printing time is added.
   *
   * It does not limit the waits that a person can end. A job waits without limit while the printer reports that its
   * paper is out or its cover is open. It waits for ten minutes in the state `needs-click`, and when a printer that
   * cannot report takes no more data, because it may be out of paper. To limit every wait, pass a `signal` to `print()`.
   * @default 15000
   */
  timeout?: number;
  /**
   * `true` says that the printer answers. Its silence then means that it is away, and jobs wait for it. `false` says
   * that it cannot answer. By default, a printer is expected to answer once it has answered this origin.
   */
  answers?: boolean;
  /** A canvas module such as `@napi-rs/canvas`. Node needs it for pictures and drawn text. */
  canvas?: CanvasModule;
  /** Where what is learnt of the device and the record of stored logos are kept. Default: `localStorage`. */
  storage?: KeyValueStore;
  /** In place of the system's timers, for tests. */
  clock?: Clock;
  /** @internal With `false`, the status of an idle printer is read only by `checkStatus()`. */
  pollsStatus?: boolean;
  /** @internal The app only guesses that the transport leads to an earlier page's printer, so that is verified. */
  remembered?: { signature?: string };
}

/** How much of a job has been sent, in bytes. */
export interface Progress {
  sent: number;
  total: number;
}

export interface PrintOptions {
  /** Stops the job between two commands. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Called and awaited when the printer is ready, just before the first byte. If it throws, nothing is sent. */
  onStart?(): void | Promise<void>;
}

export interface PrintResult {
  /** `confirmed`: the printer answered a marker after the last byte. `sent`: every byte went to a printer that cannot answer. */
  outcome: Outcome;
  warnings: Warning[];
}

/** An address, or an image as in receipt JSON. */
export type LogoSource = string | Omit<ImageBlock, 'type' | 'align'>;

export interface PrinterEvents {
  /** `status` or `contact` has changed. */
  statuschange: CustomEvent<Status>;
  statechange: CustomEvent<PrinterState>;
  progress: CustomEvent<Progress>;
}
