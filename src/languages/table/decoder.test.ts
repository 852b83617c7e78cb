import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, SEEDED } from '../../testing/paper.fixture.js';
import { decodingTable as escpos } from '../escpos/decoding-table.js';
import { decodingTable as star } from '../star/table.js';
import { jobsOf } from './jobs.fixture.js';
import { Decoder, tokenize } from './decoder.js';

/** Text may arrive in several tokens, so it is compared byte by byte. */
const outline = (tokens) =>
  tokens.flatMap(({ kind, offset, bytes, name }) =>
    kind === 'text' ? Array.from(bytes, (_, i) => `text ${offset + i}`) : `${kind} ${name} ${offset} ${bytes.length}`,
  );

describe.each([
  ['ESC/POS', escpos],
  ['Star', star],
])('%s', (_, table) => {
  test('any bytes decode the same at every split point, and every byte is accounted for', () => {
    fc.assert(
      fc.property(jobsOf(table), (job) => {
        const whole = tokenize(table, job);
        expect(whole.flatMap(({ bytes }) => [...bytes])).toEqual([...job]);
        for (let at = 1; at < job.length; at++) {
          const decoder = new Decoder(table);
          expect(
            outline([
              ...decoder.push(job.subarray(0, at)),
              ...decoder.push(job.subarray(at)),
              ...decoder.finish(),
            ]).join(),
          ).toBe(outline(whole).join());
        }
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });
});

test('an unknown command with a length of its own is skipped whole', () => {
  expect(tokenize(escpos, fromHex('1d 28 7e 03 00 41 42 43 0a')).map(({ kind, offset }) => [kind, offset])).toEqual([
    ['unknown', 0],
    ['command', 8],
  ]);
});
