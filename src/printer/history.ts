import type { Clock } from '../support/clock.js';
import { type ErrorCode, PrintError } from '../support/errors.js';

/** One thing that happened. */
export interface HistoryEntry {
  /** Milliseconds from connecting to its last occurrence. */
  at: number;
  kind: 'state' | 'phase' | 'status' | 'query' | 'answer' | 'job' | 'error';
  text: string;
  /** How often it has happened in a row. */
  times: number;
}

/** Each of the three lists keeps this many entries. */
const LONGEST = 100;

/** Only these errors keep their message, because the messages of all others can quote the receipt. */
const ABOUT_THE_PRINTER: ErrorCode[] = [
  'needs-click',
  'access-denied',
  'disconnected',
  'timeout',
  'printer-error',
  'data-lost',
];

/** The latest events of a connection. Queries and answers have lists of their own, because constant polling would push the other events out. */
export class History {
  readonly #clock: Clock;
  readonly #startedAt: number;
  readonly #lists: Record<'query' | 'answer' | 'other', (HistoryEntry & { order: number })[]> = {
    query: [],
    answer: [],
    other: [],
  };
  #order = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#startedAt = clock.now();
  }

  get entries(): HistoryEntry[] {
    return Object.values(this.#lists)
      .flat()
      .sort((a, b) => a.order - b.order)
      .map(({ at, kind, text, times }) => ({ at, kind, text, times }));
  }

  add(kind: HistoryEntry['kind'], text: string): void {
    const list = this.#lists[kind === 'query' || kind === 'answer' ? kind : 'other'];
    const last = list.at(-1);
    const earlier = last?.kind === kind && last.text === text ? (list.pop()?.times ?? 0) : 0;
    const at = Math.round(this.#clock.now() - this.#startedAt);
    if (list.push({ at, kind, text, times: earlier + 1, order: this.#order++ }) > LONGEST) list.shift();
  }

  addError(error: unknown): void {
    if (!(error instanceof PrintError)) return this.add('error', 'unexpected');
    const { code, delivery, message } = error;
    this.add('error', `${code}/${delivery}${ABOUT_THE_PRINTER.includes(code) ? `: ${message}` : ''}`);
  }
}
