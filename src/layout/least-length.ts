// A quick lower bound on the length of a receipt, so that one far over the limit is refused before it is measured.
import { isLinear } from '../barcode/geometry.js';
import type { BarcodeBlock, Block, Row, Text, TextStyle } from '../receipt/types.js';
import { CELL_SCRIPT, isWide } from '../text/characters.js';
import { PLAIN } from './table/constraints.js';
import { BAR_HEIGHT } from './blocks/barcodes.js';
import { advanceBelow } from './blocks/paragraph.js';
import type { Scope } from './scope.js';

/** In characters. A shorter text is taken to be one line, since counting it would cost more than it tells. */
const WORTH_COUNTING = 100;

/** The least share of a cell that a shaped letter takes. Such letters are narrow, and several may join into one. */
const SHAPED_SHARE = 1 / 2;
/** The least share of a cell that a letter takes in the app's own font, where an "i" is very narrow. */
const DRAWN_SHARE = 1 / 3;

/** In modules: the lowest 2D symbol, which is a Data Matrix of 10×10 or a PDF417 of three rows, with its quiet zone. */
const LOWEST_SQUARE = 13;

/**
 * UTF-16 units that take no room. A surrogate pair is counted by its first half, so second halves are listed. So is
 * U+DB40, the first half of tags and variation selectors.
 */
const INKLESS = /[\p{M}\p{Z}\p{Cc}\p{DI}\u{dc00}-\u{dfff}\u{db40}]/u;

const LARGEST_SCALE = 8;

const knownCells = new Map<number, number>();

/** The least room that a UTF-16 unit takes, in narrow cells. */
function cellsOf(code: number): number {
  if (code < 0x7f) return code > 0x20 ? 1 : 0;
  // An emoji takes two cells, but may be made of two parts, and a joiner makes one of two emoji.
  if (code >= 0xd83c && code <= 0xd83e) return 1;
  if (code === 0x200d) return -2;
  let cells = knownCells.get(code);
  if (cells === undefined) {
    const character = String.fromCharCode(code);
    const isCell = CELL_SCRIPT.test(character) && !/[\u1100-\u11ff]/.test(character);
    cells = INKLESS.test(character) ? 0 : !isCell ? SHAPED_SHARE : isWide(character) ? 2 : 1;
    knownCells.set(code, cells);
  }
  return cells;
}

/** Two lower bounds on the paper that `text` takes, in dots: one from its line breaks, and one from its characters. */
function extentsOf(
  text: string,
  style: TextStyle,
  format: Omit<Text, 'text'>,
  scope: Scope,
  drawAll: boolean,
): number[] {
  const { advance, height, rotate } = scope.typesetter.styleOf(style);
  let ended = 0;
  let cells = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x0a || code === 0x2028 || code === 0x2029) ended++;
    else if (code === 0x0d) ended += Number(text[i + 1] !== '\n');
    else cells += cellsOf(code);
  }
  const share = drawAll ? DRAWN_SHARE : rotate ? 1 / 2 : 1;
  const line = advanceBelow(height, format, scope);
  return [ended * line, (cells * advance * share * line) / scope.profile.width];
}

function ofText(text: Text['text'], format: Omit<Text, 'text'>, scope: Scope, drawAll: boolean): number {
  if (typeof text === 'string' && text.length < WORTH_COUNTING && !text.includes('\n'))
    return advanceBelow(scope.typesetter.styleOf(format).height, format, scope);
  let [ended, filled] = [0, 0];
  for (const span of typeof text === 'string' ? [text] : text) {
    const [words, style] = typeof span === 'string' ? [span, format] : [span.text, { ...format, ...span }];
    const extents = extentsOf(words, style, format, scope, drawAll);
    ended += extents[0];
    filled += extents[1];
  }
  // A line break in a tall span may end a line of small text, so with mixed sizes the largest scale is divided out.
  const isMixed = typeof text !== 'string' && text.some((span) => typeof span !== 'string');
  return Math.max(isMixed ? ended / LARGEST_SCALE : ended, filled);
}

function ofRow(row: Row, scope: Scope, drawAll: boolean): number {
  let length = 0;
  for (const cell of Array.isArray(row) ? row : []) {
    if (typeof cell === 'string') {
      if (!length || cell.length >= WORTH_COUNTING) length = Math.max(length, ofText(cell, PLAIN, scope, drawAll));
    } else if (cell.content) length = Math.max(length, leastLength(cell.content, scope, drawAll));
    else if (!length || typeof cell.text !== 'string' || cell.text.length >= WORTH_COUNTING)
      length = Math.max(length, ofText(cell.text ?? '', cell, scope, drawAll));
  }
  return length;
}

/** A module shrinks to two dots at the least, unless it was one dot to begin with. */
function ofBarcode({ symbology, module = 2, height = BAR_HEIGHT }: BarcodeBlock): number {
  return isLinear(symbology) ? height : LOWEST_SQUARE * Math.min(module, 2);
}

export function leastLength(blocks: readonly Block[], scope: Scope, drawAll: boolean): number {
  let length = 0;
  for (const block of blocks) {
    if (block.type === 'text') length += ofText(block.text, block, scope, drawAll);
    else if (block.type === 'table') for (const row of block.rows) length += ofRow(row, scope, drawAll);
    else if (block.type === 'barcode') length += ofBarcode(block);
    else if (block.type === 'group' && (block.station !== 'journal' || scope.abilities.journal))
      length += leastLength(block.content, scope, drawAll);
  }
  return length;
}
