import type { Profile } from '../profiles/types.js';
import { ByteWriter } from '../support/bytes.js';
import type { Band } from './bands.js';
import { type Command, writeCommand } from './table/command.js';

/** A band in a job. `top` counts from the picture's first row, and its dots start at the offset `at`. */
export interface WrittenBand extends Band {
  at: number;
}

/** A picture that can be cut into other bands. */
export interface BandedPicture {
  /** The command that carries its dots, named as in profiles. */
  command: string;
  bands: WrittenBand[];
}

/** A stretch of a job that ends between two commands. Queries may be sent only at the end of a segment. */
export interface Segment {
  /** The offset after its last byte. */
  end: number;
  /** About how far it moves the paper. */
  dots: number;
  /**
   * `resets`: automatic status is off after it. `answers`: it makes the printer answer, or upsets the count of
   * answers. `restarts`: the printer takes no data for a while after it. `prints`: it prints the label that the
   * segments before it have built.
   */
  effect?: 'resets' | 'answers' | 'restarts' | 'prints';
  /** It ends inside a picture, where a pause or a query would leave a line across the paper. */
  inPicture?: true;
  /** The picture that ends with this segment. It also fills the `inPicture` segments just before this one. */
  picture?: BandedPicture;
}

export interface Encoded {
  bytes: Uint8Array;
  segments: readonly Segment[];
}

/** A cut takes about as long as feeding this far. */
export const CUT_DOTS = 200;

/** The usual size of a segment. Three segments and their markers fit in the part of the buffer that flow control uses. */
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
  /** Where the pictures lie in the bytes, and whether more dots would continue the last. */
  readonly #pictures: { start: number; end: number }[] = [];
  #inPicture = false;

  constructor(profile: Profile) {
    super();
    this.segmentSize = segmentSize(profile);
  }

  command<Args extends object>(entry: Command<Args>, args?: Args): void {
    writeCommand(this, entry, args);
  }

  /** Marks a place where a segment may end. `dots` is how far the bytes since the last such place move the paper. */
  boundary(dots: number, effect?: Segment['effect']): void {
    if (this.length - this.#start > this.segmentSize || (effect && effect !== 'resets')) this.#close();
    this.#boundary = this.length;
    this.#dots += dots * this.slowdown;
    if (effect) this.#close(effect);
  }

  /** Ends a segment here. */
  endSegment(picture?: BandedPicture): void {
    this.boundary(0);
    this.#close();
    if (picture) this.#segments[this.#segments.length - 1].picture = picture;
  }

  /** Says that the bytes from `start` on are dots. They continue the picture before them, unless that was ended. */
  wroteDots(start: number): void {
    if (this.#inPicture) this.#pictures[this.#pictures.length - 1].end = this.length;
    else this.#pictures.push({ start, end: this.length });
    this.#inPicture = true;
  }

  endPicture(): void {
    this.#inPicture = false;
  }

  /** Adds a job whose segments are known. */
  append({ bytes, segments }: Encoded): void {
    let start = 0;
    this.endPicture();
    for (const { end, dots, effect, inPicture } of segments) {
      if (effect) this.boundary(0);
      this.bytes(bytes.subarray(start, end));
      if (inPicture || this.#inPicture) this.wroteDots(this.length - (end - start));
      if (!inPicture) this.endPicture();
      this.boundary(dots, effect);
      start = end;
    }
  }

  finish(): Encoded {
    this.endSegment();
    let next = 0;
    for (const { start, end } of this.#pictures)
      for (; this.#segments[next].end < end; next++)
        if (this.#segments[next].end > start) this.#segments[next].inPicture = true;
    return { bytes: this.toBytes(), segments: this.#segments };
  }

  #close(effect?: Segment['effect']): void {
    if (this.#boundary === this.#start) return;
    this.#segments.push({ end: this.#boundary, dots: this.#dots, ...(effect && { effect }) });
    this.#start = this.#boundary;
    this.#dots = 0;
  }
}
