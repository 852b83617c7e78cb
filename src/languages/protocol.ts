// What the connection code needs to know of a language's queries and replies.
import type { DoubleByte, LanguageName } from '../profiles/types.js';

/** The status that the printer last reported. A field is undefined if the printer has not reported it. */
export interface Status {
  /** Whether the printer is ready to print. */
  online?: boolean;
  /** Whether the cover is open. */
  coverOpen?: boolean;
  /** How much paper is left on the roll. */
  paper?: 'ok' | 'low' | 'out';
  /** Whether the cash drawer is open. If it reads the wrong way round, set the profile's `drawerOpenWhen`. */
  drawerOpen?: boolean;
  /** The printer's fault, or null. `cutter` and `jam` need `recover()`, and `overheated` clears by itself. */
  error?: 'cutter' | 'jam' | 'overheated' | 'unrecoverable' | null;
}

/** What a printer says of itself. A field is undefined if the printer does not say. */
export interface Identity {
  /** The maker's name. */
  manufacturer?: string;
  /** The model's name. */
  model?: string;
  /** The version of the firmware. */
  firmware?: string;
  /** The serial number of this unit. */
  serialNumber?: string;
  /** The encoding of its Chinese, Japanese or Korean font. */
  doubleByte?: DoubleByte;
  /** Whether it has a cutter. */
  cutter?: boolean;
  /** Dots per inch, from a ZPL printer. */
  dpi?: number;
}

/** Maintenance counters, each since it was last reset and since the printer was made. */
export type Counters = Record<'lines' | 'headPulses' | 'cuts' | 'hours', { current: number; total: number }>;

/** What a protocol needs from the connection. */
export interface ProtocolChannel {
  readonly link?: { readonly isSerialLine?: boolean };
  send(bytes: Uint8Array): Promise<void>;
  /** Resolves with whether the condition came true within `limit` milliseconds. */
  until(condition: () => boolean, limit: number): Promise<boolean>;
  /** Resolves once nothing has come in for a moment. */
  quiet(): Promise<void>;
  now(): number;
  report(status: Status): void;
}

/** How long an idle printer may take to answer. It leaves room for a Bluetooth link, which is the slowest. */
export const REPLY_MS = 600;

/** If the rest of a reply has not arrived after this long, its start is dropped as noise. */
export const SPLIT_REPLY_MS = 400;

/**
 * The most markers that are ever unanswered at once. If more answers than this arrive, the last of them must belong to
 * a marker that was sent later, which is how `synchronise` knows that an old job has ended.
 */
export const MAX_UNANSWERED = 10;

export const XON = 0x11;
export const XOFF = 0x13;

/**
 * Counts markers. A marker is a query that the printer answers only when it reaches it in its buffer, so the answer
 * proves that everything before the marker has been processed.
 */
export interface Markers {
  sent: number;
  answered: number;
  /** An answer was skipped, so bytes never reached the printer or it has restarted. */
  lost: boolean;
  /** Whether the last answer said that the paper was out, on a model that answers all the same. */
  outOfPaper: boolean;
  /** Whether nothing may be sent until the last marker has been answered. */
  blocksSending: boolean;
  /** Whether markers inside a job also block sending, so that a job should have few of them. */
  readonly blocksInsideJob: boolean;
  /** Whether every marker must have been answered before the next one is made. */
  readonly mustDrain: boolean;
  /** Whether markers may be put inside a job even on a link with back-pressure, which does not need them there. */
  readonly allowedInsideJob: boolean;
  /** Whether the printer is known to answer in buffer order. A clone may answer as soon as the query arrives. */
  readonly repliesInOrder: boolean;
  /** Whether at least the last marker of a job is known to be answered in buffer order. */
  readonly lastRepliesInOrder: boolean;
  /** Whether the next answer would reveal that the printer has restarted since the previous marker. */
  readonly detectsRestarts: boolean;
  /** The bytes of the next marker. The `last` one of a job has an answer that noise on the line cannot imitate. */
  next(last: boolean): Uint8Array;
}

/** `ignored`: the printer runs other commands but answers no marker. `silent`: it may be off or still busy. */
export type SyncResult = 'answered' | 'ignored' | 'silent';

export interface LabelWait {
  /** Asks for the status, and waits while the printer is stopped. */
  poll(): Promise<void>;
  /** How long a running printer may take. */
  patience: number;
  /** Whether the link stays open while the printer restarts. */
  hidesRestarts: boolean;
}

export interface Protocol {
  /** Where one protocol serves several languages: the one that the printer's replies have shown it to have. */
  readonly shownLanguage?: LanguageName;
  readonly markers: Markers;
  /** Whether the printer can be asked for its status while it is busy. */
  readonly hasRealTimeStatus: boolean;
  /** Whether the printer sends its status by itself when that changes. */
  readonly reportsChanges: boolean;
  /** Milliseconds between queries to a printer that need not be asked often. */
  readonly idlePollMs: number;
  /** A query that makes a running printer reply, and prints nothing. It is empty if the model has none. */
  readonly ping: Uint8Array;
  /** A marker that `markers` does not count, and that nobody waits for. It is empty if the model has none. */
  readonly untrackedMarker: Uint8Array;
  /** Counts every reply that looks like a marker's answer, whether or not one was expected. */
  readonly markerReplyCount: number;
  /** Switches automatic status on again after a reset. */
  readonly enableAutoStatus: Uint8Array;
  /** Leaves any mode that an unfinished job has entered. */
  readonly abortJob: Uint8Array;
  /** Completes a half-received command of up to `length` bytes, and prints nothing otherwise. */
  padding(length: number): Uint8Array;
  /** The longest command that this library makes for the model, with or without tall bands. */
  longestCommand(tallBands: boolean): number;

  receive(bytes: Uint8Array): void;
  /** Asks for the status, in full or only far enough to see whether it has changed. Resolves with whether there was an answer. */
  pollStatus(full: boolean): Promise<boolean>;
  /** Resolves with whether the printer answers in this language. */
  responds(): Promise<boolean>;
  /** Waits until the buffer is empty and starts the markers afresh. */
  synchronise(limit: number): Promise<SyncResult>;

  // Each of the following is undefined if the model lacks the command.
  identify?(): Promise<Identity>;
  /** Follows the label that has just been sent, and resolves with whether the status has proved that it printed. */
  awaitLabel?(wait: LabelWait): Promise<boolean>;
  readSerialNumber?(): Promise<string | undefined>;
  readCounters?(): Promise<Counters>;
  readMemory?(address: number, length: number): Promise<Uint8Array>;
  writeMemory?(address: number, data: Uint8Array): Uint8Array;
  readonly resetCounters?: Uint8Array;
  readonly selfTest?: Uint8Array;
  readonly recover?: Uint8Array;
  realTimePulse?(drawer: 1 | 2): Uint8Array;
}
