// Turns paper into something that can be compared: its rows of dots, its cuts and its drawer pulses, from top to bottom.

import { isSidePulse } from './side-calls.mjs';

const WHITE = 0xffffffff;
const ROWS_AT_ONCE = 4096;

/** FNV-1a over the places of the black dots. Undefined for a blank row. */
function hashRow(pixels, start, width) {
  let hash;
  for (let x = 0; x < width; x++)
    if (pixels[start + x] !== WHITE) hash = Math.imul((hash ?? 0x811c9dc5) ^ x, 0x01000193);
  return hash;
}

/** The cuts and drawer pulses that belong to jobs. */
export const jobEventsOf = (paper) => paper.events.filter((event) => event.type !== 'setting' && !isSidePulse(event));

/** Each mark is `{ y, what }`: a row's hash, or the name of an event. */
export function marksOf(paper) {
  const marks = jobEventsOf(paper).map(({ type, detail, y }) => ({ y, what: `${type} ${detail}` }));
  for (let top = 0; top < paper.length; top += ROWS_AT_ONCE) {
    const { width, height, data } = paper.slice(top, Math.min(ROWS_AT_ONCE, paper.length - top));
    const pixels = new Uint32Array(data.buffer);
    for (let y = 0; y < height; y++) {
      const what = hashRow(pixels, y * width, width);
      if (what !== undefined) marks.push({ y: top + y, what });
    }
  }
  return marks.sort((a, b) => a.y - b.y);
}

export const isRow = ({ what }) => typeof what === 'number';

/** How many of the `expected` marks stand on the paper from `start` on, each at its distance from the first. */
export function matchLength(marks, start, expected) {
  const offset = marks[start]?.y - expected[0].y;
  const differs = expected.findIndex(
    ({ y, what }, i) => marks[start + i]?.what !== what || marks[start + i].y !== y + offset,
  );
  return differs < 0 ? expected.length : differs;
}

export function countOf(marks) {
  const counts = new Map();
  for (const { what } of marks) counts.set(what, (counts.get(what) ?? 0) + 1);
  return counts;
}

export const linesOf = (paper) => paper.text.split('\n').filter((line) => line.trim());
