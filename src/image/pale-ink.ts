// Grey or yellow ink would print as a few dots or none, so in a drawing it is made black. A photo keeps its tones.
import type { Gray } from './gray.js';
import { Histogram, NOISE, PAPER } from './tones.js';

/** Pale ink is too light for the threshold at 128. Anything lighter than 235 is a background tint or compression noise. */
const isPale = (light: number): boolean => light >= 128 && light <= 235;

/** A logo has a few flat colours. A picture with more is a chart or a wedge of greys, whose tones matter. */
const MAX_FLAT_TONES = 4;

/** Grey levels that differ by more than this are two colours, and not the noise of one. */
const DISTINCT = 4 * NOISE;

/** The sizes of the histogram's samples: a small one to rule out photos, and a larger one to find flat colours. */
const [QUICK_SAMPLES, FULL_SAMPLES] = [2000, 25_000];

/** A shape that is broader than this many dots shows well enough as a tint. */
const MAX_STROKE_WIDTH = 12;

/** A table that makes `ink` black, and keeps paper white. */
function contrastTable(ink: number): Uint8ClampedArray {
  const black = ink + NOISE;
  return new Uint8ClampedArray(256).map((_, light) => (light >= PAPER ? 255 : ((light - black) * 255) / (255 - black)));
}

/** A table that makes black whatever is nearer to `ink` than to white. */
function thresholdTable(ink: number): Uint8ClampedArray {
  return new Uint8ClampedArray(256).fill(255, Math.min(PAPER, (ink + 256) >> 1));
}

/** Recognises small lettering, whose pixels are mostly anti-aliased edges and so show no flat colour. */
function isMostlyEdges({ width, data }: Gray): boolean {
  let inked = 0;
  let onEdge = 0;
  for (let at = width; at < data.length - width; at++) {
    if (data[at] >= PAPER) continue;
    inked++;
    if (Math.max(data[at - 1], data[at + 1], data[at - width], data[at + width]) >= PAPER) onEdge++;
  }
  return onEdge > inked / 2;
}

/**
 * Makes each thin shape black whose darkest pixel has one of the tones. A pale shape that touches darker ink is left as
 * it is, because it is that ink's anti-aliased edge or its background.
 */
function darkenStrokes(gray: Gray, tones: number[]): Gray {
  const { width, data } = gray;
  const tables = tones.map(thresholdTable);
  const darkened = data.slice();
  const seen = new Uint8Array(data.length);
  for (let start = 0; start < data.length; start++) {
    if (seen[start] || data[start] >= PAPER) continue;
    const shape = [start];
    let darkest = PAPER;
    let outline = 0;
    const reach = (at: number): void => {
      if (at < 0 || at >= data.length || data[at] >= PAPER) outline++;
      else if (!seen[at]) {
        seen[at] = 1;
        shape.push(at);
      }
    };
    seen[start] = 1;
    for (const at of shape) {
      darkest = Math.min(darkest, data[at]);
      reach(at % width ? at - 1 : -1);
      reach((at + 1) % width ? at + 1 : -1);
      reach(at - width);
      reach(at + width);
    }
    const table = tables[tones.findIndex((tone) => darkest >= tone - DISTINCT && darkest <= tone + NOISE)];
    // Twice the area divided by the outline is the mean width of a stroke.
    if (table && (2 * shape.length) / outline <= MAX_STROKE_WIDTH)
      for (const at of shape) darkened[at] = table[data[at]];
  }
  return { ...gray, data: darkened };
}

/** Shapes are traced pixel by pixel, which would be too slow for a picture of a whole page. */
const MAX_LOGO_PIXELS = 600_000;

export function withPaleInkDarkened(gray: Gray): Gray {
  // A drawing has some white paper around it. Most photos have none, and need no closer look.
  const sample = new Histogram(gray, QUICK_SAMPLES);
  if (sample.count(PAPER) < sample.count() / 32) return gray;

  const histogram = new Histogram(gray, FULL_SAMPLES);
  const ink = histogram.count(0, PAPER);
  // Black lettering has a few pale pixels along its edges, which need no darkening.
  if (histogram.count(128, PAPER) <= ink / 20) return gray;
  const tones = histogram.flatTones();
  const flat = tones.reduce((sum, tone) => sum + histogram.countNear(tone, NOISE), 0);
  const isFlat = tones.length <= MAX_FLAT_TONES && flat > ink / 2;
  const [deepest, usual] = [histogram.inkPercentile(0.001), histogram.inkPercentile(0.1)];
  // Beside dark ink, only thin pale shapes are darkened, so that the two inks stay apart.
  if (deepest < 128) {
    const pale = tones.filter(isPale);
    return isFlat && pale.length && gray.data.length <= MAX_LOGO_PIXELS ? darkenStrokes(gray, pale) : gray;
  }
  if (!isPale(usual) || !(isFlat || isMostlyEdges(gray))) return gray;
  // Several pale colours are darkened in proportion, so that they stay apart. A single colour prints solid black.
  const hasDetail = usual - deepest > DISTINCT;
  const table = hasDetail
    ? contrastTable(deepest)
    : isFlat && tones.length > 1
      ? contrastTable(usual)
      : thresholdTable(usual);
  return { ...gray, data: gray.data.map((light) => table[light]) };
}
