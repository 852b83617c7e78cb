// A comparison means nothing unless every library's job prints the same.
import { render } from 'thermal-receipt/virtual';
import { PROFILE } from './workloads.mjs';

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
