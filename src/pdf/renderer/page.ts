import { type Gray, writeGray } from '../../image/gray.js';
import { type Box, heightOf, widthOf } from '../../image/box.js';
import type { CanvasModule, Context } from '../../support/canvas.js';
import { nextTask } from '../../support/slices.js';
import { type PageContents, readContents } from './contents.js';
import type { PdfJs } from './load.js';

/** How a page is drawn. */
export interface View {
  /** Pixels to a point. */
  scale: number;
  /** Clockwise degrees, on top of the page's own rotation. */
  turn: number;
}

interface Surface {
  canvas: HTMLCanvasElement;
  context: Context;
}

/** PDF.js makes canvases that suit it, in Node too. */
interface CanvasFactory {
  create(width: number, height: number): Surface;
  destroy(surface: Surface): void;
}

/** Safari refuses a canvas of more than 16 million pixels, and each strip has PDF.js go over the whole page again. */
const MAX_STRIP_PIXELS = 8_000_000;
const MAX_STRIP_ROWS = 8192;
/** A canvas is read back in parts of this many pixels, which keeps the page responsive. */
const READ_PIXELS = 500_000;

/** One page of an open PDF. */
export class PdfPage {
  readonly #pdfjs: typeof PdfJs;
  readonly #page: PdfJs.PDFPageProxy;
  readonly #canvases: CanvasFactory;

  constructor(pdfjs: typeof PdfJs, pdf: PdfJs.PDFDocumentProxy, page: PdfJs.PDFPageProxy) {
    this.#pdfjs = pdfjs;
    this.#page = page;
    this.#canvases = pdf.canvasFactory as CanvasFactory;
  }

  get name(): string {
    return `page ${this.#page.pageNumber} of the PDF`;
  }

  /** Makes canvases that have the same system fonts as those on which the page is drawn. */
  get canvas(): CanvasModule {
    return { createCanvas: (width, height) => this.#canvases.create(width, height).canvas };
  }

  /** In points. */
  get box(): Box {
    const { width, height } = this.#viewport({ scale: 1, turn: 0 });
    return { left: 0, top: 0, right: width, bottom: height };
  }

  contents(): Promise<PageContents> {
    return readContents(this.#pdfjs, this.#page, this.#viewport({ scale: 1, turn: 0 }).transform);
  }

  /** Where a box, given in points of the unturned page, lies in a view. */
  boxInView({ left, top, right, bottom }: Box, view: View): Box {
    const [plain, viewport] = [this.#viewport({ scale: 1, turn: 0 }), this.#viewport(view)];
    const [[x1, y1], [x2, y2]] = [plain.convertToPdfPoint(left, top), plain.convertToPdfPoint(right, bottom)].map(
      ([x, y]) => viewport.convertToViewportPoint(x, y),
    );
    return { left: Math.min(x1, x2), top: Math.min(y1, y2), right: Math.max(x1, x2), bottom: Math.max(y1, y2) };
  }

  /** Draws a part of a view, given in whole pixels. */
  async draw(view: View, part: Box): Promise<Gray> {
    const [width, height] = [widthOf(part), heightOf(part)];
    const data = new Uint8Array(width * height);
    const stripRows = Math.min(height, MAX_STRIP_ROWS, Math.ceil(MAX_STRIP_PIXELS / width));
    const surface = this.#canvases.create(width, stripRows);
    try {
      for (let top = 0; top < height; top += stripRows) {
        const transform = [1, 0, 0, 1, -part.left, -part.top - top];
        // With the intent to print, PDF.js does not wait for animation frames, which a hidden tab never gets.
        const task = this.#page.render({
          canvas: surface.canvas,
          viewport: this.#viewport(view),
          transform,
          intent: 'print',
        });
        task.onContinue = (resume: () => void): void => void nextTask().then(resume);
        await task.promise;
        const [end, step] = [Math.min(stripRows, height - top), Math.ceil(READ_PIXELS / width)];
        for (let y = 0; y < end; y += step) {
          writeGray(surface.context.getImageData(0, y, width, Math.min(step, end - y)).data, data, (top + y) * width);
          await nextTask();
        }
      }
    } finally {
      this.#canvases.destroy(surface);
    }
    return { width, height, data };
  }

  #viewport({ scale, turn }: View): PdfJs.PageViewport {
    return this.#page.getViewport({ scale, rotation: (this.#page.rotate + turn) % 360 });
  }
}
