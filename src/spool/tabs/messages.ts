import type { ErrorCode } from '../../support/errors.js';
import type { SpoolJob, SpoolProgress } from '../queue/record.js';
import type { PrinterView } from './printer-view.js';

export interface Failure {
  code: ErrorCode;
  message: string;
}

/** What a tab may ask of the owner. */
export type OwnerRequest = 'connect' | 'recover';

/**
 * What tabs tell each other. Tabs of different releases may meet, so this is part of the stored format: a message keeps
 * its fields, and one of an unknown type is ignored. The first release knows only the first three types.
 */
export type Message =
  | { type: 'hello' }
  | { type: 'job'; job: SpoolJob }
  | ({ type: 'printer' } & PrinterView)
  | { type: 'progress'; progress: SpoolProgress }
  | { type: 'error'; error: Failure }
  | { type: 'ask'; id: string; errand: OwnerRequest }
  | { type: 'answer'; id: string; error?: Failure }
  | { type: 'ping' | 'pong' | 'claim' };
