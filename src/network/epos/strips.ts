// The service prints from top to bottom, so the paper is cut into strips, and each strip becomes one kind of element.
import type { Mark, Rectangle } from '../../engine/marks.js';
import { Bitmap } from '../../image/bitmap.js';
import { profiles } from '../../profiles/catalogue.js';
import type { Profile } from '../../profiles/types.js';
import { toBase64 } from '../../support/to-base64.js';
import { type CanvasModule, hasCanvas } from '../../support/canvas.js';
import { xmlElement } from '../../support/xml.js';
import { hasCellGlyph } from '../../text/raster/cell-font.js';
import { TextRasterizer } from '../../text/raster/rasterizer.js';
import { hasRed, paintMarks } from '../../virtual/paint.js';
import { Untranslatable } from './recording.js';
import type { SymbolElement } from './symbols.js';
import { baselineOf, type TextMark, type TextWriter } from './text.js';

/** Marks that lie beside each other, and the rows that they cover. */
export interface Strip {
  top: number;
  bottom: number;
  marks: Mark[];
}

/** A line waits for a feed to print it. A block prints at once and feeds its own height. */
export type StripElements = { type: 'line' | 'block'; xml: string } | { type: 'picture' };

/** A part of a page whose text runs in one direction. `turns` counts quarter turns clockwise. */
interface Area extends Rectangle {
  turns: number;
  texts: TextMark[];
}

const DIRECTIONS = ['left_to_right', 'top_to_bottom', 'right_to_left', 'bottom_to_top'];

export function stripsOf(marks: Mark[]): Strip[] {
  const strips: Strip[] = [];
  for (const mark of marks.toSorted((a, b) => a.y - b.y)) {
    const last = strips.at(-1);
    if (last && mark.y < last.bottom) {
      last.marks.push(mark);
      last.bottom = Math.max(last.bottom, mark.y + mark.height);
    } else strips.push({ top: mark.y, bottom: mark.y + mark.height, marks: [mark] });
  }
  return strips;
}

export function textMarksOf(marks: Mark[]): TextMark[] {
  return marks.flatMap((mark) => (mark.kind === 'frame' ? textMarksOf(mark.marks) : mark.kind === 'text' ? mark : []));
}

export function imageElement({ width, height, data }: Bitmap, color = 'color_1'): string {
  return xmlElement('image', { width, height, color, mode: 'mono' }, toBase64(data));
}

/** The smallest rectangle of whole bytes around all ink, or undefined if there is none. */
export function inkedArea(bitmap: Bitmap): Rectangle | undefined {
  let [left, right, top, bottom] = [Infinity, 0, Infinity, 0];
  for (let y = 0; y < bitmap.height; y++) {
    const [start, end] = bitmap.inkedBytes(y);
    if (start === end) continue;
    [left, right, top, bottom] = [Math.min(left, start * 8), Math.max(right, end * 8), Math.min(top, y), y + 1];
  }
  return bottom ? { x: left, y: top, width: Math.min(right, bitmap.width) - left, height: bottom - top } : undefined;
}

export interface StripOptions {
  /** The printer's profile. */
  profile: Profile;
  /** The width that the job was made for. */
  width: number;
  canvas: CanvasModule | undefined;
  symbols: Map<Mark, SymbolElement>;
  text: TextWriter;
}

export class StripWriter {
  readonly #options: StripOptions;
  readonly #rasterizer: TextRasterizer;
  /** The service aligns on the head's whole width, which only the profile of a named model is sure to give. */
  readonly #canAlign: boolean;

  constructor(options: StripOptions) {
    this.#options = options;
    this.#rasterizer = new TextRasterizer({ canvas: options.canvas });
    const model = profiles.find(({ id }) => id === options.profile.id);
    this.#canAlign = model?.width === options.width && model.deviceNames.length > 0;
  }

