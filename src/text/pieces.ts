import type { CellStyle, Run } from './style.js';

/** The smallest thing that wrapping moves: a word or part of one, some spaces, or a line break. */
export interface Piece {
  role: 'word' | 'space' | 'break';
  text: string;
  style: CellStyle;
  kind: Run['kind'];
  native: boolean;
  /** May be fractional for shaped text. */
  width: number;
  /** The bidi embedding level. */
  level: number;
  /** Whether a line may end after it, and whether a hyphen then shows. */
  after: 'joined' | 'breakable' | 'hyphen';
}

/** Text that is measured and ready to wrap. */
export interface Paragraph {
  /** Undefined while it is one string of the printer's narrow cells, which mostly fits as it is. */
  pieces: Iterable<Piece> | undefined;
  text: string;
  style: CellStyle;
  rtl: boolean;
  /** The widest character, the widest word and the widest line. */
  least: number;
  min: number;
  max: number;
}

/** Groups pieces into what must stay on one line if it can. */
export function* words(pieces: Iterable<Piece>): Generator<Piece[]> {
  let word: Piece[] = [];
  for (const piece of pieces) {
    if (piece.role !== 'word' && word.length) {
      yield word;
      word = [];
    }
    word.push(piece);
    if (piece.role !== 'word' || piece.after !== 'joined') {
      yield word;
      word = [];
    }
  }
  if (word.length) yield word;
}

export function widthOf(pieces: Piece[]): number {
  return pieces.reduce((sum, piece) => sum + piece.width, 0);
}
