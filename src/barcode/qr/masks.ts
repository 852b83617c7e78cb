/** The eight masks. A module is inverted where the mask's function returns 0. */
export const MASKS: ((x: number, y: number) => number)[] = [
  (x, y) => (x + y) % 2,
  (_, y) => y % 2,
  (x) => x % 3,
  (x, y) => (x + y) % 3,
  (x, y) => (Math.floor(x / 3) + (y >> 1)) % 2,
  (x, y) => ((x * y) % 2) + ((x * y) % 3),
  (x, y) => (x * y + ((x * y) % 3)) % 2,
  (x, y) => (x + y + ((x * y) % 3)) % 2,
];

const FINDER = 0b1011101;

/** Scores one row or column for long runs of one colour, and for patterns that a scanner could take for a finder. */
function linePenalty(modules: Uint8Array, start: number, step: number, side: number): number {
  let penalty = 0;
  let run = 0;
  let recent = 0;
  for (let i = 0; i < side + 4; i++) {
    const dark = i < side ? modules[start + i * step] : 0;
    run = dark === (recent & 1) ? run + 1 : 1;
    if (run >= 5 && i < side) penalty += run === 5 ? 3 : 1;
    recent = ((recent << 1) | dark) & 0x7fff;
    if (((recent >> 4) & 127) === FINDER && (recent >> 11 === 0 || (recent & 15) === 0)) penalty += 40;
  }
  return penalty;
}

/** How hard a symbol is to scan, as ISO/IEC 18004 scores it. */
export function penaltyOf(modules: Uint8Array, side: number): number {
  let penalty = 0;
  let dark = 0;
  for (let y = 0; y < side; y++) {
    penalty += linePenalty(modules, y * side, 1, side) + linePenalty(modules, y, side, side);
    for (let x = 0, at = y * side; x < side; x++, at++) {
      dark += modules[at];
      if (x && y && (modules[at] + modules[at - 1] + modules[at - side] + modules[at - side - 1]) % 4 === 0)
        penalty += 3;
    }
  }
  return penalty + 10 * Math.floor(Math.abs((20 * dark) / modules.length - 10));
}
