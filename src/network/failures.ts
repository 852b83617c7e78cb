import type { Status } from '../languages/protocol.js';
import { type ErrorCode, PrintError } from '../support/errors.js';
import type { Answer, AnswerKind } from './protocol.js';

const FAILURES: Partial<Record<AnswerKind, [code: ErrorCode, what: string, remedy: string]>> = {
  busy: ['timeout', 'The printer stays busy', 'Check what else is printing on it.'],
  'too-large': ['limit-exceeded', 'The printer finds the job too large', 'Use smaller pictures or pages.'],
  'not-understood': [
    'unsupported',
    'The printer does not understand the job',
    'Update its firmware, or use the bridge.',
  ],
  refused: ['disconnected', 'The printer refused the request', 'Check its address.'],
  'timed-out': ['timeout', 'The printer did not finish in time', 'Check its paper and cover.'],
};

function remedyFor({ coverOpen, paper, error }: Status = {}): string {
  if (error === 'unrecoverable') return 'Switch it off and on; if the error stays, it needs repair.';
  if (error === 'overheated') return 'Let it cool down.';
  if (error) return 'Clear the jam.';
  if (coverOpen) return 'Close its cover.';
  return paper === 'out' ? 'Load a new roll.' : 'Check its power, paper and cover.';
}

/** The error for an answer that ends a job or a session. */
export function failureOf({ kind, code, advice, status }: Answer): PrintError {
  const [errorCode, what, remedy] = FAILURES[kind] ?? [
    'printer-error',
    'The printer reports a fault',
    remedyFor(status),
  ];
  return new PrintError(errorCode, `${what}${code && ` (${code.slice(0, 40)})`}. ${advice ?? remedy}`);
}
