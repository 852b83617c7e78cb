import type { Block, Text } from './types.js';

export interface Visitor {
  block?(block: Block): void;
  text?(text: string): void;
}

/** Visits every block and every piece of text, in reading order. */
export function walk(blocks: readonly Block[], visitor: Visitor): void {
  for (const block of blocks) {
    visitor.block?.(block);
    if (block.type === 'text') walkText(block.text, visitor);
    else if (block.type === 'group') walk(block.content, visitor);
    else if (block.type === 'page') for (const area of block.areas) walk(area.content, visitor);
    else if (block.type === 'table')
      for (const row of block.rows) {
        if (!Array.isArray(row)) continue;
        for (const cell of row) {
          if (typeof cell === 'string') visitor.text?.(cell);
          else if (cell.content) walk(cell.content, visitor);
          else walkText(cell.text ?? '', visitor);
        }
      }
  }
}

function walkText(text: Text['text'], visitor: Visitor): void {
  if (typeof text === 'string') visitor.text?.(text);
  else for (const span of text) visitor.text?.(typeof span === 'string' ? span : span.text);
}
