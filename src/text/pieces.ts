import type { CellStyle, Run } from './style.js';

/** The smallest thing that wrapping moves: a word or part of one, some spaces, or a line break. */
export interface Piece {
  role: 'word' | 'space' | 'break';
  text: string;
  style: CellStyle;
  kind: Run['kind'];
  native: boolean;
  /** The width in dots, which may be fractional for shaped text. */
  width: number;
  /** The bidi embedding level. */
  level: number;
  /** Whether a line may end after it, and whether a hyphen then shows. */
  after: 'joined' | 'breakable' | 'hyphen';
}

/** Text that is measured and ready to wrap. */
export interface Paragraph {
  /** Plain text has no pieces. It mostly fits on one line, so its pieces are made only if it has to wrap. */
  pieces: Iterable<Piece> | undefined;
  text: string;
  style: CellStyle;
  rtl: boolean;
  /** In dots, `least` is the widest character, `min` is the widest word, and `max` is the widest line. */
  least: number;
  min: number;
  max: number;
}

/** Groups the pieces between which no line may break. Each space and each line break is a group of its own. */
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
