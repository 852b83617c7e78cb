import { contentOf, hasCorrection, type SymbolContent } from '../../barcode/content.js';
import { isLinear, PDF417_FRAME, PDF417_ROW, quietZone } from '../../barcode/geometry.js';
import { loadBarcodes } from '../../barcode/load.js';
import { qrModules } from '../../barcode/qr/qr.js';
import { Bitmap } from '../../image/bitmap.js';
import type { BarcodeBlock } from '../../receipt/types.js';
import { checked } from '../../support/checks.js';
import { PrintError, quote } from '../../support/errors.js';
import { placeLines } from './paragraph.js';
import { alignedAt, type MeasuredBlock, type Scope } from '../scope.js';

/** These defaults are in dots. Bars of 10 mm are easy to aim at, and the gap keeps the caption clear of them. */
export const BAR_HEIGHT = 80;
const CAPTION_GAP = 4;
const DEFAULT_MODULE = { linear: 3, pdf417: 2, square: 6 };

/** One dot is too fine for most scanners, so it is used only when asked for. */
const SMALLEST_MODULE = 2;

/** In characters. The bars of a longer value are wider than any paper, so it is refused without being encoded. */
const LONGEST_LINEAR = 255;

function tooWide({ symbology, value }: BarcodeBlock, detail: string): PrintError {
  return new PrintError(
    'does-not-fit',
    `The ${symbology} barcode ${quote(value)} is too wide to fit: ${detail}. Shorten it, or use a 2D code.`,
  );
}

/** A barcode's checked value, which can be drawn with modules of any size. */
export class BarcodeSymbol {
  readonly content: SymbolContent;
  readonly #block: BarcodeBlock;
  readonly #byColumns = new Map<number, Bitmap>();

  constructor(block: BarcodeBlock) {
    this.#block = block;
    const { symbology, value, charset } = block;
    const length = charset === 'hex' ? value.replace(/\s/g, '').length >> 1 : value.length;
    if (isLinear(symbology) && length > LONGEST_LINEAR) throw tooWide(block, `it has ${length} characters`);
    this.content = this.#explained(() => contentOf(block));
  }

  columns(module: number, room: number): number {
    if (this.#block.symbology !== 'pdf417') return 0;
    return Math.max(1, Math.min(30, Math.floor((room / module - PDF417_FRAME - 2 * quietZone('pdf417')) / 17)));
  }

  draw(module: number, room: number, barHeight: number, wideBar?: number): Bitmap {
    const { symbology } = this.#block;
    const columns = this.columns(module, room);
    const modules = this.#byColumns.get(columns) ?? this.#explained(() => this.#modules(columns));
    this.#byColumns.set(columns, modules);
    if (isLinear(symbology)) return loadBarcodes.now().drawBars(symbology, modules, module, barHeight, wideBar);
    const rowHeight = symbology === 'pdf417' ? module * PDF417_ROW : module;
    return Bitmap.deferred(modules.width * module, modules.height * rowHeight, () => modules.scale(module, rowHeight));
  }

  #modules(columns: number): Bitmap {
    const { symbology } = this.#block;
    const { value, data, correction } = this.content;
    if (symbology === 'qrcode' && data) return qrModules(data, correction);
    const { writeSymbol, code128Bars, shortestElements } = loadBarcodes.now();
    if (!isLinear(symbology)) {
      const levels = { pdf417: `${correction}`, aztec: `${correction}%` };
      return writeSymbol(symbology, data ?? value, { correction: levels[symbology as keyof typeof levels], columns });
    }
    const written = writeSymbol(symbology, value);
    // The writer has checked the GS1 fields. Its bars are not used, because the preview must have a printer's bars.
    return symbology === 'gs1-128' ? (code128Bars(shortestElements(value, true))?.modules as Bitmap) : written;
  }

  #explained<T>(make: () => T): T {
    return checked(
      make,
      undefined,
      () => `The ${this.#block.symbology} value ${quote(this.#block.value)}`,
      'invalid-receipt',
    );
  }
}

function warnOfIgnoredSettings(block: BarcodeBlock, { warnings }: Scope): void {
  const isSquare = !isLinear(block.symbology);
  const ignored = {
    correction: block.correction !== undefined && !hasCorrection(block),
    height: isSquare && block.height !== undefined,
    caption: isSquare && block.caption,
  };
  for (const [setting, isIgnored] of Object.entries(ignored))
    if (isIgnored) warnings.add('unsupported', `A ${block.symbology} symbol has no "${setting}", so it was skipped.`);
}

export function measureBarcode(block: BarcodeBlock, scope: Scope): MeasuredBlock {
  const { symbology, align = 'center', height = BAR_HEIGHT } = block;
  const paper = scope.profile.width;
  const linear = isLinear(symbology);
  const shape = new BarcodeSymbol(block);
  warnOfIgnoredSettings(block, scope);
  const asked = block.module ?? DEFAULT_MODULE[linear ? 'linear' : symbology === 'pdf417' ? symbology : 'square'];
  // An impact printer's needle covers 2×2 dots, so only modules of even width keep their proportions.
  const step = scope.profile.impact ? 2 : 1;
  const wanted = Math.ceil(asked / step) * step;
  const draw = (module: number, room: number, barHeight: number): Bitmap =>
    shape.draw(module, room, barHeight, scope.profile.impact ? module * 3 : undefined);
  const smallest = Math.min(wanted, SMALLEST_MODULE);
  const quiet = (module: number): number => quietZone(symbology) * module;
  const needs = (module: number, room: number): number => draw(module, room, 1).width + 2 * quiet(module);
  const least = Math.min(paper, needs(smallest, paper));

  return {
    least,
    min: least,
    max: needs(wanted, paper),
    place(left, room, flow): void {
      let module = wanted;
      while (module > smallest && needs(module, room) > room) module -= step;
      const bitmap = draw(module, room, height);
      // Where the symbol has the whole paper to itself, the paper's unprintable edges count as quiet zone.
      const margin = room === paper ? Math.min(quiet(module), (room - bitmap.width) >> 1) : quiet(module);
      if (margin < 0 || bitmap.width + 2 * margin > room)
        throw tooWide(block, `it needs ${needs(module, room)} dots and has ${room}`);
      const x = alignedAt(align, left + margin, room - 2 * margin, bitmap.width);
      if (block.module && module !== block.module)
        scope.warnings.add(
          'unsupported',
          `A ${symbology} symbol cannot have a module size of ${block.module} dots here, so it has ${module}.`,
        );
      const gap = linear ? CAPTION_GAP : quiet(module);
      flow.add({ type: 'feed', dots: gap });
      flow.add({
        type: 'barcode',
        x,
        bitmap,
        centered: x === (paper - bitmap.width) >> 1,
        symbology,
        ...shape.content,
        module,
        columns: shape.columns(module, room),
      });
      flow.add({ type: 'feed', dots: gap });
      if (!linear || block.caption === false) return;
      const caption = scope.typesetter.measure(shape.content.value.replace(/[^ -~\xa1-\xff]/g, ' '), {});
      const [from, width] = caption.max <= bitmap.width ? [x, bitmap.width] : [left, room];
      for (const line of placeLines(caption, { align: width === room ? align : 'center' }, from, width, scope))
        flow.add(line);
    },
  };
}
