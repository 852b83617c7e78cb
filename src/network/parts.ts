import type { Profile } from '../profiles/types.js';
import { PrintError } from '../support/errors.js';
import type { ServiceDocument } from './protocol.js';

/** As much of a document as goes in one request. */
export interface Part {
  /** The index after its last piece. */
  end: number;
  /** About how many milliseconds it takes to print. */
  duration: number;
}

/** The SOAP envelope, or WebPRNT's, takes no more than this. */
const ENVELOPE_BYTES = 320;
/** Epson cancels a request after five minutes at the latest, and a head may be much slower than its profile says. */
const LONGEST_PART_MS = 80_000;
/** Millimetres in an inch, times milliseconds in a second. */
const MM_PER_INCH_MS = 25_400;

export function nextPart({ pieces }: ServiceDocument, first: number, maxSize: number, { speed, dpi }: Profile): Part {
  const part = { end: first, duration: 0 };
  for (let size = ENVELOPE_BYTES + (pieces.at(first)?.openingSize ?? 0); part.end < pieces.length; part.end++) {
    const piece = pieces[part.end];
    const duration = part.duration + (piece.dots * MM_PER_INCH_MS) / (speed * dpi);
    size += piece.size;
    if (part.end > first && (size > maxSize || duration > LONGEST_PART_MS)) break;
    part.duration = duration;
  }
  return part;
}

/** Throws if a piece fits into no request, so that the job fails before any of it has printed. */
export function checkFits({ pieces }: ServiceDocument, maxSize: number): void {
  const piece = pieces.find(({ size, openingSize }) => ENVELOPE_BYTES + openingSize + size > maxSize);
  if (piece)
    throw new PrintError(
      'limit-exceeded',
      `A picture, page or line that ends at byte ${piece.end} of the job cannot be divided, and exceeds a request of ${maxSize} bytes. Make it smaller, or raise maxRequestSize if the printer takes more.`,
    );
}
