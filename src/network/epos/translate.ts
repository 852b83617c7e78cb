// Translates a job into ePOS-Print's own elements. It goes by what the preview prints, so the paper is the same.
import type { Mark } from '../../engine/marks.js';
import { Bitmap } from '../../image/bitmap.js';
import type { Job } from '../../job/job.js';
import { CUT_DOTS } from '../../languages/job-writer.js';

import { whenLoaded } from '../../support/lazy.js';
import { runInSlices, type Work } from '../../support/slices.js';
import { toUtf8 } from '../../support/utf8.js';
import { xmlElement } from '../../support/xml.js';
import { loadEmulation } from '../../virtual/emulations.js';
import type { DocumentTarget, ServiceDocument } from '../protocol.js';
import { type Action, record, type Recording, Untranslatable } from './recording.js';
import { imageElement, inkedArea, type Strip, stripsOf, StripWriter, textMarksOf } from './strips.js';
import { TextWriter } from './text.js';

/** A translated job, or what it holds that the elements cannot express. */
export type Translation = { document: ServiceDocument; omitted: string[] } | { obstacle: string };

/** Either elements, or rows of dots. Rows that follow each other in one request are joined into one picture. */
interface Part {
  content: string | Bitmap;
  /** How far it moves the paper. */
  dots: number;
}

const LONGEST_FEED = 255;
/** So many rows fit into the smallest request that is allowed. */
const ROWS_IN_PART = 24;
/** A shorter gap between two pictures is sent as white rows, because the head may stop between two elements. */
const SHORTEST_FED_GAP = 64;
/** No `<image>` has more characters than this besides its dots. */
const IMAGE_TAGS_SIZE = 72;

class PartWriter {
  readonly parts: Part[] = [];
  readonly #job: Job;
  readonly #strips: StripWriter;
  readonly #onlyPictures: boolean;
  /** Where the head is after the parts so far. */
  #y = 0;

  constructor(job: Job, strips: StripWriter, onlyPictures: boolean) {
    this.#job = job;
    this.#strips = strips;
    this.#onlyPictures = onlyPictures;
  }

  *section(marks: Mark[], action: Action): Work {
    const strips = stripsOf(marks);
    const { cutterGap, cutter } = this.#job.profile;
    // A cut that feeds to the blade by itself is right on any unit, so it replaces a feed that is long enough.
    const cutFeeds = action.type === 'cut' && action.from - cutterGap >= (strips.at(-1)?.bottom ?? this.#y);
    const end = action.from - (cutFeeds ? cutterGap : 0);
    for (const [index, strip] of strips.entries()) yield* this.#strip(strip, strips.at(index + 1)?.top ?? end);
    yield* this.#feedTo(end);

    const dots = action.to - end;
    if (action.type === 'element') this.#add(action.xml, dots);
    else if (action.type === 'cut') {
      // Most models refuse the types that end in "_fullcut".
      const type = (cutFeeds ? 'feed' : 'no_feed') + (action.full && cutter === 'both' ? '_fullcut' : '');
      this.parts.push({ content: xmlElement('cut', { type }), dots: dots + CUT_DOTS });
      this.#y = action.to;
    } else if (action.type === 'blank-line' && !this.#onlyPictures && dots <= LONGEST_FEED)
      this.#add(xmlElement('text', { linespc: dots }, '&#10;'), dots);
  }

  /** `next` is where whatever follows the strip begins. */
  *#strip(strip: Strip, next: number): Work {
    const elements = this.#onlyPictures ? undefined : this.#strips.elementsFor(strip);
    if (!elements || elements.type === 'picture') {
      const continues = this.parts.at(-1)?.content instanceof Bitmap && strip.top - this.#y < SHORTEST_FED_GAP;
      if (!continues) yield* this.#feedTo(strip.top);
      return yield* this.#rowsTo(strip.bottom, strip.marks);
    }
    yield* this.#feedTo(strip.top);
    if (elements.type === 'block') this.#add(elements.xml, strip.bottom - strip.top);
    else {
      const unit = Math.min(LONGEST_FEED, next - strip.top);
      this.#add(elements.xml + xmlElement('feed', { unit }), unit);
    }
    yield;
  }

  *#feedTo(y: number): Work {
    if (this.#onlyPictures) return yield* this.#rowsTo(y, []);
    while (this.#y < y) {
      const unit = Math.min(LONGEST_FEED, y - this.#y);
      this.#add(xmlElement('feed', { unit }), unit);
    }
  }

  *#rowsTo(y: number, marks: Mark[]): Work {
    while (this.#y < y) {
      const height = Math.min(ROWS_IN_PART, y - this.#y);
      this.#add(this.#strips.paint(marks, this.#y, height), height);
      yield;
    }
  }

  #add(content: Part['content'], dots: number): void {
    this.parts.push({ content, dots });
    this.#y += dots;
  }
}

/** One picture of all these rows. It ends at the last inked byte, since a narrower picture is sent sooner. */
function pictureOf(rows: Bitmap[]): string {
  const height = rows.reduce((sum, part) => sum + part.height, 0);
  const whole = new Bitmap(rows[0].width, height);
  let offset = 0;
  for (const { data } of rows) {
    whole.data.set(data, offset);
    offset += data.length;
  }
  const { x = 0, width = 8 } = inkedArea(whole) ?? {};
  return imageElement(whole.crop(0, 0, x + width, height));
}

function join(parts: Part[]): string {
  const groups: (string | Bitmap[])[] = [];
  for (const { content } of parts) {
    const last = groups.at(-1);
    if (typeof content === 'string') groups.push(content);
    else if (Array.isArray(last)) last.push(content);
    else groups.push([content]);
  }
  return groups.map((group) => (typeof group === 'string' ? group : pictureOf(group))).join('');
}

function sizeOf(content: Part['content']): number {
  return typeof content === 'string'
    ? toUtf8(content).length
    : IMAGE_TAGS_SIZE + Math.ceil(content.data.length / 3) * 4;
}

function* documentOf(
  job: Job,
  { sections, symbols }: Recording,
  { profile, canvas }: DocumentTarget,
  onlyPictures: boolean,
): Work<ServiceDocument> {
  const hasWideText = sections.some(({ marks }) => textMarksOf(marks).some(({ run }) => run.kind === 'wide'));
  const text = new TextWriter(profile, hasWideText);
  const strips = new StripWriter({ profile, width: job.profile.width, canvas, symbols, text });
  const writer = new PartWriter(job, strips, onlyPictures);
  for (const { marks, action } of sections) yield* writer.section(marks, action);
  const { parts } = writer;
  const opening = onlyPictures ? '' : text.opening;
  return {
    pieces: parts.map(({ content, dots }, index) => ({
      size: sizeOf(content),
      openingSize: opening.length,
      dots,
      end: Math.round((job.bytes.length * (index + 1)) / parts.length),
    })),
    elements: (first, end) => opening + join(parts.slice(first, end)),
  };
}

/** With `onlyPictures`, all ink goes as `<image>`, for a service that takes little else. */
export async function translate(job: Job, target: DocumentTarget, onlyPictures: boolean): Promise<Translation> {
  const emulation = await loadEmulation(job.profile);
  try {
    return await whenLoaded(async () => {
      const recording = await runInSlices(record(job, emulation));
      const document = await runInSlices(documentOf(job, recording, target, onlyPictures));
      return { document, omitted: [...recording.omitted] };
    });
  } catch (error) {
    if (error instanceof Untranslatable) return { obstacle: error.message };
    throw error;
  }
}
