import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeColumns } from './columns.js';

const column = fc
  .record({
    align: fc.constantFrom('left', 'center', 'right'),
    anchor: fc.double({ min: 0, max: 1, noNaN: true }),
    isFlush: fc.boolean(),
    fills: fc.boolean(),
    isPinned: fc.boolean(),
    gap: fc.integer({ min: 1, max: 3 }),
    sizes: fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 4, maxLength: 4 }),
  })
  .map(({ sizes, ...rest }) => {
    const [least, whole, max, unwrapped] = sizes.sort((a, b) => a - b);
    return { ...rest, least, whole, max, unwrapped };
  });

test('columns keep their least widths and their gaps, and are placed whenever those fit the line', () => {
  fc.assert(
    fc.property(fc.array(column, { minLength: 1, maxLength: 6 }), fc.constantFrom(32, 48), (columns, total) => {
      const gaps = columns.slice(1).map(({ gap }) => gap);
      const slots = placeColumns(columns, gaps, total);
      const needed = [...columns.map(({ least }) => least), ...gaps].reduce((sum, width) => sum + width);
      expect(slots !== undefined).toBe(needed <= total);
      slots?.forEach(({ start, end }, i) => {
        expect(start).toBeGreaterThanOrEqual(i ? slots[i - 1].end + gaps[i - 1] : 0);
        expect(end - start).toBeGreaterThanOrEqual(columns[i].least);
        expect(end).toBeLessThanOrEqual(total);
      });
    }),
    { seed: 12, numRuns: 1000 },
  );
});
