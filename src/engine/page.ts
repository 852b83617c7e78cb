import type { Mark, Rectangle } from './marks.js';

type Frame = Extract<Mark, { kind: 'frame' }>;

/** The buffer of page mode. */
export class PageBuffer {
  /** From the top of the area to the next line's top, or to its baseline once that has been set. */
  y = 0;
  onBaseline = false;
  #frames: { frame: Frame; lines: string[] }[] = [];
  #area: Rectangle;
  #turns: number;
  #bottom = 0;

  constructor(area: Rectangle, turns: number) {
    this.#area = area;
    this.#turns = turns;
  }

  /** The length of a line in the current direction. */
  get across(): number {
    return this.#turns % 2 ? this.#area.height : this.#area.width;
  }

  get down(): number {
    return this.#turns % 2 ? this.#area.width : this.#area.height;
  }

  get height(): number {
    return Math.max(this.#bottom, this.#area.y + this.#area.height);
  }

  get marks(): Mark[] {
    return this.#frames.map(({ frame }) => ({ ...frame, marks: [...frame.marks] }));
  }

  get lines(): string[] {
    return this.#frames.flatMap(({ lines }) => lines);
  }

  select(area: Rectangle, turns: number): void {
    this.#area = area;
    this.#turns = turns;
    this.y = 0;
    this.onBaseline = false;
  }

  /** Adds a line whose marks are placed relative to its top. `descent` is the part of it below the baseline. */
  addLine(marks: Mark[], height: number, descent: number, text: string): void {
    const top = this.onBaseline ? this.y - height + descent : this.y;
    if (top >= this.down || !marks.length) return;
    const { x, y, width, height: tall } = this.#area;
    let last = this.#frames.at(-1);
    if (
      last?.frame.x !== x ||
      last.frame.y !== y ||
      last.frame.width !== width ||
      last.frame.height !== tall ||
      last.frame.turns !== this.#turns
    )
      this.#frames.push((last = { frame: { kind: 'frame', ...this.#area, turns: this.#turns, marks: [] }, lines: [] }));
    for (const mark of marks) last.frame.marks.push({ ...mark, y: mark.y + top });
    if (text) last.lines.push(text);
    this.#bottom = Math.max(this.#bottom, y + tall);
  }

  /** Erases the areas that lie within the current one. */
  clearArea(): void {
    const { x, y, width, height } = this.#area;
    this.#frames = this.#frames.filter(
      ({ frame }) =>
        frame.x < x || frame.y < y || frame.x + frame.width > x + width || frame.y + frame.height > y + height,
    );
  }
}
