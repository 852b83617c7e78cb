import type { Profile } from '../profiles/types.js';
import { ByteWriter } from '../support/bytes.js';
import { type Command, writeCommand } from './table/command.js';

/** A stretch of a job that ends between two commands. Only there may anything else be sent. */
export interface Segment {
  /** The offset after its last byte. */
  end: number;
  /** About how far it moves the paper. */
  dots: number;
  /**
   * `resets`: automatic status is off after it. `answers`: it makes the printer answer, or upsets the count of
   * answers. `restarts`: the printer takes no data for a while after it.
   */
  effect?: 'resets' | 'answers' | 'restarts';
}

export interface Encoded {
  bytes: Uint8Array;
  segments: readonly Segment[];
}

/** A cut takes about as long as feeding this far. */
export const CUT_DOTS = 200;

/** Small enough that three fit in the part of the buffer that flow control uses. */
export function segmentSize({ bufferSize }: Profile): number {
  return Math.min(bufferSize >> 2, 1024) - 16;
}

/** A symbol cannot be split, so one with more bytes than this is drawn. */
export function longestSymbol({ bufferSize }: Profile): number {
  return Math.min(bufferSize >> 1, 2048);
}

/** Collects commands into segments. */
export class JobWriter extends ByteWriter {
  readonly segmentSize: number;
  /** How many times slower than usual the paper moves. */
  slowdown = 1;
  readonly #segments: Segment[] = [];
  /** The open segment starts at `#start` and could end at `#boundary`. */
  #start = 0;
  #boundary = 0;
  #dots = 0;

  constructor(profile: Profile) {
    super();
    this.segmentSize = segmentSize(profile);
  }

  command<Args extends object>(entry: Command<Args>, args?: Args): void {
    writeCommand(this, entry, args);
  }

  /** Says that a segment may end here, and how far the bytes since the last such place move the paper. */
  boundary(dots: number, effect?: Segment['effect']): void {
    if (this.length - this.#start > this.segmentSize || (effect && effect !== 'resets')) this.#close();
    this.#boundary = this.length;
    this.#dots += dots * this.slowdown;
    if (effect) this.#close(effect);
  }

  finish(): Encoded {
    this.boundary(0);
    this.#close();
    return { bytes: this.toBytes(), segments: this.#segments };
  }

  #close(effect?: Segment['effect']): void {
    if (this.#boundary === this.#start) return;
    this.#segments.push({ end: this.#boundary, dots: this.#dots, ...(effect && { effect }) });
    this.#start = this.#boundary;
    this.#dots = 0;
  }
}
