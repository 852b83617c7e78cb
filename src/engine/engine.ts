import { labelDots } from '../profiles/label.js';
import type { Profile } from '../profiles/types.js';
import type { TextStyle } from '../receipt/types.js';
import { NEEDLE_ROWS } from '../text/raster/signs.js';
import { advanceOf, type CellStyle, descentOf, FONT_A, heightOf, StyleCache, topOnLine } from '../text/style.js';
import { type Mark, type Rectangle, textOf, withoutCoveredSpaces } from './marks.js';
import { PageBuffer } from './page.js';
import { type PaperEvent, Roll } from './roll.js';

/** The modes that ESC/POS and Star share. Lengths are in dots. */
export interface Modes {
  /** 0 is left, 1 centre and 2 right. */
  align: number;
  margin: number;
  areaWidth: number;
  lineSpacing: number;
  upsideDown: boolean;
  tabs: number[];
  pageArea: Rectangle;
  pageTurns: number;
}

/** The length of a page, in dots, on a model whose profile gives none. */
const LONGEST_PAGE = 2400;
/** An emulated cut takes as long as feeding this many dots. */
const CUT_TRAVEL = 150;

/** The print mechanism that an interpreter drives: a line buffer, a page buffer and the paper. */
export class Engine {
  readonly profile: Profile;
  /** In dots. It grows where a job prints a label that is wider than the profile says. */
  paperWidth: number;
  receipt = new Roll();
  journal = new Roll();
  stations: ('receipt' | 'journal')[] = ['receipt'];
  modes!: Modes;
  page: PageBuffer | undefined;
  /** Dots that the paper has moved, with an allowance for cuts. It is the measure of printing time. */
  travel = 0;
  x = 0;
  readonly #styles: StyleCache;
  #style!: CellStyle;
  #line: Mark[] = [];
  #standsOnBaseline = false;
  #overprinted = false;

  constructor(profile: Profile) {
    this.profile = profile;
    this.paperWidth = profile.label ? labelDots(profile.label.width, profile) : profile.width;
    this.#styles = new StyleCache(profile.fontB);
    this.reset();
  }

  reset(): void {
    const { width, lineSpacing, pageHeight } = this.profile;
    this.modes = {
      align: 0,
      margin: 0,
      areaWidth: width,
      lineSpacing,
      upsideDown: false,
      tabs: [],
      pageArea: { x: 0, y: 0, width, height: pageHeight || LONGEST_PAGE },
      pageTurns: 0,
    };
    this.#style = this.#styles.get({});
    this.page = undefined;
    this.stations = ['receipt'];
    this.dropLine();
  }

  get style(): CellStyle {
    return this.#style;
  }

  setStyle(changes: TextStyle): void {
    this.#style = this.styleWith(changes);
  }

  styleWith(changes: TextStyle): CellStyle {
    return this.#styles.get({ ...this.#style, ...changes });
  }

  get atLineStart(): boolean {
    return this.#line.length === 0;
  }

  /** The width of a line. */
  get room(): number {
    return this.page?.across ?? Math.max(0, Math.min(this.modes.areaWidth, this.profile.width - this.modes.margin));
  }

  /** Changes modes that a printer accepts only at the start of a line. */
  setAtLineStart(changes: Partial<Modes>): void {
    if (this.atLineStart) Object.assign(this.modes, changes);
  }

  moveTo(x: number): void {
    if (x >= 0 && x <= this.room) this.x = x;
  }

  tab(): void {
    const stop = this.modes.tabs.find((x) => x > this.x);
    if (stop !== undefined) this.x = Math.min(stop, this.room);
  }

  character(text: string, kind: 'narrow' | 'wide' = 'narrow', style = this.#style): void {
    const width = advanceOf(style, kind);
    this.wrapBefore(width);
    const last = this.#line.at(-1);
    if (
      last?.kind !== 'text' ||
      last.run.style !== style ||
      last.run.kind !== kind ||
      last.x + last.width !== this.x ||
      /\p{M}/u.test(text)
    ) {
      const run = { x: 0, width, text, style, kind, rtl: false, native: true };
      return this.inline({ kind: 'text', x: 0, y: 0, width, height: heightOf(run), run });
    }
    last.run.text += text;
    last.run.width = last.width += width;
    this.x += width;
  }

  /** A character that does not fit starts a new line. */
  wrapBefore(width: number): void {
    if (this.x > 0 && this.x + width > this.room) this.print();
  }

