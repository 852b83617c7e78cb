// Keeps <thermal-qrcode> and <thermal-barcode> elements side by side where the template has them in one row.
import { isLinear, quietZone } from '../barcode/geometry.js';
import { BarcodeSymbol } from '../layout/blocks/barcodes.js';
import type { BarcodeBlock, Length } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import { whenLoaded } from '../support/lazy.js';
import { FONT_A } from '../text/style.js';
import { type Box, heightOf, intersection } from './page/tree.js';
import type { Insertion } from './thermal-tags.js';

interface PlacedSymbol {
  block: BarcodeBlock;
  cell: Box;
}

/** In dots. A symbol that would need finer modules beside another scans better on a row of its own. */
const SMALLEST_MODULE = { linear: 2, square: 3 };

function symbolOf(insertion: Insertion): PlacedSymbol | undefined {
  if (!('blocks' in insertion) || !insertion.cell || insertion.blocks.length !== 1) return undefined;
  const [block] = insertion.blocks;
  return block.type === 'barcode' ? { block, cell: insertion.cell } : undefined;
}

function areSideBySide({ cell: a }: PlacedSymbol, { cell: b }: PlacedSymbol): boolean {
  const isOneRow = Math.abs(a.top - b.top) < 1 || heightOf(intersection(a, b)) > 0;
  return isOneRow && (a.right <= b.left || b.right <= a.left);
}

function fits(block: BarcodeBlock, room: number): boolean {
  const module = block.module ?? SMALLEST_MODULE[isLinear(block.symbology) ? 'linear' : 'square'];
  try {
    // An impact printer has the widest bars, at three modules.
    const { width } = new BarcodeSymbol(block).draw(module, room, 1, 3 * module);
    return width + 2 * quietZone(block.symbology) * module <= room;
  } catch (error) {
    // Layout reports a bad value when it comes to the symbol.
    if (error instanceof PrintError) return false;
    throw error;
  }
}

/** One table for the symbols of a row, or the row's own insertions if the symbols do not fit side by side. */
async function joined(row: Insertion[], dots: number): Promise<Insertion[]> {
  if (row.length === 1) return row;
  const symbols = row.flatMap((insertion) => symbolOf(insertion) ?? []).sort((a, b) => a.cell.left - b.cell.left);
  const characters = Math.floor((Math.floor(dots / FONT_A.width) + 1) / symbols.length) - 1;
  if (!(await whenLoaded(() => symbols.every(({ block }) => fits(block, characters * FONT_A.width))))) return row;
  const cells = symbols.map(({ block }) => ({ content: [block] }));
  const widths = symbols.map((): Length => `${characters}ch`);
  return [{ top: row[0].top, blocks: [{ type: 'table', rows: [cells], widths }] }];
}

/** `dots` is the width of the paper. */
export async function withSymbolRows(insertions: Insertion[], dots: number): Promise<Insertion[]> {
  const rows: Insertion[][] = [];
  for (const insertion of insertions) {
    const [row, symbol] = [rows.at(-1), symbolOf(insertion)];
    const isBeside = (other: PlacedSymbol | undefined): boolean =>
      Boolean(symbol && other && areSideBySide(symbol, other));
    if (row?.map(symbolOf).every(isBeside)) row.push(insertion);
    else rows.push([insertion]);
  }
  return (await Promise.all(rows.map((row) => joined(row, dots)))).flat();
}
