// How large each version of a QR code is, and how much it holds.

const table = (...levels: string[]): number[][] => levels.map((row) => row.split(' ').map(Number));

// From ISO/IEC 18004: a row for each of the levels L, M, Q and H, with an entry for each version.
export const CHECK_WORDS_IN_BLOCK = table(
  '7 10 15 20 26 18 20 24 30 18 20 24 26 30 22 24 28 30 28 28 28 28 30 30 26 28 30 30 30 30 30 30 30 30 30 30 30 30 30 30',
  '10 16 26 18 24 16 18 22 22 26 30 22 22 24 24 28 28 26 26 26 26 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28',
  '13 22 18 26 18 24 18 22 20 24 28 26 24 20 30 24 28 28 26 30 28 30 30 30 30 28 30 30 30 30 30 30 30 30 30 30 30 30 30 30',
  '17 28 22 16 22 28 26 26 24 28 24 28 22 24 24 30 28 28 26 28 30 24 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30',
);
export const BLOCKS = table(
  '1 1 1 1 1 2 2 2 2 4 4 4 4 4 6 6 6 6 7 8 8 9 9 10 12 12 12 13 14 15 16 17 18 19 19 20 21 22 24 25',
  '1 1 1 2 2 4 4 4 5 5 5 8 9 9 10 10 11 13 14 16 17 17 18 20 21 23 25 26 28 29 31 33 35 37 38 40 43 45 47 49',
  '1 1 2 2 4 4 6 6 8 8 8 10 12 16 12 17 16 18 21 20 23 23 25 27 29 34 34 35 38 40 43 45 48 51 53 56 59 62 65 68',
  '1 1 2 4 4 4 5 6 8 8 11 11 16 16 18 16 19 21 25 25 25 34 30 32 35 37 40 42 45 48 51 54 57 60 63 66 70 74 77 81',
);

export const sideOf = (version: number): number => 17 + 4 * version;

/** How many rows of alignment patterns there are, and as many columns. */
export const alignmentRows = (version: number): number => (version === 1 ? 0 : Math.floor(version / 7) + 2);

/** The bytes that fit between the fixed patterns. */
function allWords(version: number): number {
  const side = sideOf(version);
  const rows = alignmentRows(version);
  const finders = 3 * 64;
  const timing = 2 * (side - 16);
  // Three alignment patterns are left out, since they would lie on the finders. Those on a timing line share five
  // modules with it.
  const alignment = rows && 25 * (rows * rows - 3) - 10 * (rows - 2);
  const formatAndVersion = version < 7 ? 31 : 67;
  return (side * side - finders - timing - alignment - formatAndVersion) >> 3;
}

export function dataWords(version: number, level: number): number {
  return allWords(version) - CHECK_WORDS_IN_BLOCK[level][version - 1] * BLOCKS[level][version - 1];
}
