// Tells line art from pictures with tones, which decides whether a picture is thresholded or dithered.
import type { Gray } from './gray.js';

/** From this lightness on, a pixel counts as paper. */
export const PAPER = 244;

/** JPEG compression makes a flat colour vary by this many grey levels. */
export const NOISE = 6;

/** A feature counts once it has this share of the ink. Anti-aliased edges and specks stay below it. */
const SIGNIFICANT = 1 / 20;

/** Up to 32, a pixel counts as black, so that ink such as #111 is not dithered. */
const isMidtone = (light: number): boolean => light > 32 && light < PAPER;

/** Line art has greys only along its edges; a photo or a tinted logo has whole patches of them. */
export function hasTones({ width, height, data }: Gray): boolean {
  // About 500 rows are enough to judge a picture of any height.
  const step = 1 + (height >> 9);
  const enough = width * Math.ceil(height / step) * SIGNIFICANT;
  let inked = 0;
  let inPatch = 0;
  for (let y = 1; y < height - 1 && inPatch <= enough; y += step)
    for (let at = y * width + 1; at < (y + 1) * width - 1; at++) {
      if (data[at] >= PAPER) continue;
      inked++;
      if (
        isMidtone(data[at]) &&
        isMidtone(data[at - 1]) &&
        isMidtone(data[at + 1]) &&
        isMidtone(data[at - width]) &&
        isMidtone(data[at + width])
      )
        inPatch++;
    }
  return inPatch > inked * SIGNIFICANT;
}

/** How many pixels have each lightness. */
export class Histogram {
  readonly #counts = new Uint32Array(256);

  /** Counts about `samples` pixels. The step between them shares no factor with the width, so no column is favoured. */
  constructor({ width, data }: Gray, samples: number) {
    const coprime = (a: number, b: number): boolean => (b ? coprime(b, a % b) : a === 1);
    let step = Math.ceil(data.length / samples);
    while (!coprime(width, step)) step++;
    for (let at = 0; at < data.length; at += step) this.#counts[data[at]]++;
  }

  /** Counts the pixels from one lightness up to, but not including, another. */
  count(from = 0, to = 256): number {
    let sum = 0;
    for (let light = Math.max(0, from); light < Math.min(256, to); light++) sum += this.#counts[light];
    return sum;
  }

  /** Counts the inked pixels within `reach` of a lightness. */
  countNear(light: number, reach: number): number {
    return this.count(light - reach, Math.min(PAPER, light + reach + 1));
  }

  /** The lightness that this share of the ink is at least as dark as. */
  inkPercentile(share: number): number {
    let light = 0;
    for (let left = share * this.count(0, PAPER) - this.#counts[0]; left > 0; left -= this.#counts[light]) light++;
    return light;
  }

  /** The flat colours, darkest first. Each is a narrow peak of the histogram with a significant share of the ink. */
  flatTones(): number[] {
    const least = this.count(0, PAPER) * SIGNIFICANT;
    const tones: number[] = [];
    for (let light = 0; light < PAPER; light++) {
      const mass = this.countNear(light, NOISE);
      // A gradient spreads evenly, and so has only a third of its pixels in the middle third of a range.
      if (mass <= least || mass < 0.7 * this.countNear(light, 3 * NOISE)) continue;
      const around = this.#counts.subarray(Math.max(0, light - 2 * NOISE), Math.min(PAPER, light + 2 * NOISE + 1));
      if (this.#counts[light] === Math.max(...around) && light - (tones.at(-1) ?? -Infinity) > 2 * NOISE)
        tones.push(light);
    }
    return tones;
  }
}
