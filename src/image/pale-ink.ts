// Grey or yellow ink would print as a few dots or none, so in a drawing it is made black. A photo keeps its tones.
import type { Gray } from './gray.js';
import { Histogram, PAPER } from './tones.js';

/** Ink that no threshold prints. Anything paler is a wash, or a file's noise. */
const isPale = (light: number): boolean => light >= 128 && light <= 235;

/** Compression leaves a flat colour this uneven. */
const NOISE = 6;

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

/** Small lettering is mostly edges, and so has no flat colour. */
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

/** Darkens each thin shape that is all in one of the tones. One that touches darker ink is its edge or its ground. */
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
    const table = tables[tones.findIndex((tone) => darkest >= tone - 4 * NOISE && darkest <= tone + NOISE)];
    if (table && (2 * shape.length) / outline <= MAX_STROKE_WIDTH)
      for (const at of shape) darkened[at] = table[data[at]];
  }
  return { ...gray, data: darkened };
}

/** Shapes are followed pixel by pixel, which is for logos and not for whole pages. */
const MAX_LOGO_PIXELS = 600_000;

export function withPaleInkDarkened(gray: Gray): Gray {
  // A drawing lies on paper. This spares most photos a closer look.
  const glance = new Histogram(gray, 2000);
  if (glance.count(PAPER) < glance.count() / 32) return gray;

  const histogram = new Histogram(gray, 25_000);
  const ink = histogram.count(0, PAPER);
  if (histogram.count(128, PAPER) <= ink / 20) return gray;
  const tones = histogram.flatTones();
  const flat = tones.reduce((sum, tone) => sum + histogram.countNear(tone, NOISE), 0);
  const isFlat = tones.length <= 4 && flat > ink / 2;
  const [deepest, usual] = [histogram.inkPercentile(0.001), histogram.inkPercentile(0.1)];
  if (deepest < 128) {
    const pale = tones.filter(isPale);
    return isFlat && pale.length && gray.data.length <= MAX_LOGO_PIXELS ? darkenStrokes(gray, pale) : gray;
  }
  if (!isPale(usual) || !(isFlat || isMostlyEdges(gray))) return gray;
  // Several colours stay apart as tones. One alone prints solid.
  const hasDetail = usual - deepest > 4 * NOISE;
  const table = hasDetail
    ? contrastTable(deepest)
    : isFlat && tones.length > 1
      ? contrastTable(usual)
      : thresholdTable(usual);
  return { ...gray, data: gray.data.map((light) => table[light]) };
}
