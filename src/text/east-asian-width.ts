import lengths from 'embedded:wide-ranges';

/** Ranges of narrow and of wide characters alternate. These are the codes at which each range ends. */
const ends: number[] = [];
for (const length of lengths) ends.push((ends.at(-1) ?? 0) + length);

/** Whether Unicode calls a character wide or full-width. */
export function isEastAsianWide(code: number): boolean {
  let [low, high] = [0, ends.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}
