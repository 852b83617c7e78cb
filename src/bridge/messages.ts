// What a page and the bridge say to each other. Text messages are JSON, and binary ones are a printer's bytes.
// A page has one request out at a time, and a binary message counts as one. So the bridge holds one message per page.
import type { Delivery, ErrorCode } from '../support/errors.js';

export const PROTOCOL_VERSION = 1;
export const BRIDGE_HOST = '127.0.0.1';
export const DEFAULT_PORT = 9180;
export const MAX_MESSAGE_BYTES = 65_536;

export type Purpose = 'job' | 'status';
export type TurnResult = 'kept' | 'regained' | 'declined';

/** What a page must know of the way to a printer. */
export interface Traits {
  twoWay: boolean;
  /** Each turn is handed over as one document. */
  queued: boolean;
  /** A serial line, which may have no flow control. */
  serial: boolean;
}

export type Request =
  | { type: 'open'; printer: string }
  | { type: 'take'; purpose: Purpose }
  | { type: 'end'; complete: boolean }
  /** Withdraws a `take`, and has no reply of its own. */
  | { type: 'cancel' };

export type Reply =
  /** Sent unasked, as the first message. */
  | { type: 'hello'; version: number; printers: string[] }
  | ({ type: 'opened' } & Traits)
  | { type: 'turn'; result: TurnResult }
  | { type: 'written' }
  | { type: 'ended' }
  /** May come at any time, and is the last message. */
  | { type: 'failed'; code: ErrorCode; message: string; delivery: Delivery };
