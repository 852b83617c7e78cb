import type { CellStyle, Run } from '../text/style.js';
import type { Line } from './items.js';

/** A list is unpacked whole, so this bounds the number of line objects that exist at one time. */
const MOST_LINES = 256;

/**
 * Upright lines in the printer's own fonts, as one flat list. A long receipt stays in memory until it is encoded, and as
 * an object for each line and run it would keep the garbage collector busy moving them.
 */
export class PackedLines {
  readonly type = 'lines';
  /** For each line: its height, advance and number of runs, and then each run's x, width, text, style and kind. */
  readonly #fields: (number | string | CellStyle)[];
  #end = 0;
  #count = 0;

  /** A list that follows a `full` one is likely to get as many fields, so it starts with that capacity. */
  constructor(full?: PackedLines) {
    this.#fields = new Array(full ? full.#end : 0);
  }

  get isFull(): boolean {
    return this.#count === MOST_LINES;
  }

  add({ runs, height, advance }: Line): void {
    const fields = this.#fields;
    let at = this.#end;
    fields[at++] = height;
    fields[at++] = advance;
    fields[at++] = runs.length;
    for (const run of runs) {
      fields[at++] = run.x;
      fields[at++] = run.width;
      fields[at++] = run.text;
      fields[at++] = run.style;
      fields[at++] = run.kind;
    }
    this.#end = at;
    this.#count++;
  }

  /** A run's `rtl` is not stored. Only drawing needs it, since native text is already in visual order. */
  unpack(): Line[] {
    const fields = this.#fields;
    const lines = new Array<Line>(this.#count);
    let at = 0;
    for (let line = 0; line < lines.length; line++) {
      const height = fields[at++] as number;
      const advance = fields[at++] as number;
      const runs = new Array<Run>(fields[at++] as number);
      for (let run = 0; run < runs.length; run++)
        runs[run] = {
          x: fields[at++] as number,
          width: fields[at++] as number,
          text: fields[at++] as string,
          style: fields[at++] as CellStyle,
          kind: fields[at++] as Run['kind'],
          rtl: false,
          native: true,
        };
      lines[line] = { type: 'line', runs, height, advance, upsideDown: false };
    }
    return lines;
  }
}
