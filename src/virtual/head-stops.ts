import type { Emulation } from '../languages/emulation.js';
import type { Token } from '../languages/table/decoder.js';

/** A pause this short is within the time of one row. */
const TOLERANCE_MS = 1;

const isBlank = ({ data }: { data?: unknown }): boolean => data instanceof Uint8Array && !data.some(Boolean);

/** Counts the times that the head stops between two bands of a picture, each of which leaves a line on real paper. */
export class HeadStops {
  count = 0;
  readonly #emulation: Emulation;
  readonly #bufferSize: number;
  #inPicture = false;
  /** Milliseconds that the head has had nothing to do since the last band. */
  #waited = 0;
  /** Whether the current band is so long that a real head prints it while it still arrives. */
  #streams = false;

  constructor(emulation: Emulation, bufferSize: number) {
    this.#emulation = emulation;
    this.#bufferSize = bufferSize;
  }

  wait(time: number): void {
    this.#waited += time;
  }

  endPicture(): void {
    this.#inPicture = false;
  }

  /** `time` is how long the token kept the head busy. */
  ran(token: Token, time: number): void {
    const { pictures, queries, haltsHead, onlyStores } = this.#emulation;
    if (token.kind !== 'command') return this.endPicture();
    if (haltsHead?.(token.name)) return this.wait(Infinity);
    if (!pictures.dots.has(token.name)) {
      if (!pictures.between.has(token.name) && !queries.has(token.name)) this.endPicture();
      return;
    }
    this.#streams ||= token.bytes.length > this.#bufferSize / 2;
    // A stop leaves no line unless this command prints something black.
    if (onlyStores?.(token.name) || isBlank(token.args)) return;
    if (this.#inPicture && this.#waited > TOLERANCE_MS + (this.#streams ? time : 0)) this.count++;
    this.#inPicture = true;
    this.#streams = false;
    this.#waited = 0;
  }
}
