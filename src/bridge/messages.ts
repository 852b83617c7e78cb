// The messages between a page and the bridge. Text messages are JSON. Binary messages are the bytes of an upload.
//
// Pages and bridges of different releases meet, so this protocol may only be added to. Both sides ignore a field or an
// event that they do not know, and the bridge answers a request that it does not know with the error `unsupported`.
import type { Status } from '../languages/protocol.js';
import type { Contact } from '../printer/session.js';
import type { Profile } from '../profiles/types.js';
import type { Delivery, ErrorCode } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';

/** Version 1 is served at the path `/`, by `cli/pages/version-1.ts`. */
export const PROTOCOL_VERSION = 2;
export const PROTOCOL_PATH = '/pages';
export const BRIDGE_HOST = '127.0.0.1';
export const DEFAULT_PORT = 9180;
export const MAX_MESSAGE_BYTES = 65_536;
/** The longest receipt that the library makes has about 110 MB. */
export const MAX_JOB_BYTES = 128 * 2 ** 20;

/** The options of `Printer.connect()` that the bridge applies to a page's jobs. */
export interface PrinterSettings {
  profile?: Profile;
  timeout: number;
  answers?: boolean;
}

/** What the bridge's `Printer` knows of the device. */
export interface RemoteState {
  status: Status;
  contact: Contact;
  /** Whether the link holds the sender back while the printer is full, so that pictures can go in tall bands. */
  backPressure: boolean;
  /** The model that the bridge has found. For a page that has given a profile, it is that one. */
  model?: { profile: Profile; source: 'detected' | 'fallback'; mayChange: boolean; warning?: Warning };
  /** What to check if the printer is silent on its link to the bridge. */
  silenceAdvice?: string;
}

/** What a page must know of the way to a printer, if it writes bytes of its own. */
export interface LinkTraits {
  twoWay: boolean;
  /** A system queue, which takes whole documents. */
  queued: boolean;
  /** A serial line, which may have no flow control. */
  serial: boolean;
  /** A network connection, such as to port 9100. */
  socket?: boolean;
}

/** Calls a method of the bridge's `Printer`. */
export type MethodCall =
  | { method: 'openDrawer'; drawer: 1 | 2 }
  | { method: 'readMemory'; address: number; length: number }
  | { method: 'recover' | 'identify' | 'readCounters' | 'detectModel' };

/** Each request has an `id`, and gets one `result` or `failure` with that id. Several may be open at once. */
export type Request =
  /** Chooses the printer. The result is a `RemoteState`. */
  | { type: 'open'; printer: string; settings: PrinterSettings }
  /** Announces `size` bytes in binary messages. The result comes when all have arrived. Nothing is printed yet. */
  | { type: 'upload'; size: number }
  /** Prints the upload. With `waitsForStart`, the bridge sends `ready` and waits for `start`. The result is an `Outcome`. */
  | { type: 'print'; profileId: string; waitsForStart: boolean }
  /** Aborts the `print` request `job`, unless its printing has begun. The result says whether it did. */
  | { type: 'withdraw'; job: number }
  | ({ type: 'call' } & MethodCall)
  /** Chooses the printer for `write`, in place of `open`. The result is its `LinkTraits`. */
  | { type: 'link'; printer: string }
  /** Writes the upload as it is, with no flow control. */
  | { type: 'write' }
  | { type: 'ping' };

export type PageMessage =
  /** The page's first message. */
  | { type: 'hello'; token?: string }
  | (Request & { id: number })
  | { type: 'start'; job: number }
  | { type: 'abort'; request: number };

export interface Failure {
  code: ErrorCode;
  message: string;
  delivery: Delivery;
}

export type BridgeMessage =
  /** The answer to the page's `hello`. */
  | { type: 'hello'; version: number; printers: string[] }
  | { type: 'result'; id: number; value?: unknown }
  | ({ type: 'failure'; id: number } & Failure)
  /** The printer is ready for the job `id`. */
  | { type: 'ready'; id: number }
  | { type: 'progress'; id: number; sent: number }
  | { type: 'state'; state: RemoteState }
  /** The printer's replies to `write`. */
  | { type: 'data'; bytes: number[] }
  /** Shows that the bridge runs, while a long upload holds the page's `ping` back. */
  | { type: 'alive' }
  /** The last message before the bridge closes the socket. With `wasIdle`, no request without a result will be carried out. */
  | ({ type: 'closed'; wasIdle: boolean } & Failure);
