// Cuts a job's pictures into the bands that suit a link.
import type { Profile } from '../profiles/types.js';
import { ByteWriter } from '../support/bytes.js';
import { BAND_OVERHEAD, type Band, isSafeHeight, MAX_BAND_ROWS, STRIPE_ROWS } from './bands.js';
import { type BandedPicture, type Encoded, longestSymbol, type Segment, segmentSize } from './job-writer.js';

/** How a language writes a band. */
export interface BandFormat {
  /** Makes bands start at byte `left` of the line. */
  indent?(out: ByteWriter, left: number): void;
  write(out: ByteWriter, band: Band, data: Uint8Array): void;
  /** The offset of the first bytes that the printer would obey although they are dots, or -1. */
  findRealTimeCommand?(data: Uint8Array): number;
}

/** A band's length must fit a field of two bytes. */
const MAX_BAND_BYTES = 65_535 - BAND_OVERHEAD;

const tallestBand = ({ bandHeight = MAX_BAND_ROWS }: Profile): number => bandHeight;

/** What a model's longest commands depend on. */
export interface LongCommands {
  /** Whether pictures can be sent in bands of any height. */
  bands: boolean;
  /** Whether pictures can be sent in stripes of 24 rows. */
  stripes: boolean;
  /** Whether the model makes 2D codes itself, whose data is one command. */
  symbols: boolean;
}

/** The length of the longest command that this library sends to a model, over a link with or without back-pressure. */
export function longestCommand(profile: Profile, backPressure: boolean, uses: LongCommands): number {
  const stride = Math.ceil(profile.width / 8);
  return Math.max(
    segmentSize(profile),
    uses.stripes ? stride * STRIPE_ROWS : 0,
    uses.symbols ? longestSymbol(profile) : 0,
    uses.bands && backPressure ? Math.min(stride * tallestBand(profile), MAX_BAND_BYTES) + BAND_OVERHEAD : 0,
  );
}

/** Reads rows of a picture back from its bands, from the top down. */
class Rows {
  readonly height: number;
  readonly left: number;
  readonly stride: number;
  readonly #bytes: Uint8Array;
  readonly #bands: BandedPicture['bands'];
  #next = 0;

  constructor(bytes: Uint8Array, { bands }: BandedPicture) {
    const last = bands[bands.length - 1];
    this.#bytes = bytes;
    this.#bands = bands;
    this.height = last.top + last.height;
    this.left = bands.reduce((least, { left }) => Math.min(least, left), Infinity);
    this.stride = bands.reduce((most, { left, stride }) => Math.max(most, left + stride), 0) - this.left;
  }

  read(top: number, height: number): Uint8Array {
    const bands = this.#bands;
    const data = new Uint8Array(this.stride * height);
    while (bands[this.#next].top + bands[this.#next].height <= top) this.#next++;
    for (let i = this.#next; i < bands.length && bands[i].top < top + height; i++) {
      const band = bands[i];
      for (let y = Math.max(top, band.top); y < Math.min(top + height, band.top + band.height); y++) {
        const from = band.at + (y - band.top) * band.stride;
        data.set(this.#bytes.subarray(from, from + band.stride), (y - top) * this.stride + band.left - this.left);
      }
    }
    return data;
  }
}

/** Bands of one width that cover all rows, white ones too, so that no feed is needed between them. */
function* evenBands(rows: Rows, tallest: number, format: BandFormat): Generator<[Band, Uint8Array]> {
  const { left, stride } = rows;
  for (let top = 0; top < rows.height;) {
    let height = Math.min(tallest, rows.height - top);
    const data = rows.read(top, height);
    // No single row holds a real-time command, but the end of one row and the start of the next can form one.
    // Ending the band between those rows prevents that.
    const commandAt = format.findRealTimeCommand?.(data) ?? -1;
    if (commandAt >= 0) height = Math.floor(commandAt / stride) + 1;
    if (!isSafeHeight(height)) height--;
    yield [{ top, height, left, stride }, data.subarray(0, stride * height)];
    top += height;
  }
}

export function rebandPictures(
  job: Encoded,
  profile: Profile,
  backPressure: boolean,
  formatOf: (command: string) => BandFormat,
): Encoded {
  const maxBytes = backPressure ? MAX_BAND_BYTES : segmentSize(profile) - BAND_OVERHEAD;
  // A job can have been encoded for a model with a larger buffer.
  const needsNewBands = ({ bands }: BandedPicture): boolean =>
    backPressure ? bands.length > 1 : bands.some(({ stride, height }) => stride * height > segmentSize(profile));
  if (!job.segments.some(({ picture }) => picture && needsNewBands(picture))) return job;

  const out = new ByteWriter();
  const segments: Segment[] = [];
  out.reserve(job.bytes.length);

  const rewrite = (picture: BandedPicture, dots: number): void => {
    const format = formatOf(picture.command);
    const rows = new Rows(job.bytes, picture);
    const tallest = Math.max(1, Math.min(tallestBand(profile), Math.floor(maxBytes / rows.stride)));
    const lastLeft = picture.bands[picture.bands.length - 1].left;
    // The job has set the margin for the old first band, and the commands after the picture expect that of the old
    // last band. So the margin is changed before the new bands and restored after them.
    if (rows.left !== picture.bands[0].left) format.indent?.(out, rows.left);
    for (const [band, data] of evenBands(rows, tallest, format)) {
      const isLast = band.top + band.height === rows.height;
      format.write(out, band, data);
      if (isLast && rows.left !== lastLeft) format.indent?.(out, lastLeft);
      segments.push({
        end: out.length,
        dots: Math.round((dots * band.height) / rows.height),
        ...(!isLast && { inPicture: true }),
      });
    }
  };

  let first = 0;
  job.segments.forEach(({ inPicture, picture }, index) => {
    if (inPicture) return;
    const run = job.segments.slice(first, index + 1);
    let start = first ? job.segments[first - 1].end : 0;
    first = index + 1;
    if (picture && needsNewBands(picture))
      return rewrite(
        picture,
        run.reduce((sum, { dots }) => sum + dots, 0),
      );
    for (const { end, dots, effect, inPicture } of run) {
      out.bytes(job.bytes.subarray(start, end));
      segments.push({ end: out.length, dots, ...(effect && { effect }), ...(inPicture && { inPicture }) });
      start = end;
    }
  });
  return { bytes: out.toBytes(), segments };
}
