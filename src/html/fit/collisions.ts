// Finds text that runs into other text, through a border, or out of the box that clips it.
import type { Work } from '../../support/slices.js';
import { findAmounts } from '../amounts.js';
import type { Ink } from '../color/ink.js';
import type { Paint } from '../color/paints.js';
import { EVERYWHERE } from '../geometry/clipping.js';
import type { TextRun } from '../geometry/measure.js';
import { type Box, heightOf, intersection, middleOf, widthOf } from '../page/tree.js';
import type { Fault } from './rules.js';
import { areFigures } from './tables.js';
import { fontSizeOf, keepsSpaces, READABLE, type TextMeter, textOf } from './text-metrics.js';
import { ONE_LINE } from './units.js';

/** In em, above and below the middle of a line. Letters are sure to have ink there. */
const CORE = 0.35;
/** In em. Letters have blank sides, so texts may overlap or lack a gap by this much before their ink meets. */
const SIDE_BEARING = 0.2;
/** A gap between figures is a fault if it is less than this share of the gap that a new layout gives them. */
const TOLERATED_GAP = 0.75;
/** In em. No gap that is wider than this is a fault. */
const CLEAR_GAP = 1.5;
/** In pixels. Edges are rounded, so one may pass another by this much. */
const ROUNDING = 1.5;
/** In pixels. Borders are sorted into bands of this height, so that each line is compared with only a few. */
const BAND = 32;

/** The part of a run that lies on one line. Its top and bottom are those of its core. */
interface Line extends Box {
  run: TextRun;
  size: number;
  /** The place of its run in the document. */
  order: number;
}

function faultOf(rule: Fault['rule'], run: TextRun): Fault {
  return { rule, element: run.ink.paint.element, text: textOf(run) };
}

function rectsOf(range: Range, node: Text, start: number, end: number): Box[] {
  range.setStart(node, start);
  range.setEnd(node, end);
  return [...range.getClientRects()];
}

/** The box of each line of a run, without the spaces at its ends. */
function lineBoxesOf(run: TextRun, size: number, range: Range): Box[] {
  const { source } = run;
  const isOneLine = heightOf(run) < ONE_LINE * size && !(parseFloat(run.ink.paint.style.lineHeight) < size);
  if (typeof source === 'string' || isOneLine) return [run];
  return [...source.data.matchAll(keepsSpaces(run) ? /\S+/g : /\S(?:[^]*\S)?/g)].flatMap(({ 0: text, index }) =>
    rectsOf(range, source, index, index + text.length),
  );
}

/** The box of turned text says little about where its letters are, and a stamp is meant to lie across other text. */
function turnedElements(inks: Map<Element, Ink>): (paint: Paint | undefined) => boolean {
  const known = new Map<Paint, boolean>();
  return function isTurned(paint: Paint | undefined): boolean {
    if (!paint || !inks.has(paint.element)) return false;
    if (!known.has(paint)) {
      const { transform, rotate, writingMode } = paint.style;
      const isOwn = /^matrix\([^,]+, (?!0,)/.test(transform) || rotate !== 'none' || writingMode !== 'horizontal-tb';
      known.set(paint, isOwn || isTurned(paint.parent));
    }
    return known.get(paint) as boolean;
  };
}

/** An ellipsis after a name is the template's own choice. Any other letter or digit that is cut off is a fault. */
function isClipped(run: TextRun, range: Range): boolean {
  const { source, clip } = run;
  if (typeof source === 'string' || (run.left > clip.left && run.right < clip.right)) return false;
  let paint: Paint | undefined = run.ink.paint;
  while (paint && paint.style.overflowX === 'visible') paint = paint.parent;
  const needed = paint?.style.textOverflow === 'ellipsis' ? /^\s*\S{0,4}\s?\p{Nd}[^\p{L}]*$/gu : /[\p{L}\p{N}]+/gu;
  return [...source.data.matchAll(needed)]
    .flatMap(({ 0: text, index }) => rectsOf(range, source, index, index + text.length))
    .some(({ left, right }) => left < clip.left - ROUNDING || right > clip.right + ROUNDING);
}

/** The borders of all boxes, and the edges of black backgrounds, beyond which white text cannot be seen. */
class Borders {
  readonly #upright = new Map<number, Box[]>();
  /** For each box, the edges that its text must stay inside. */
  readonly #frames = new Map<Paint, Box>();

  constructor(inks: Map<Element, Ink>) {
    for (const { paint, borders, isFilled, background } of inks.values()) {
      const isBlack = isFilled && background === 'black' && paint.allCharacters > 0;
      if ((!isBlack && !borders.length) || paint.style.display === 'inline') continue;
      const box = paint.element.getBoundingClientRect();
      const frame = { ...EVERYWHERE };
      for (const side of ['left', 'right', 'bottom'] as const) {
        if (!isBlack && !borders.includes(side)) continue;
        frame[side] = box[side];
        if (side !== 'bottom')
          this.#addUpright({ left: box[side], right: box[side], top: box.top, bottom: box.bottom });
      }
      this.#frames.set(paint, frame);
    }
  }

  /** Whether an upright border lies between the box's left and right edges. */
  hasUprightIn(box: Box): boolean {
    const y = middleOf(box);
    return (this.#upright.get(Math.floor(y / BAND)) ?? []).some(
      ({ left, top, bottom }) => left >= box.left && left <= box.right && top < y && bottom > y,
    );
  }

  /**
   * Whether a border runs through a line, or the line lies outside its own frame. A horizontal border of another box
   * does not count, since it may be meant to strike the line out.
   */
  cross(line: Line): boolean {
    if (this.hasUprightIn({ ...line, left: line.left + ROUNDING, right: line.right - ROUNDING })) return true;
    for (let paint: Paint | undefined = line.run.ink.paint; paint; paint = paint.parent) {
      const { left, right, bottom } = this.#frames.get(paint) ?? EVERYWHERE;
      if (line.left < left - ROUNDING || line.right > right + ROUNDING) return true;
      if (bottom > line.top + ROUNDING && bottom < line.bottom - ROUNDING) return true;
      if (paint.style.position === 'absolute') break;
    }
    return false;
  }

  #addUpright(edge: Box): void {
    for (let band = Math.floor(edge.top / BAND); band * BAND < edge.bottom; band++)
      if (!this.#upright.get(band)?.push(edge)) this.#upright.set(band, [edge]);
  }
}

/** A currency in one cell and its number in the next are meant to touch, and so is punctuation. */
function mayTouch(before: string, after: string): boolean {
  if (!/[\p{L}\p{N}\p{Sc}:.)]$/u.test(before) || !/^[-\p{L}\p{N}\p{Sc}]/u.test(after)) return true;
  return !/\p{Nd}/u.test(before) && findAmounts(before + after)[0]?.[0] === 0;
}

