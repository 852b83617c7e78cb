import { concat } from '../../../support/bytes.js';
import type { Markers } from '../../protocol.js';
import { build } from '../../table/command.js';
import { commands as c } from '../table.js';

export const ETB = build(c.checkpoint);
export const CLEAR = build(c.clearCheckpoints, { reserved: 0 });
export const MAX_COUNTER = 31;

/**
 * Each ETB increments a counter in the status frame. The counter is cleared before it would wrap, so that no marker is
 * ever answered with 0. A counter of 0 then always means that the printer has restarted.
 */
export class StarMarkers implements Markers {
  sent = 0;
  answered = 0;
  lost = false;
  readonly outOfPaper = false;
  readonly blocksSending = false;
  readonly blocksInsideJob = false;
  readonly repliesInOrder = true;
  readonly lastRepliesInOrder = true;
  readonly detectsRestarts = true;
  readonly allowedInsideJob: boolean;
  /** The counter's value at the last answer. */
  #counter = 0;
  #clearing = false;

  constructor(anywhere: boolean) {
    this.allowedInsideJob = anywhere;
  }

  get mustDrain(): boolean {
    return this.#counter + this.sent - this.answered >= MAX_COUNTER;
  }

  reset(counter: number): void {
    this.answered = this.sent;
    this.#counter = counter;
    this.lost = this.#clearing = false;
  }

  next(): Uint8Array {
    const clears = this.mustDrain;
    this.sent++;
    if (!clears) return ETB;
    this.#counter = 0;
    this.#clearing = true;
    return concat(CLEAR, ETB);
  }

  take(counter: number): void {
    if (this.#clearing && counter === MAX_COUNTER) return;
    this.#clearing = false;
    const advance = counter - this.#counter;
    if (advance < 0 || advance > this.sent - this.answered) this.lost = true;
    else this.answered += advance;
    this.#counter = counter;
  }
}
