import { MAX_DOTS } from '../receipt/limits.js';
import { inkOf, type Mark } from './marks.js';

/** Something that a job does besides printing, such as a cut. */
export interface PaperEvent {
  /** What has happened. */
  type: 'cut' | 'drawer' | 'buzzer' | 'presenter' | 'setting';
  /** Where it has happened, in dots from the top of the paper. */
  y: number;
  /** `full` or `partial` for a cut, `label` for a label's end, the number of a drawer, or the name and value of a setting. */
  detail: string;
}

/** Bounds what a job can ask for by repeating or overprinting: twice the area of the longest receipt. */
const MAX_INK = MAX_DOTS * 1200;
/** A job may print this many dots over each other, and `INK_PER_ROW` more for each row of paper that it uses. */
const FREE_INK = 100_000_000;
const INK_PER_ROW = 8192;
/** Bounds the memory of a job that prints nothing but records events or empty lines. */
const MAX_ENTRIES = 2_000_000;

/** One roll of paper. */
export class Roll {
  readonly marks: Mark[] = [];
  readonly lines: string[] = [];
  readonly events: PaperEvent[] = [];
  /** The head's place. */
  y = 0;
  /** The lower edge of the lowest mark. */
  inkEnd = 0;
  #ink = 0;

  get full(): boolean {
    return (
      this.y > MAX_DOTS * 1.1 ||
      this.#ink > Math.min(MAX_INK, FREE_INK + this.inkEnd * INK_PER_ROW) ||
      this.marks.length + this.lines.length + this.events.length > MAX_ENTRIES
    );
  }

  /** Adds a mark whose `y` is relative to the head. */
  add(mark: Mark): void {
    this.marks.push({ ...mark, y: mark.y + this.y });
    this.inkEnd = Math.max(this.inkEnd, this.y + mark.y + mark.height);
    this.#ink += inkOf(mark);
  }

  /** The length in dots. The paper ends at the last cut if nothing was printed beyond that, and otherwise at the head. */
  get length(): number {
    const cut = this.events.findLast((event) => event.type === 'cut')?.y ?? -1;
    return cut >= this.inkEnd ? cut : Math.max(this.y, this.inkEnd);
  }
}
