import { concat, fromLatin1, toLatin1 } from '../../../support/bytes.js';
import type { Markers } from '../../protocol.js';
import { build } from '../../table/command.js';
import { BLOCK, PAPER } from './replies.js';
import { commands as c } from '../table.js';

export const TYPE_ID = build(c.identify, { kind: 2 });
export const MAKER = build(c.identify, { kind: 66 });

/** The queries that a unit has been seen to answer. */
export interface SupportedQueries {
  typeId: boolean;
  maker: boolean;
  processId: boolean;
}

/**
 * One-byte answers all look alike, and like noise. So a job ends with a marker whose answer is a block, where the unit
 * has one: when that arrives, every earlier marker must have been answered.
 */
export class EscPosMarkers implements Markers {
  sent = 0;
  answered = 0;
  lost = false;
  outOfPaper = false;
  blocksSending = false;
  readonly allowedInsideJob = true;
  readonly detectsRestarts = false;
  supported: SupportedQueries = { typeId: false, maker: false, processId: false };
  readonly #statusQuery: Uint8Array;
  readonly #waitsForAnswer: boolean;
  readonly #documentedInOrder: boolean;
  /** The closing marker's number, how its block starts, and whether its one-byte answer has overtaken the block. */
  #closing: { number: number; block: string; overtaken?: boolean } | undefined;
  /** The markers from this number on ask for the paper status; those before it for the type id. */
  #statusFrom = 0;

  constructor(statusQuery: Uint8Array, waitsForAnswer: boolean, documentedInOrder: boolean) {
    this.#documentedInOrder = documentedInOrder;
    this.#statusQuery = statusQuery;
    this.#waitsForAnswer = waitsForAnswer;
  }

  get mustDrain(): boolean {
    return this.#closing !== undefined;
  }

  get blocksInsideJob(): boolean {
    return this.#waitsForAnswer && !this.supported.typeId;
  }

  /** Only clones answer on arrival. They have no process id, and they answer `GS I` in order where that is the marker. */
  get repliesInOrder(): boolean {
    return this.#documentedInOrder || this.supported.processId || (this.#waitsForAnswer && this.supported.typeId);
  }

  get lastRepliesInOrder(): boolean {
    return this.repliesInOrder || this.supported.maker;
  }

  reset(): void {
    this.answered = this.sent;
    this.lost = this.blocksSending = this.outOfPaper = false;
    this.#closing = undefined;
  }

  next(last: boolean): Uint8Array {
    const number = ++this.sent;
    if (last && this.supported.processId) {
      const id = String(number % 10_000).padStart(4, '0');
      this.#closing = { number, block: `${toLatin1([BLOCK.notice])}"${id}` };
      return build(c.processId, { id: fromLatin1(id) });
    }
    // Waiting for each answer would stop the head. GS I is answered in order too, and does not block sending.
    const byTypeId = !last && this.#waitsForAnswer && this.supported.typeId;
    this.blocksSending = this.#waitsForAnswer && !byTypeId;
    if (byTypeId) this.#statusFrom = number + 1;
    if (!last || !this.supported.maker) return byTypeId ? TYPE_ID : this.#statusQuery;
    this.#closing = { number, block: toLatin1([BLOCK.text]) };
    return concat(MAKER, this.#statusQuery);
  }

  takeByte(byte: number): void {
    const closing = this.#closing;
    if (closing && this.answered >= closing.number - 1) closing.overtaken = true;
    if (closing?.overtaken || this.answered >= this.sent) return;
    this.answered++;
    // Only a model without real-time status answers with its paper out. Elsewhere those bits would be noise.
    this.outOfPaper = this.answered >= this.#statusFrom && !this.supported.typeId && (byte & PAPER.out) !== 0;
  }

  takeBlock(bytes: number[]): void {
    const closing = this.#closing;
    if (bytes[0] === BLOCK.power && this.answered < this.sent) this.lost = true;
    if (!closing || !toLatin1(bytes).startsWith(closing.block)) return;
    this.#closing = undefined;
    if (this.answered < closing.number - 1) this.lost = true;
    else if (bytes[0] === BLOCK.notice || closing.overtaken) this.answered = closing.number;
  }
}
