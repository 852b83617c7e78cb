import { PrintError } from '../support/errors.js';

/** These are far above any real receipt, and low enough that one at the limit fits in a heap of 1 GB. */
const LIMITS = {
  depth: [200, 'levels of nesting'],
  nodes: [1_000_000, 'nodes'],
  characters: [10_000_000, 'characters'],
  shaped: [1_000_000, 'characters that need shaping, such as Arabic, Thai, emoji and combining marks'],
  // That many lines of the printer's font fill the paper limit.
  lines: [66_000, 'lines of HTML'],
  columns: [200, 'columns'],
  pixels: [150_000_000, 'pixels'],
  dots: [2_000_000, 'dots of paper'],
} as const;

export const MAX_DOTS: number = LIMITS.dots[0];

export function isOverLimit(limit: keyof typeof LIMITS, amount: number): boolean {
  return amount > LIMITS[limit][0];
}

export function checkLimit(limit: keyof typeof LIMITS, amount: number, subject = 'The receipt'): void {
  if (!isOverLimit(limit, amount)) return;
  const [most, unit] = LIMITS[limit];
  throw new PrintError('limit-exceeded', `${subject} is over the limit of ${most.toLocaleString('en')} ${unit}.`);
}

/** `dots` is the length of one copy. */
export function checkPaperLength(dots: number, copies = 1): void {
  if (dots * copies <= MAX_DOTS) return;
  const subject = copies > 1 ? `The length of the receipt's ${copies} copies together` : "The receipt's length";
  checkLimit('dots', dots * copies, subject);
}

/** Counts what a reader has seen of one receipt, so that it stops as soon as a limit is passed. */
export class LimitCounter {
  #depth = 0;
  #nodes = 0;
  #characters = 0;

  enter(): void {
    checkLimit('depth', ++this.#depth);
    this.count();
  }

  count(): void {
    checkLimit('nodes', ++this.#nodes);
  }

  leave(): void {
    this.#depth--;
  }

  text(text: string): string {
    this.count();
    checkLimit('characters', (this.#characters += text.length));
    return text;
  }
}
