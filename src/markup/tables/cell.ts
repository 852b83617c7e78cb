import type { Block, Cell } from '../../receipt/types.js';

/** The smallest form of a cell that holds these blocks. */
export function cellOf(blocks: Block[]): Cell {
  if (blocks.length > 1 || (blocks.length && blocks[0].type !== 'text')) return { content: blocks };
  const cell: Cell & { type?: string } = { text: '', ...blocks[0] } as Cell;
  delete cell.type;
  return cell;
}
