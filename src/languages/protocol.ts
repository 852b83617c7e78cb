// The conversation with a printer, as far as the connection code needs to know it.
import type { DoubleByte } from '../profiles/types.js';

/** What the printer last said of itself. A field is undefined where that is not known. */
export interface Status {
  online?: boolean;
  coverOpen?: boolean;
  paper?: 'ok' | 'low' | 'out';
  /** From the drawer's switch. Its polarity is the profile's `drawerOpenWhen`. */
  drawerOpen?: boolean;
  /** Null if there is none. */
  error?: 'cutter' | 'jam' | 'overheated' | 'unrecoverable' | null;
}

export interface Identity {
  manufacturer?: string;
  model?: string;
  firmware?: string;
  serialNumber?: string;
  doubleByte?: DoubleByte;
  cutter?: boolean;
  /** Dots per inch, from a ZPL printer. */
  dpi?: number;
}

/** Maintenance counters, each since it was last reset and since the printer was made. */
export type Counters = Record<'lines' | 'headPulses' | 'cuts' | 'hours', { current: number; total: number }>;

/** What a protocol needs from the connection. */
export interface ProtocolChannel {
  send(bytes: Uint8Array): Promise<void>;
  /** Resolves with whether the condition came true within `limit` milliseconds. */
  until(condition: () => boolean, limit: number): Promise<boolean>;
  /** Resolves once nothing has come in for a moment. */
  quiet(): Promise<void>;
  now(): number;
  report(status: Status): void;
}

/** How long an idle printer may take to answer. */
export const REPLY_MS = 600;

/** After this long, the start of a reply is taken for noise. */
export const SPLIT_REPLY_MS = 400;

/** No more markers than this are ever out, so one answer more must be to something sent after them all. */
export const MAX_UNANSWERED = 10;

export const XON = 0x11;
export const XOFF = 0x13;

/** Counts markers: commands that are answered in turn, and so prove that all before them has left the buffer. */
export interface Markers {
  sent: number;
  answered: number;
  /** An answer was skipped, so bytes never reached the printer or it has restarted. */
  lost: boolean;
  /** Whether the last answer said that the paper was out, on a model that answers all the same. */
  outOfPaper: boolean;
  /** Whether nothing may be sent until the last one is answered. */
  blocksSending: boolean;
  /** Whether that holds for those inside a job too, so that they should be few. */
  readonly blocksInsideJob: boolean;
  /** Whether all must be answered before the next one is made. */
  readonly mustDrain: boolean;
  /** Whether they may stand inside a job on a link that does not need them there. */
  readonly allowedInsideJob: boolean;
  /** Whether it is certain that answers wait their turn. A clone may answer as soon as the query arrives. */
  readonly repliesInOrder: boolean;
  /** Whether that is certain at least for the `last` of a job. */
  readonly lastRepliesInOrder: boolean;
  /** Whether the next answer would show a restart that fell between two of them. */
  readonly detectsRestarts: boolean;
  /** The bytes of the next one. The `last` of a job is made so that noise cannot pass for its answer. */
  next(last: boolean): Uint8Array;
}

/** `ignored`: the printer runs other commands but answers no marker. `silent`: it may not have got to them. */
export type SyncResult = 'answered' | 'ignored' | 'silent';

export interface Protocol {
  readonly markers: Markers;
  /** Whether the printer can be asked for its status while it is busy. */
  readonly hasRealTimeStatus: boolean;
  /** Whether it tells of changes by itself. */
  readonly reportsChanges: boolean;
  /** Milliseconds between queries to a printer that need not be asked often. */
  readonly idlePollMs: number;
  /** Makes a printer that is there say something, and prints nothing in any language. */
  readonly ping: Uint8Array;
  /** A marker that nobody waits for. It is empty where the model has none. */
  readonly untrackedMarker: Uint8Array;
  /** Goes up with whatever looks like a marker's answer, expected or not. */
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
  /** Asks for the status, in full or just for a sign of change. Resolves with whether there was an answer. */
  pollStatus(full: boolean): Promise<boolean>;
  /** Resolves with whether the printer answers in this language. It prints nothing in any other. */
  responds(): Promise<boolean>;
  /** Waits until the buffer is empty and starts the markers afresh. */
  synchronise(limit: number): Promise<SyncResult>;

  // The rest is undefined where the model lacks it.
  identify?(): Promise<Identity>;
  readSerialNumber?(): Promise<string | undefined>;
  readCounters?(): Promise<Counters>;
  readMemory?(address: number, length: number): Promise<Uint8Array>;
  writeMemory?(address: number, data: Uint8Array): Uint8Array;
  readonly resetCounters?: Uint8Array;
  readonly selfTest?: Uint8Array;
  readonly recover?: Uint8Array;
  realTimePulse?(drawer: 1 | 2): Uint8Array;
}
