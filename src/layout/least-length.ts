// The least paper that blocks can take, found without measuring them. What is far too long is refused at once.
import type { Block, Cell, Row, Text, TextStyle } from '../receipt/types.js';
import { advanceBelow } from './paragraph.js';
import type { Scope } from './scope.js';

/** A shorter text counts as one line. */
const WORTH_COUNTING = 200;

/** Shaped letters are narrower than cells, and several may join into one. */
const SHAPED_SHARE = 1 / 8;

const LOWEST_SYMBOL = 8;

function cellsOf(code: number): number {
  if ((code > 0x20 && code < 0x7f) || (code > 0xad && code < 0x300) || (code >= 0x391 && code < 0x483)) return 1;
  if ((code >= 0x4e00 && code < 0xa000) || (code >= 0xac00 && code < 0xd7a4)) return 1;
  return 0;
}

/** Lines that `text` ends or fills, as a fraction. */
function linesOf(text: string, format: TextStyle, scope: Scope, drawAll: boolean): number {
  const cell = (scope.typesetter.styleOf(format).advance / scope.profile.width) * (drawAll ? SHAPED_SHARE : 1);
  let ended = 0;
  let cells = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x0a) ended++;
    else cells += cellsOf(code);
  }
  return Math.max(ended, cells * cell);
}

function ofText(text: Text['text'], format: Omit<Text, 'text'>, scope: Scope, drawAll: boolean): number {
  const advance = (style: TextStyle): number => advanceBelow(scope.typesetter.styleOf(style).height, format, scope);
  if (typeof text === 'string')
    return advance(format) * (text.length < WORTH_COUNTING ? 1 : Math.max(1, linesOf(text, format, scope, drawAll)));
  let length = 0;
  for (const span of text) {
    const [words, style] = typeof span === 'string' ? [span, format] : [span.text, { ...format, ...span }];
    // Its first line may be one that an earlier span has counted.
    if (words.length >= WORTH_COUNTING)
      length += advance(style) * Math.max(0, linesOf(words, style, scope, drawAll) - 1);
  }
  return Math.max(LOWEST_SYMBOL, length);
}

const PLAIN: Cell = {};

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

export function leastLength(blocks: readonly Block[], scope: Scope, drawAll: boolean): number {
  let length = 0;
  for (const block of blocks) {
    if (block.type === 'text') length += ofText(block.text, block, scope, drawAll);
    else if (block.type === 'table') for (const row of block.rows) length += ofRow(row, scope, drawAll);
    else if (block.type === 'barcode') length += LOWEST_SYMBOL;
    else if (block.type === 'group' && (block.station !== 'journal' || scope.abilities.journal))
      length += leastLength(block.content, scope, drawAll);
  }
  return length;
}
