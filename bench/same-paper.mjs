// A comparison means nothing unless every library's job prints the same.
import { render } from 'thermal-receipt/virtual';
import { PROFILE } from './content.mjs';

const paperOf = (bytes) => render(bytes, { profile: PROFILE });

export async function checkSameText(jobs) {
  const texts = await Promise.all(jobs.map(async (bytes) => (await paperOf(bytes)).text.replace(/\s+/g, ' ').trim()));
  if (!texts[0] || texts.some((text) => text !== texts[0]))
    throw new Error(`The jobs print different text:\n${texts.map((text) => text.slice(0, 120)).join('\n')}`);
}

/** Compares how dark each square of `size` dots is. Two ditherings agree only on average; with size 1 it is dot for dot. */
export async function checkSameDots(jobs, height, size = 1, tolerance = 0) {
  const [first, ...others] = await Promise.all(jobs.map(async (bytes) => (await paperOf(bytes)).slice(0, height)));
  const darkness = ({ width, data }, left, top) => {
    let black = 0;
    for (let y = top; y < top + size; y++)
      for (let x = left; x < left + size; x++) black += data[(y * width + x) * 4] < 128;
    return black / size ** 2;
  };
  for (let top = 0; top + size <= height; top += size)
    for (let left = 0; left + size <= first.width; left += size)
      if (others.some((other) => Math.abs(darkness(other, left, top) - darkness(first, left, top)) > tolerance))
        throw new Error(`The pictures differ at ${left}, ${top}.`);
}

/** Two renderers place letters a little differently, so their papers need only be alike in length and in ink. */
export async function checkAlike(...jobs) {
  const [first, second] = await Promise.all(
    jobs.map(async (bytes) => {
      const { length, image } = await paperOf(bytes);
      let ink = 0;
      for (let at = 0; at < image.data.length; at += 4) ink += image.data[at] < 128;
      return { length, ink };
    }),
  );
  if (!(Math.abs(first.length / second.length - 1) < 0.1 && Math.abs(first.ink / second.ink - 1) < 0.35))
    throw new Error(`The papers are not alike: ${JSON.stringify([first, second])}`);
}

export async function checkWords(bytes, text) {
  const printed = new Set((await paperOf(bytes)).text.split(/\s+/));
  const missing = text.split(/\s+/).filter((word) => word && !printed.has(word));
  if (missing.length) throw new Error(`These words are not printed: ${missing.join(' ')}`);
}
