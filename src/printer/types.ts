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
  /** Without it, the model is detected. */
  profile?: ProfileInput;
  /** Milliseconds that a job waits for a printer that is silent or away. Default: 15,000. */
  timeout?: number;
  /**
   * `true`: the printer answers, so its silence means that it is away, and jobs wait for it. `false`: it cannot answer.
   * Default: `true` once it has answered this origin.
   */
  answers?: boolean;
  /** For Node, which has no canvas of its own. */
  canvas?: CanvasModule;
  /** Where what is learnt of the device and the record of stored logos are kept. Default: `localStorage`. */
  storage?: KeyValueStore;
  clock?: Clock;
  /** @internal With `false`, the status of an idle printer is read only by `checkStatus()`. */
  pollsStatus?: boolean;
  /** @internal The transport is a guess at a printer that an earlier page had, and must prove to be it. */
  remembered?: { signature?: string };
}

/** In bytes of the job. */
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
