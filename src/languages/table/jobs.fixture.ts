import fc from 'fast-check';

/** Random jobs. Plain random bytes hardly ever form a command, so real openings get small random arguments. */
export function jobsOf(table) {
  const openings = Object.values(table).map(({ prefix, frame, selector = [] }) => [
    ...prefix,
    ...(frame ? [selector.length + 3, ...Array(frame - 1).fill(0)] : []),
    ...selector,
  ]);
  const byte = fc.oneof(fc.nat(3), fc.constant(0), fc.integer({ min: 48, max: 52 }), fc.nat(255));
  const command = fc.tuple(fc.constantFrom(...openings), fc.array(byte, { maxLength: 9 })).map((parts) => parts.flat());
  return fc.array(command, { maxLength: 20 }).map((parts) => Uint8Array.from(parts.flat()));
}
