// What differs between the web services of two makers.
import type { Job } from '../job/job.js';
import type { Status } from '../languages/protocol.js';
import type { LanguageName, Profile } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Warning } from '../support/warnings.js';

/**
 * - `printed`: all of it is on paper. `accepted`: the service has it, and says no more.
 * - `busy`, `too-large`, `not-understood` and `refused`: none of it was printed.
 * - `stopped`, `timed-out` and `failed`: some of it may have been.
 */
export type AnswerKind =
  'printed' | 'accepted' | 'busy' | 'too-large' | 'not-understood' | 'refused' | 'stopped' | 'timed-out' | 'failed';

export interface Answer {
  kind: AnswerKind;
  /** The service's own result code. */
  code: string;
  /** The cause and the remedy, where `kind` and the status do not give them. */
  advice?: string;
  /** Undefined where the answer holds none. */
  status?: Status;
}

/** A part of a job that cannot be divided. A new request may begin before any piece. */
export interface Piece {
  /** What it adds to a request, in bytes. */
  size: number;
  /** The bytes that a request needs in addition if it begins with this piece, to restore the printer's modes. */
  openingSize: number;
  /** About how far it moves the paper, in dots. */
  dots: number;
  /** The offset in the job's bytes at which it ends. */
  end: number;
}

/** A job in a service's elements. */
export interface ServiceDocument {
  pieces: readonly Piece[];
  /** The elements of one request, for the pieces from `first` up to but without `end`. */
  elements(first: number, end: number): string;
  /** What the caller should know of the way in which the job is sent. */
  warnings?: Warning[];
  /** A likely cause if the printer does not finish this document in time. */
  timeoutAdvice?: string;
}

/** The service's own elements, only its pictures, or the printer's commands inside an element. */
export type Format = 'elements' | 'pictures' | 'commands';

/** The printer that a document is made for. */
export interface DocumentTarget {
  profile: Profile;
  format: Format;
  canvas: CanvasModule | undefined;
}

export interface ServiceProtocol {
  /** The transport's `info.link`. */
  readonly link: string;
  readonly name: string;
  readonly languages: readonly LanguageName[];
  /** The profile that is safest for the models that have this service, none of which can be asked for its name. */
  readonly fallbackProfile: Profile;
  readonly path: string;
  readonly headers: Record<string, string>;
  /** The address for a request that the printer may work on for `limit` milliseconds. */
  requestUrl(address: URL, limit: number): URL;
  /** The body of a request. With no elements, it asks for the status. */
  requestBody(elements: string): string;
  /** Undefined if the text is no answer of this service. */
  parseAnswer(text: string, profile: Profile): Answer | undefined;
  /** The ways of sending a job, best first. The next is asked for if the service does not understand the one before. */
  documents(job: Job, target: DocumentTarget): AsyncIterable<ServiceDocument>;
  /** The printer's settings that are known to cause each failure, as sentences for the error's message. */
  readonly causes?: { notFound(url: URL): string; unavailable: string };
  /** The bodies of the requests that this model still obeys while it is stopped. */
  whileStopped?(profile: Profile): { recover: string; pulse(drawer: 1 | 2): string } | undefined;
}