  /** Puts a mark in the line buffer. Barcodes and rasters stand on the baseline; all else reaches below it. */
  inline(mark: Mark, standsOnBaseline = false): void {
    if (this.x < this.room || !this.#line.length) this.#line.push({ ...mark, x: this.x });
    this.x += mark.width;
    this.#standsOnBaseline = standsOnBaseline;
  }

  /** Prints marks on top of each other at once, and feeds their height. In page mode they join the line. */
  block(...layers: Mark[]): void {
    const { x } = this;
    for (const layer of layers) {
      this.x = x;
      this.inline(layer, true);
    }
    if (!this.page) this.print(0, false);
  }

  /** Prints what waits in the line buffer, if anything does. */
  flush(): void {
    if (!this.atLineStart) this.print();
  }

  /** Goes back to the start of the line, to print over what is there. */
  overprint(): void {
    this.#overprinted = !this.atLineStart;
    this.x = 0;
  }

  dropLine(): void {
    this.#overprinted = false;
    this.#line = [];
    this.x = 0;
  }

  /**
   * Prints the line buffer, and feeds at least the line's own height. With `countsAsLine`, an empty buffer adds an
   * empty line to the paper's text.
   */
  print(feed = this.modes.lineSpacing, countsAsLine = feed === this.modes.lineSpacing): void {
    const line = this.#line;
    const { room } = this;
    const height = line.reduce((tallest, mark) => Math.max(tallest, mark.height), 0);
    const used = line.reduce((right, mark) => Math.max(right, mark.x + mark.width), 0);
    const shift = this.page ? 0 : Math.max(0, Math.floor(((room - used) * this.modes.align) / 2));
    const marks = line.map((mark) => ({
      ...mark,
      x: mark.x + shift,
      y: this.#topOf(mark, height),
    }));
    const text = textOf(this.#overprinted ? withoutCoveredSpaces(marks) : marks);
    // An impact head prints all its rows at once, so the paper need not move as far as they are high.
    const advance = this.profile.impact ? feed : Math.max(feed, height);
    this.dropLine();
    if (this.page) {
      this.page.addLine(marks, height, this.#standsOnBaseline ? 0 : descentOf(height), text);
      this.page.y += advance;
      return;
    }
    const { margin, upsideDown } = this.modes;
    const framed = upsideDown || used > room;
    const placed: Mark[] = framed
      ? [{ kind: 'frame', x: margin, y: 0, width: room, height, marks, turns: upsideDown ? 2 : 0 }]
      : marks.map((mark) => ({ ...mark, x: mark.x + margin }));
    this.#output(marks.length ? placed : [], text || (countsAsLine && !marks.length) ? [text] : [], advance);
  }

  /** Prints a whole label. Unless the roll is continuous, its end is recorded as a cut. */
  printLabel(marks: Mark[], width: number, height: number, continuous: boolean): void {
    this.paperWidth = Math.max(this.paperWidth, width);
    this.#output([{ kind: 'frame', x: 0, y: 0, width, height, marks, turns: 0 }], [], height);
    if (!continuous) this.note('cut', 'label');
  }

  /** Moves the paper, backwards if negative. */
  feed(dots: number): void {
    this.#output([], [], Math.max(dots, -this.receipt.y));
  }

  /** The blade sits behind the head, so it cuts above what was printed last unless the paper is fed first. */
  cut(wanted: 'full' | 'partial', feedFirst: boolean): void {
    const { cutter, cutterGap } = this.profile;
    if (feedFirst) this.feed(cutterGap);
    if (cutter === 'none') return;
    this.receipt.events.push({
      type: 'cut',
      y: Math.max(0, this.receipt.y - cutterGap),
      detail: cutter === 'both' ? wanted : cutter,
    });
    this.travel += CUT_TRAVEL;
  }

  note(type: PaperEvent['type'], detail: string | number): void {
    this.receipt.events.push({ type, y: this.receipt.y, detail: String(detail) });
  }

  /** Records a command whose effect paper does not show. */
  readonly noteSetting = (name: string, args: object): void => {
    const values = Object.values(args).map((value: unknown) =>
      value instanceof Uint8Array ? `${value.length} bytes` : String(value),
    );
    this.note('setting', [name, ...values].join(' '));
  };

  enterPage(): void {
    if (this.atLineStart) this.page ??= new PageBuffer(this.modes.pageArea, this.modes.pageTurns);
  }

  /** `direction` counts quarter turns anticlockwise, as ESC/POS and Star do. */
  selectArea(area = this.modes.pageArea, direction = (4 - this.modes.pageTurns) % 4): void {
    const [width, height] = [this.profile.width - area.x, (this.profile.pageHeight || LONGEST_PAGE) - area.y];
    if (width < 1 || height < 1 || area.width < 1 || area.height < 1) return;
    if (this.page) this.print(0);
    this.modes.pageArea = { ...area, width: Math.min(area.width, width), height: Math.min(area.height, height) };
    this.modes.pageTurns = (4 - direction) % 4;
    this.page?.select(this.modes.pageArea, this.modes.pageTurns);
  }

  /** Sets the baseline in page mode, and keeps the place on the line. */
  moveBaseline(dots: number, relative: boolean): void {
    const { page, x } = this;
    const y = (relative ? (page?.y ?? 0) : 0) + dots;
    if (!page || y < 0 || y > page.down) return;
    this.print(0);
    page.y = y;
    page.onBaseline ||= !relative;
    this.x = x;
  }

  printPage(): void {
    if (!this.page) return;
    this.moveBaseline(0, true);
    this.#output(this.page.marks, this.page.lines, this.page.height);
  }

  leavePage(): void {
    if (!this.page) return;
    this.dropLine();
    this.page = undefined;
    this.modes.pageArea = { x: 0, y: 0, width: this.profile.width, height: this.profile.pageHeight || LONGEST_PAGE };
  }

  /** How far below the top of a line of this height a mark starts. */
  #topOf(mark: Mark, height: number): number {
    if (mark.kind === 'text' || 'text' in mark) return topOnLine(height, mark.height);
    // On an impact printer, dots inside a line of text come from the same needles as the capitals.
    if (this.profile.impact && height > mark.height) return topOnLine(height, FONT_A.height) + NEEDLE_ROWS.top;
    return height - mark.height;
  }

  #output(marks: Mark[], lines: string[], advance: number): void {
    for (const station of this.stations) {
      const roll = this[station];
      for (const mark of marks) roll.add(mark);
      for (const line of lines) roll.lines.push(line);
      roll.y += advance;
    }
    this.travel += Math.abs(advance);
  }
}