function faultBetween(a: Line, b: Line, borders: Borders, meter: TextMeter): Fault | undefined {
  const shared = intersection(a, b);
  const smaller = a.size < b.size ? a : b;
  const gap = -widthOf(shared) / smaller.size;
  if (gap > CLEAR_GAP) return undefined;
  const [first, second] = a.order < b.order ? [a.run, b.run] : [b.run, a.run];
  if (gap < -SIDE_BEARING) return heightOf(shared) > ROUNDING ? faultOf('overprinted', first) : undefined;
  if (first.container === second.container) return undefined;
  if (borders.hasUprightIn({ ...shared, left: shared.right - ROUNDING, right: shared.left + ROUNDING }))
    return undefined;
  const [before, after] = [textOf(first).trim(), textOf(second).trim()];
  const isCrowded = areFigures(before, after)
    ? gap < TOLERATED_GAP * meter.gapOf(smaller.run.ink.paint.style, true)
    : gap < SIDE_BEARING && !mayTouch(before, after);
  return isCrowded ? faultOf('crowded', second) : undefined;
}

/** Text that is too wide for its cell starts at the cell's edge, so it loses its alignment to the end or the middle. */
function leavesColumn({ left, right, run }: Line): boolean {
  const { container } = run;
  if (!container.cell || container.align === (container.rtl ? 'right' : 'left')) return false;
  return Math.max(container.left - left, right - container.right) > ROUNDING && /\p{Nd}/u.test(textOf(run));
}

export function* findCollisions(runs: TextRun[], inks: Map<Element, Ink>, meter: TextMeter): Work<Fault[]> {
  if (!runs.length) return [];
  const range = runs[0].ink.paint.element.ownerDocument.createRange();
  const isTurned = turnedElements(inks);
  const faults: Fault[] = [];
  const lines: Line[] = [];
  for (const [order, run] of runs.entries()) {
    if (order % 256 === 255) yield;
    if (!READABLE.test(textOf(run))) continue;
    if (isClipped(run, range) && !isTurned(run.ink.paint)) faults.push(faultOf('clipped', run));
    const size = fontSizeOf(run);
    for (const box of lineBoxesOf(run, size, range)) {
      const [top, bottom] = [middleOf(box) - CORE * size, middleOf(box) + CORE * size];
      const seen = intersection({ left: box.left, right: box.right, top, bottom }, run.clip);
      if (widthOf(seen) > 0 && heightOf(seen) > 0) lines.push({ ...seen, run, size, order });
    }
  }

  const borders = new Borders(inks);
  lines.sort((a, b) => a.top - b.top);
  for (const [i, line] of lines.entries()) {
    if (i % 256 === 255) yield;
    const found: Fault[] = [];
    if (borders.cross(line)) found.push(faultOf('crossed', line.run));
    if (leavesColumn(line)) found.push(faultOf('misaligned', line.run));
    for (let next = i + 1; lines[next]?.top < line.bottom; next++) {
      const fault = faultBetween(line, lines[next], borders, meter);
      if (fault && !isTurned(lines[next].run.ink.paint)) found.push(fault);
    }
    if (found.length && !isTurned(line.run.ink.paint)) faults.push(...found);
  }
  return faults;
}
