// For an ePOS-Print service without <command>: the virtual printer prints the job, and its paper is sent as pictures.
import { Bitmap } from '../../image/bitmap.js';
import type { Job } from '../../job/job.js';
import { CUT_DOTS } from '../../languages/job-writer.js';
import { toBase64 } from '../../support/bytes.js';
import type { CanvasModule } from '../../support/canvas.js';
import { PrintError } from '../../support/errors.js';
import { runInSlices, type Work } from '../../support/slices.js';
import { loadRender } from '../../virtual/load.js';
import type { Paper } from '../../virtual/paper.js';
import type { ServiceDocument } from '../protocol.js';

interface Part {
  element: string;
  dots: number;
}

const BAND_ROWS = 192;

export function pulseElement(drawer: number | string): string {
  return `<pulse drawer="drawer_${drawer}" time="pulse_100"/>`;
}

/** Some services take only rows of whole bytes. Red prints as black. */
function dotsOf(paper: Paper, top: number, height: number): Bitmap {
  const { width, data } = paper.slice(top, height);
  const isInk = (x: number, y: number): boolean => x < width && data[(y * width + x) * 4 + 1] < 128;
  return Bitmap.from(Math.ceil(width / 8) * 8, height, isInk);
}

function blankRows(paper: Paper, top: number, limit: number): number {
  if (limit <= 0) return 0;
  const { data, stride } = dotsOf(paper, top, limit);
  const firstInk = data.findIndex(Boolean);
  return firstInk < 0 ? limit : Math.floor(firstInk / stride);
}

function* partsOf(paper: Paper, { profile }: Job): Work<Part[]> {
  const parts: Part[] = [];
  let top = 0;
  function* printUpTo(bottom: number): Work {
    while (top < bottom) {
      const { width, height, data } = dotsOf(paper, top, Math.min(BAND_ROWS, bottom - top));
      const element = `<image width="${width}" height="${height}" color="color_1" mode="mono">${toBase64(data)}</image>`;
      parts.push({ element, dots: height });
      top += height;
      yield;
    }
  }
  for (const { type, y, detail } of paper.events) {
    if (type === 'setting' || type === 'presenter') continue;
    yield* printUpTo(Math.min(y, paper.length));
    if (type === 'drawer') parts.push({ element: pulseElement(detail), dots: 0 });
    else if (type === 'buzzer')
      parts.push({ element: `<sound pattern="pattern_a" repeat="${Number(detail) || 1}"/>`, dots: 0 });
    else {
      const full = detail === 'full' && profile.cutter === 'both';
      parts.push({ element: `<cut type="${full ? 'feed_fullcut' : 'feed'}"/>`, dots: profile.cutterGap + CUT_DOTS });
      // This cut feeds to the blade, which makes the blank top of the next piece.
      top += blankRows(paper, top, Math.min(y + profile.cutterGap, paper.length) - top);
    }
  }
  yield* printUpTo(paper.length);
  return parts;
}

export async function pictureDocument(job: Job, canvas: CanvasModule | undefined): Promise<ServiceDocument> {
  const refuse = (reason: string): never => {
    throw new PrintError('unsupported', `This ePOS-Print service takes only pictures, so ${reason}`);
  };
  if (job.segments.some(({ effect }) => effect === 'restarts'))
    refuse('it cannot write the flash or run a self-test. For logos, set logoCapacity to 0 in the profile.');
  const paper = await (await loadRender())(job, { canvas });
  if (paper.unknown.length) refuse(`it cannot print what the preview cannot show: ${paper.unknown[0].description}.`);
  const parts = await runInSlices(partsOf(paper, job));
  return {
    pieces: parts.map(({ element, dots }, index) => ({
      size: element.length,
      openingSize: 0,
      dots,
      end: Math.round((job.bytes.length * (index + 1)) / parts.length),
    })),
    elements: (first, end) => parts.slice(first, end).reduce((text, { element }) => text + element, ''),
  };
}
