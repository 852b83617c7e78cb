import { drawerOpenWhen } from '../../../profiles/languages.js';
import { mayHaveQuirk } from '../../../profiles/quirks.js';
import type { Profile } from '../../../profiles/types.js';
import { SPLIT_REPLY_MS, type Status, XOFF, XON } from '../../protocol.js';

/** `frame` is automatic status, `realTime` answers DLE EOT, `inOrder` answers GS r and its kin, `block` ends with NUL. */
export type Reply = { kind: 'frame' | 'block'; bytes: number[] } | { kind: 'realTime' | 'inOrder'; byte: number };

/** The replies differ only in these fixed bits. */
const isFrameStart = (byte: number): boolean => (byte & 0x93) === 0x10;
const isRealTime = (byte: number): boolean => (byte & 0x93) === 0x12;
const isPlain = (byte: number): boolean => (byte & 0x90) === 0;
/**
 * On Ethernet, a Star answers the EOT of `DLE EOT` with text that would pass for a faulty printer's status. Its replies
 * start with these two bytes, and no ESC/POS reply has the second one's top bit.
 */
const isStarHeader = (first: number, second = 0): boolean => (first & 0xf1) === 0x21 && (second & 0x91) === 0x80;

export const BLOCK = { text: 0x5f, notice: 0x37, power: 0x3b };
const BLOCK_STARTS = [0x35, 0x3d, ...Object.values(BLOCK)];
const LONGEST_BLOCK = 128;

/** Sorts all that an ESC/POS printer sends, however it is split. */
export class ReplyParser {
  #open: Extract<Reply, { bytes: number[] }> | undefined;
  #lastAt = 0;
  #lastByte = 0;
  /** Whether the bytes since the last pause come from a printer with another language. */
  #isForeign = false;

  push(bytes: Uint8Array, now: number): Reply[] {
    if (now - this.#lastAt > SPLIT_REPLY_MS) [this.#open, this.#lastByte, this.#isForeign] = [undefined, 0, false];
    this.#lastAt = now;
    return [...bytes].flatMap((byte, i) => {
      this.#isForeign ||= !this.#open && (isStarHeader(byte, bytes[i + 1]) || isStarHeader(this.#lastByte, byte));
      this.#lastByte = byte;
      return this.#isForeign || byte === XON || byte === XOFF ? [] : (this.#take(byte) ?? []);
    });
  }

  #take(byte: number): Reply | undefined {
    const open = this.#open;
    const continues =
      open?.kind === 'block'
        ? (byte === 0 || byte >= 0x20) && open.bytes.length < LONGEST_BLOCK
        : open && isPlain(byte);
    if (open && continues) {
      open.bytes.push(byte);
      if (open.kind === 'block' ? byte !== 0 : open.bytes.length < 4) return undefined;
      this.#open = undefined;
      return open;
    }
    if (isRealTime(byte) && open?.kind === 'frame') return { kind: 'realTime', byte };
    this.#open = isFrameStart(byte)
      ? { kind: 'frame', bytes: [byte] }
      : BLOCK_STARTS.includes(byte)
        ? { kind: 'block', bytes: [byte] }
        : undefined;
    return isRealTime(byte) ? { kind: 'realTime', byte } : isPlain(byte) ? { kind: 'inOrder', byte } : undefined;
  }
}

/** Bits of the first frame byte, which the answer to DLE EOT 1 shares. */
export const PRINTER = { drawerPinHigh: 0x04, offline: 0x08, coverOpen: 0x20 };
/** Bits of the second frame byte and of DLE EOT 3. */
export const ERROR = { mechanical: 0x04, cutter: 0x08, unrecoverable: 0x20, overheated: 0x40 };
/** Bits of the third frame byte and of GS r 1. */
export const PAPER = { low: 0x03, out: 0x0c };
/** Bits of DLE EOT 2 and DLE EOT 4. */
export const CAUSE = { coverOpen: 0x04, paperStop: 0x20, error: 0x40 };
export const SENSOR = { low: 0x0c, out: 0x60 };

function errorOf(byte: number, { online, coverOpen }: Status): Status['error'] {
  if (byte & ERROR.unrecoverable) return 'unrecoverable';
  if (byte & ERROR.cutter) return 'cutter';
  // Some manuals leave this bit undefined, so it counts only beside a sign that the printer has stopped.
  if (byte & ERROR.mechanical && !online) return 'jam';
  // This bit stands for any error that clears by itself, and a cover opened during printing is one.
  return byte & ERROR.overheated && !coverOpen ? 'overheated' : null;
}

function isDrawerOpen(printer: number, profile: Profile): boolean {
  return Boolean(printer & PRINTER.drawerPinHigh) === (drawerOpenWhen(profile) === 'high');
}

export function paperOf(byte: number, bits = PAPER): Status['paper'] {
  return byte & bits.out ? 'out' : byte & bits.low ? 'low' : 'ok';
}

export function statusOfFrame([printer, error, paper]: number[], profile: Profile): Status {
  const status = {
    online: !(printer & PRINTER.offline),
    coverOpen: Boolean(printer & PRINTER.coverOpen),
    paper: paperOf(paper),
    drawerOpen: isDrawerOpen(printer, profile),
  };
  return { ...status, error: errorOf(error, status) };
}

/** From the answers to DLE EOT 1 to 4. What a missing one would have said is left out. */
export function statusOfPoll([printer, cause, error, sensor]: (number | undefined)[], profile: Profile): Status {
  const status: Status = {};
  if (printer !== undefined) status.drawerOpen = isDrawerOpen(printer, profile);
  if (cause !== undefined) status.coverOpen = Boolean(cause & CAUSE.coverOpen);
  if (sensor !== undefined) status.paper = paperOf(sensor, SENSOR);
  else if (cause !== undefined) status.paper = cause & CAUSE.paperStop ? 'out' : 'ok';
  const offline = !mayHaveQuirk(profile, 'undefined-offline-bit') && (printer ?? 0) & PRINTER.offline;
  const stopped = (cause ?? 0) & (CAUSE.coverOpen | CAUSE.paperStop | CAUSE.error);
  status.online = !offline && !stopped && status.paper !== 'out';
  if (error !== undefined) status.error = errorOf(error, status);
  // Without the third answer, this alone ends a fault that an automatic status has reported.
  else if (cause !== undefined && !(cause & CAUSE.error)) status.error = null;
  return status;
}
