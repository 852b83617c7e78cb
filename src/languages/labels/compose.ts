// Turns what layout has made into the dots of whole labels.
import { Bitmap } from '../../image/bitmap.js';
import { rotate } from '../../image/rotate.js';
import { type Item, lengthOf } from '../../layout/items.js';
import { dotsPerMm, type Label, labelDots, printableHeight } from '../../profiles/label.js';
import type { Profile } from '../../profiles/types.js';
import { PrintError } from '../../support/errors.js';

/** A label printer holds a whole label in memory, and cheap ones take no longer label than this. */
const LONGEST_PIECE_MM = 300;

/** What stands between two cuts. */
export class Content {
  /** In dots, with any white at the end. */
  height = 0;
  readonly #parts: { bitmap: Bitmap; x: number; y: number }[] = [];

  add(item: Item): void {
    if ('bitmap' in item && item.bitmap) this.#parts.push({ bitmap: item.bitmap, x: item.x, y: this.height });
    this.height += lengthOf(item);
  }

  /** The row below the lowest black dot. */
  get inkEnd(): number {
    for (const { bitmap, y } of this.#parts.toReversed())
      for (let row = bitmap.height; row > 0; row--) if (bitmap.inkedBytes(row - 1)[1]) return y + row;
    return 0;
  }

  paint(width: number, top: number, height: number): Bitmap {
    const sheet = new Bitmap(width, height);
    for (const { bitmap, x, y } of this.#parts) sheet.draw(bitmap, x, y - top);
    return sheet;
  }
}

/** The dots of one label as the head prints them. `number` counts the job's labels from 1. */
export function paintLabel(content: Content, profile: Profile, label: Label, number: number): Bitmap {
  const room = printableHeight(profile) as number;
  const { inkEnd } = content;
  if (inkEnd > room) {
    const mm = (dots: number): number => Number((dots / dotsPerMm(profile)).toFixed(1));
    throw new PrintError(
      'does-not-fit',
      `The content of label ${number} is ${mm(inkEnd)} mm tall, and the label has room for ${mm(room)} mm. Make it smaller, or start another label with a cut.`,
    );
  }
  const turned = rotate(content.paint(profile.width, 0, room), (label.rotate ?? 0) / 90);
  const margin = labelDots(label.margin ?? '0mm', profile);
  return margin ? turned.crop(-margin, -margin, turned.width + 2 * margin, turned.height + 2 * margin) : turned;
}

/**
 * A receipt on a continuous roll, in pieces that the printer can hold. The paper may shift a little between two
 * pieces, so a piece ends at a white row if there is one in its lower half.
 */
export function* paintPieces(content: Content, profile: Profile): Generator<Bitmap> {
  const longest = Math.floor(LONGEST_PIECE_MM * dotsPerMm(profile));
  const end = content.height + profile.cutterGap;
  for (let top = 0; top < end;) {
    const piece = content.paint(profile.width, top, Math.min(longest, end - top));
    let rows = piece.height;
    while (top + piece.height < end && rows > longest / 2 && piece.inkedBytes(rows - 1)[1]) rows--;
    if (rows <= longest / 2) rows = piece.height;
    yield new Bitmap(piece.width, rows, piece.data.subarray(0, rows * piece.stride));
    top += rows;
  }
}
