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

/** The options of `Printer.connect()`. */
export interface ConnectOptions {
  /** The printer's model, as a profile or its id. Without it, the model is detected. */
  profile?: ProfileInput;
  /**
   * How many milliseconds a job waits for a printer that is unplugged, off or silent, before it fails. During a job, three
   * times the expected printing time is added. If the link is opened again meanwhile, the time starts again.
   *
   * It does not limit the waits that a person can end. A job waits without limit while the printer reports that its
   * paper is out or its cover is open. It waits for ten minutes in the state `needs-click`, and when a printer that
   * cannot report takes no more data, because it may be out of paper. A `signal` makes `print()` reject sooner,
   * but later jobs still wait for such a printer.
   * @default 15000
   */
  timeout?: number;
  /**
   * `true` says that the printer answers. Its silence then means that it is away, and jobs wait for it. `false` says
   * that it cannot answer. A one-way link ignores this. By default, a printer is expected to answer once it has answered this origin.
   */
  answers?: boolean;
  /** A canvas module such as `@napi-rs/canvas`. Node needs it for pictures and drawn text. */
  canvas?: CanvasModule;
  /**
   * Where the library remembers the stored logos, and what it has learnt of the device.
   * @default `localStorage` in a page. Elsewhere, nothing is stored.
   */
  storage?: KeyValueStore;
  /** Replaces the system's timers, for tests. */
  clock?: Clock;
  /** @internal With `false`, the status of an idle printer is read only by `checkStatus()`. */
  pollsStatus?: boolean;
  /** @internal The app only guesses that the transport leads to an earlier page's printer, so that is verified. */
  remembered?: { signature?: string };
}

/** How much of a job has been sent, in bytes. */
export interface Progress {
  /** The bytes that have been sent so far. */
  sent: number;
  /** The bytes in the whole job. */
  total: number;
}

/** The options of `print()`. */
export interface PrintOptions {
  /** Stops the job between two commands, without a cut. `print()` then rejects with `aborted`. */
  signal?: AbortSignal;
  /** Called each time that more of the job has been sent. */
  onProgress?(progress: Progress): void;
  /** Called and awaited when the printer is ready, just before the first byte. If it throws, nothing is sent. */
  onStart?(): void | Promise<void>;
}

/** What `print()` resolves with. */
export interface PrintResult {
  /** `confirmed` if the printer has reported that it processed the whole job, and `sent` if it cannot report that. */
  outcome: Outcome;
  /** Everything that has printed differently from how it was written. */
  warnings: Warning[];
}

/** A logo for `storeLogos()`: the URL of a picture, or an image as in receipt JSON. */
export type LogoSource = string | Omit<ImageBlock, 'type' | 'align'>;

/**
 * The events of a `Printer`. Each has the new value in its `detail`.
 *
 * @example
 * ```ts
 * printer.addEventListener('statuschange', ({ detail }) => {
 *   if (detail.paper === 'low') console.log('Fetch a new roll');
 * });
 * ```
 */
export interface PrinterEvents {
  /** `status` or `contact` has changed. */
  statuschange: CustomEvent<Status>;
  /** `state` has changed, because the link was opened, lost or closed. */
  statechange: CustomEvent<PrinterState>;
  /** More of a job has been sent. */
  progress: CustomEvent<Progress>;
}