  /** Chooses the simplest elements that print the strip as the preview shows it. */
  elementsFor(strip: Strip): StripElements {
    const { profile, width, text } = this.#options;
    const symbol = strip.marks.length === 1 ? this.#symbol(strip.marks[0]) : undefined;
    if (symbol) return { type: 'block', xml: symbol };

    const height = strip.bottom - strip.top;
    const marks = strip.marks.map((mark) => ({ ...mark, y: mark.y - strip.top }));
    const areas: Area[] = [];
    const drawn = this.#takeText(marks, { x: 0, y: 0, width, height, turns: 0, texts: [] }, areas);
    const lines = areas.flatMap(linesOf);
    if (lines.length === 1 && !drawn.length) return { type: 'line', xml: text.line(lines[0]) };
    // Only a page can hold text beside dots, or dots in two colours.
    const needsPage = lines.length > 0 || (profile.twoColor && drawn.some(hasRed));
    if (!needsPage || height > profile.pageHeight) return { type: 'picture' };
    return { type: 'block', xml: this.#page(areas, drawn, height) };
  }

  /** The dots of some rows, with red as black. */
  paint(marks: Mark[], top: number, height: number, colors = [false, true]): Bitmap {
    const { width, canvas } = this.#options;
    const missing = hasCanvas(canvas)
      ? undefined
      : textMarksOf(marks).find(({ run }) => ![...run.text].every(hasCellGlyph));
    if (missing) throw new Untranslatable('characters that can be drawn only with the canvas option');
    const sheet = new Bitmap(width, height);
    for (const red of colors) if (!red || marks.some(hasRed)) paintMarks(marks, sheet, top, red, this.#rasterizer);
    return sheet;
  }

  #symbol(mark: Mark): string | undefined {
    const symbol = this.#options.symbols.get(mark);
    const free = this.#options.width - mark.width;
    const places = this.#canAlign ? { left: 0, center: free >> 1, right: free } : { left: 0 };
    const align = Object.entries(places).find(([, x]) => x === mark.x)?.[0];
    if (!symbol || !align || !this.#options.profile.commands.includes(symbol.feature)) return undefined;
    // A symbol's alignment also holds for the text after it.
    return (
      xmlElement(symbol.name, { ...symbol.attributes, align }, symbol.content) + xmlElement('text', { align: 'left' })
    );
  }

  /** Moves the text that the service can print into `areas`, and returns the marks that are left to be drawn. */
  #takeText(marks: Mark[], area: Area, areas: Area[], isFrame = false): Mark[] {
    const [across, down] = area.turns % 2 ? [area.height, area.width] : [area.width, area.height];
    areas.push(area);
    return marks.flatMap((mark): Mark[] => {
      // The preview cuts text off at the edge of its area, where the printer would start a new line.
      const isInside = mark.x >= 0 && mark.y >= 0 && mark.x + mark.width <= across && mark.y + mark.height <= down;
      if (!isInside || mark.kind === 'dots') return [mark];
      if (mark.kind === 'frame')
        return [isFrame ? mark : { ...mark, marks: this.#takeText(mark.marks, { ...mark, texts: [] }, areas, true) }];
      const { native, drawn } = this.#options.text.split(mark);
      area.texts.push(...native);
      return drawn;
    });
  }

  #page(areas: Area[], drawn: Mark[], height: number): string {
    const { profile, width, text } = this.#options;
    const select = ({ x, y, width, height }: Rectangle, turns: number): string =>
      xmlElement('area', { x, y, width, height }) + xmlElement('direction', { dir: DIRECTIONS[turns] });
    let xml = '';
    for (const area of areas.filter(({ texts }) => texts.length)) {
      xml += select(area, area.turns);
      for (const line of linesOf(area))
        xml += xmlElement('position', { x: 0, y: baselineOf(line[0]) }) + text.line(line);
    }
    // The paper is fed to the lower edge of the last area, so that one is the whole strip.
    xml += select({ x: 0, y: 0, width, height }, 0);
    const layers = profile.twoColor ? { color_1: [false], color_2: [true] } : { color_1: [false, true] };
    for (const [color, colors] of Object.entries(layers)) {
      const sheet = this.paint(drawn, 0, height, colors);
      const ink = inkedArea(sheet);
      if (!ink) continue;
      // A picture is placed by its lower left corner.
      xml += xmlElement('position', { x: ink.x, y: ink.y + ink.height });
      xml += imageElement(sheet.crop(ink.x, ink.y, ink.width, ink.height), color);
    }
    return xmlElement('page', {}, xml);
  }
}

/** An area's text, line by line from the top, and each line from the left. */
function linesOf({ texts }: Area): TextMark[][] {
  const lines = new Map<number, TextMark[]>();
  for (const mark of texts.toSorted((a, b) => baselineOf(a) - baselineOf(b) || a.x - b.x)) {
    const line = lines.get(baselineOf(mark)) ?? [];
    lines.set(baselineOf(mark), line);
    line.push(mark);
  }
  return [...lines.values()];
}
