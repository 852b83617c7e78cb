import type { RawBlock } from '../receipt/types.js';
import { fromHex } from '../support/bytes.js';
import { PrintError } from '../support/errors.js';
import type { Work } from '../support/slices.js';
import type { Encoded, JobWriter } from './job-writer.js';

/** A raw block may use no paper, so the limit on paper does not bound the total size of its copies. */
const MAX_RAW_BYTES = 100_000_000;
/** A segment takes about this much memory, so it counts as that many bytes. */
const SEGMENT_BYTES = 100;
/** Each different block is cached for its copies, which takes about this much memory. */
const BLOCK_BYTES = 1000;

/** Writes the raw blocks of one job. Each is read once, however many copies there are. */
export class RawBlocks {
  readonly #segment: (bytes: Uint8Array) => Work<Encoded>;
  readonly #known = new Map<string, Encoded>();
  #total = 0;

  constructor(segment: (bytes: Uint8Array) => Work<Encoded>) {
    this.#segment = segment;
  }

  *write(out: JobWriter, { hex }: RawBlock): Work {
    const raw = this.#known.get(hex) ?? (yield* this.#segment(fromHex(hex)));
    if (!this.#known.has(hex)) this.#total += BLOCK_BYTES;
    this.#known.set(hex, raw);
    this.#total += raw.bytes.length + SEGMENT_BYTES * Math.max(1, raw.segments.length);
    if (this.#total > MAX_RAW_BYTES)
      throw new PrintError(
        'limit-exceeded',
        `The receipt's raw blocks, with all copies, are over the limit of ${MAX_RAW_BYTES.toLocaleString('en')} bytes.`,
      );
    out.append(raw);
    yield;
  }
}
