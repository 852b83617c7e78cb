// What the label languages share. They print everything as dots, one whole label at a time.
import type { Bitmap } from '../../image/bitmap.js';
import type { Abilities } from '../../layout/scope.js';
import type { Profile } from '../../profiles/types.js';
import { checkPaperLength } from '../../receipt/limits.js';
import { runAtOnce, type Work } from '../../support/slices.js';
import type { BasicLanguage } from '../basic.js';
import type { EncoderInput } from '../encoder.js';
import { type Encoded, JobWriter } from '../job-writer.js';
import { RawBlocks } from '../raw-blocks.js';
import { Content, paintLabel, paintPieces } from './compose.js';
import { type RawLabelRules, segmentLabels } from './raw.js';

/** How one language writes labels. */
export interface LabelFormat {
  /** The names of the commands that set darkness and speed, as profiles list them. */
  settings: { density: string; speed: string };
  raw: RawLabelRules;
  /** Writes a label's size, settings and dots, and marks a boundary after each picture command. */
  build(out: JobWriter, bitmap: Bitmap, input: EncoderInput): Work;
  /** The commands that print what was built. */
  print(copies: number): Uint8Array;
}

/** Inches a second. Nearly every model has these three speeds. */
export const SPEEDS = { slow: 2, medium: 3, fast: 4 };

function abilitiesOf({ commands, label }: Profile, { settings }: LabelFormat): Abilities {
  return {
    hasStyle: () => false,
    upsideDown: false,
    red: false,
    journal: false,
    pageMode: false,
    printsLogos: false,
    storesLogos: false,
    drawer: false,
    buzzer: false,
    blackMark: label !== undefined,
    presenter: false,
    density: commands.includes(settings.density),
    speed: commands.includes(settings.speed),
  };
}

function isSame(a: Bitmap, b: Bitmap): boolean {
  return a.height === b.height && a.data.every((byte, i) => byte === b.data[i]);
}

class LabelEncoder {
  readonly #input: EncoderInput;
  readonly #format: LabelFormat;
  readonly #out: JobWriter;
  #content = new Content();
  /** The last label is held back, so that equal labels in a row are sent once with a count. */
  #held: { bitmap: Bitmap; copies: number } | undefined;
  #labels = 0;
  #length = 0;

  constructor(input: EncoderInput, format: LabelFormat) {
    this.#input = input;
    this.#format = format;
    this.#out = new JobWriter(input.profile);
  }

  *encode(): Work<Encoded> {
    const { items, profile } = this.#input;
    const raws = new RawBlocks((bytes) => segmentLabels(bytes, this.#format.raw, profile));
    for (const item of items) {
      if (item.type === 'cut' || item.type === 'mark') yield* this.#endLabel();
      else if (item.type === 'raw') {
        yield* this.#writeHeld();
        yield* raws.write(this.#out, item);
      } else this.#content.add(item);
    }
    yield* this.#endLabel();
    yield* this.#writeHeld();
    return this.#out.finish();
  }

  *#endLabel(): Work {
    const { profile } = this.#input;
    const content = this.#content;
    if (!content.height) return;
    this.#content = new Content();
    const bitmaps = profile.label
      ? [paintLabel(content, profile, profile.label, ++this.#labels)]
      : paintPieces(content, profile);
    for (const bitmap of bitmaps) {
      // A label takes its whole height however little is on it, so layout's own check of the length is not enough.
      checkPaperLength((this.#length += bitmap.height));
      if (this.#held && !isSame(this.#held.bitmap, bitmap)) yield* this.#writeHeld();
      (this.#held ??= { bitmap, copies: 0 }).copies++;
      yield;
    }
  }

  *#writeHeld(): Work {
    if (!this.#held) return;
    const { bitmap, copies } = this.#held;
    this.#held = undefined;
    yield* this.#format.build(this.#out, bitmap, this.#input);
    this.#out.bytes(this.#format.print(copies));
    this.#out.boundary(bitmap.height * copies, 'prints');
  }
}

/** The sending half of a label language. */
export function labelEncoding(format: LabelFormat): Pick<BasicLanguage, 'abilities' | 'encode' | 'split'> {
  return {
    abilities: (profile) => abilitiesOf(profile, format),
    encode: (input) => new LabelEncoder(input, format).encode(),
    split: (bytes, profile) => runAtOnce(segmentLabels(bytes, format.raw, profile)),
  };
}
