import { drawerOpenWhen } from '../../../profiles/languages.js';
import type { Profile } from '../../../profiles/types.js';
import { fromLatin1, toLatin1 } from '../../../support/bytes.js';
import { SPLIT_REPLY_MS, type Status, XOFF, XON } from '../../protocol.js';

/** `frame` is automatic status, `byte` answers ENQ or EOT, and `version` answers ESC # *. */
export type Reply =
  { kind: 'frame'; bytes: number[] } | { kind: 'byte'; byte: number } | { kind: 'version'; text: string };

const ESC = 0x1b;
const SHORTEST_FRAME = 7;
const LONGEST_TEXT = 128;
/** In a frame's second byte, on a LAN: a length of two bytes follows the frame, and then that many bytes of data. */
const EXTENDED = 0x80;
const LONGEST_DATA = 0x200;
/** The data is a type, ":B", a length of two bytes, the reply itself and ";". */
const WRAPPED_REPLY = /^\w+:B..(.*);$/s;

const isFrameStart = (byte: number): boolean => (byte & 0x91) === 0x01;
/** Bits 0 and 4 are always clear inside a frame, so numbers are spread around them. */
const isFrameBody = (byte: number): boolean => (byte & 0x11) === 0;
export const gather = (byte: number): number => ((byte >> 1) & 7) | ((byte >> 2) & 0x18);
export const spread = (value: number): number => ((value & 7) << 1) | ((value & 0x18) << 2);

/** Sorts all that a Star printer sends, however it is split. */
export class ReplyParser {
  #open: number[] = [];
  /** What has arrived of the length and the data that follow an extended frame. */
  #extension: number[] | undefined;
  #lastAt = 0;

  push(bytes: Uint8Array, now: number): Reply[] {
    if (now - this.#lastAt > SPLIT_REPLY_MS) [this.#open, this.#extension] = [[], undefined];
    this.#lastAt = now;
    return [...bytes].flatMap((byte) => {
      if (this.#extension) return this.#takeExtension(this.#extension, byte);
      return byte === XON || byte === XOFF ? [] : (this.#take(byte) ?? []);
    });
  }

  #takeExtension(extension: number[], byte: number): Reply[] {
    if (extension.push(byte) < 2) return [];
    // The manual does not give the order of the length's bytes, but only one order gives a length that it allows.
    const [first, second] = extension;
    const length = (first << 8) + second > LONGEST_DATA ? (second << 8) + first : (first << 8) + second;
    if (length <= LONGEST_DATA && extension.length < 2 + length) return [];
    this.#extension = undefined;
    // A unit that sets the bit and sends no length has begun its next reply, which must not be lost.
    if (length > LONGEST_DATA) return extension.flatMap((next) => this.#take(next) ?? []);
    const reply = WRAPPED_REPLY.exec(toLatin1(extension.slice(2)))?.[1] ?? '';
    return [...fromLatin1(reply)].flatMap((inner) => this.#take(inner) ?? []);
  }

  #take(byte: number): Reply | undefined {
    const open = this.#open;
    if (open[0] === ESC && open.length < LONGEST_TEXT && (open.length > 2 || byte === [0x23, 0x2a][open.length - 1])) {
      if (byte !== 0) return void open.push(byte);
      this.#open = [];
      return { kind: 'version', text: toLatin1(open.slice(4)).trim() };
    }
    const length = gather(open[0]) & 15;
    if (open.length && open[0] !== ESC && isFrameBody(byte)) {
      if (open.push(byte) < length) return undefined;
      this.#open = [];
      if (open[1] & EXTENDED) this.#extension = [];
      return { kind: 'frame', bytes: open };
    }
    this.#open = byte === ESC || (isFrameStart(byte) && (gather(byte) & 15) >= SHORTEST_FRAME) ? [byte] : [];
    return this.#open.length ? undefined : { kind: 'byte', byte };
  }
}

/** Bits of a frame's bytes 2 to 5. */
export const PRINTER = { checkpoint: 0x02, drawerHigh: 0x04, offline: 0x08, coverOpen: 0x20 };
export const ERROR = { mechanical: 0x04, cutter: 0x08, unrecoverable: 0x20, overheated: 0x40 };
export const PAPER_ERROR = { presenterJam: 0x04, blackMark: 0x08 };
export const PAPER = { low: 0x06, out: 0x08 };

/** Bits of the answers to ENQ and EOT. */
export const ENQ = { error: 0x04, paperOut: 0x08, empty: 0x20, drawerHigh: 0x80 };
export const EOT = { fixed: 0x10, low: 0x24, paperOut: 0x08, presenterJam: 0x40 };

/** The manual's "Closed" describes the switch, which most drawers close by opening. */
function isDrawerOpen(bit: number, profile: Profile): boolean {
  return Boolean(bit) === (drawerOpenWhen(profile) === 'high');
}

export function statusOfFrame([, , printer, error, paperError, paper]: number[], profile: Profile): Status {
  const jammed = error & ERROR.mechanical || paperError & (PAPER_ERROR.presenterJam | PAPER_ERROR.blackMark);
  return {
    online: !(printer & PRINTER.offline),
    coverOpen: Boolean(printer & PRINTER.coverOpen),
    paper: paper & PAPER.out ? 'out' : paper & PAPER.low ? 'low' : 'ok',
    drawerOpen: isDrawerOpen(printer & PRINTER.drawerHigh, profile),
    error:
      error & ERROR.unrecoverable
        ? 'unrecoverable'
        : error & ERROR.cutter
          ? 'cutter'
          : jammed
            ? 'jam'
            : error & ERROR.overheated
              ? 'overheated'
              : null,
  };
}

/** A frame's second byte is its version. Line Mode printers and the TSP100 have versions up to 3. */
export function isStarPrnt(frame: number[]): boolean {
  return gather(frame[1]) > 3;
}

/** Only frames of nine bytes or more have the ETB counter. */
export function counterOf(frame: number[]): number | undefined {
  return frame.length >= 9 ? gather(frame[7]) : undefined;
}

export function statusOfBytes(enq: number, eot: number, profile: Profile): Status {
  return {
    online: !(enq & (ENQ.error | ENQ.paperOut)),
    paper: eot & EOT.paperOut ? 'out' : eot & EOT.low ? 'low' : 'ok',
    drawerOpen: isDrawerOpen(enq & ENQ.drawerHigh, profile),
    error: eot & EOT.presenterJam ? 'jam' : null,
  };
}
